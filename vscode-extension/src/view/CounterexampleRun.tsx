import { useRef, useState } from "preact/hooks";

import type { Counterexample } from "../protocol";
import { Sentence, lineOf } from "./common";
import { useReveal } from "./editor";

const KINDS: Record<Counterexample["kind"], string> = {
  finite: "a run that breaks the property",
  trap: "a run into states that it never leaves",
  escape: "a run that may drift away for ever",
  recurrent: "a violation that keeps coming back",
};

export function CounterexampleRun({ counterexample }: { counterexample: Counterexample }) {
  const { kind, steps, ending } = counterexample;
  const reveal = useReveal();
  const [selected, select] = useState<number>();
  const names = [...new Set(steps.flatMap((step) => step.values.map(({ name }) => name)))];
  const valueAt = (at: number, name: string) =>
    steps[at]?.values.find((value) => value.name === name)?.value;
  const rows = useRef<HTMLTableSectionElement>(null);

  function goTo(at: number): void {
    const step = steps[at];
    if (!step) return;
    select(at);
    reveal(step.range);
    rows.current?.querySelectorAll("button")[at]?.focus();
  }

  function onArrow(event: KeyboardEvent, at: number): void {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    goTo(event.key === "ArrowDown" ? at + 1 : at - 1);
  }

  return (
    <section class="counterexample">
      <h2>
        Counterexample <small>{KINDS[kind]}</small>
      </h2>
      <div class="frame">
        <table>
          <thead>
            <tr>
              <th>Where</th>
              <th class="event">What happens</th>
              {names.map((name) => (
                <th class="value">
                  <code>{name}</code>
                </th>
              ))}
            </tr>
          </thead>
          <tbody ref={rows}>
            {steps.map((step, at) => (
              <tr class={at === selected ? "is-selected" : ""} onClick={() => goTo(at)}>
                <td>
                  <button class="link" onKeyDown={(event) => onArrow(event, at)}>
                    line {lineOf(step.range)}
                  </button>
                </td>
                <td class="event">
                  <Sentence text={step.event} />
                </td>
                {names.map((name) => (
                  <td class={valueAt(at, name) === valueAt(at - 1, name) ? "value same" : "value"}>
                    {valueAt(at, name)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="ending">
        <Sentence text={ending} />
      </p>
    </section>
  );
}

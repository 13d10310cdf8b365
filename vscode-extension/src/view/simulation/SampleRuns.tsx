/** Seeded sample runs of the program as it is now. */

import { group } from "d3-array";
import { useContext, useEffect, useState } from "preact/hooks";

import type { Answer } from "../../messages";
import type { Proof, Sampling, Simulation } from "../../protocol";
import { Notice, Sentence } from "../common";
import { Editor, useMessages } from "../editor";
import { Plot } from "./Plot";

const FIELDS = [
  { key: "seed", label: "Seed", min: 0, max: 999_999 },
  { key: "runs", label: "Runs", min: 1, max: 100 },
  { key: "steps", label: "Steps", min: 1, max: 10_000 },
] as const;

const ENDINGS: Record<Simulation["endings"][number], string> = {
  terminated: "terminated",
  running: "still running at the last step",
  blocked: "blocked",
  overflow: "grew too large to follow",
};

/** Waits out a burst of keystrokes before sampling again. */
const PAUSE_MS = 250;
let latestRequest = 0;

export function SampleRuns({ proof, isShown }: { proof: Proof; isShown: boolean }) {
  const post = useContext(Editor);
  const [sampling, setSampling] = useState<Sampling>({ seed: 0, runs: 8, steps: 200 });
  const [answer, setAnswer] = useState<Answer<Simulation>>();
  const [isCurrent, setCurrent] = useState(false);
  const canSample = isShown && proof.state !== "invalid";
  // The ranking functions are plotted only once they are known.
  const hasResults = proof.state === "done";

  useEffect(() => {
    const id = ++latestRequest;
    setCurrent(false);
    if (!canSample) return;
    const timer = setTimeout(() => post({ type: "simulate", id, sampling }), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [post, canSample, hasResults, proof.version, sampling]);

  useMessages((message) => {
    if (message.type !== "simulation" || message.id !== latestRequest) return;
    setAnswer(message.answer);
    setCurrent(true);
  });

  if (!isShown) return null;
  return (
    <main class="simulation">
      <p class="caveat">
        <strong>Illustration, not a verdict.</strong> A few random runs can neither prove nor refute
        a property. Inputs and the scheduler's choices are picked at random too.
      </p>
      <Controls sampling={sampling} onChange={setSampling} />
      <div class={isCurrent ? "" : "is-stale"} aria-busy={canSample && !isCurrent}>
        {!answer && canSample && <p>Sampling…</p>}
        {answer && "value" in answer && <Plots simulation={answer.value} />}
        {answer && "error" in answer && (
          <Notice>
            <span>
              <Sentence text={answer.error} />
            </span>
          </Notice>
        )}
      </div>
    </main>
  );
}

function Controls({
  sampling,
  onChange,
}: {
  sampling: Sampling;
  onChange: (to: Sampling) => void;
}) {
  return (
    <div class="controls">
      {FIELDS.map(({ key, label, min, max }) => (
        <label>
          {label}
          <input
            type="number"
            min={min}
            max={max}
            value={sampling[key]}
            onChange={({ currentTarget }) => {
              const value = Math.round(currentTarget.valueAsNumber) || min;
              onChange({ ...sampling, [key]: Math.min(max, Math.max(min, value)) });
            }}
          />
        </label>
      ))}
      <button class="action" onClick={() => onChange({ ...sampling, seed: sampling.seed + 1 })}>
        Next seed
      </button>
    </div>
  );
}

function Plots({ simulation }: { simulation: Simulation }) {
  const [pointedAt, pointAt] = useState<number>();
  const endings = [...group(simulation.endings, (ending) => ending)].map(
    ([ending, runs]) => `${runs.length} ${ENDINGS[ending]}`,
  );
  return (
    <>
      <p class="aside">
        Runs with seed {simulation.seed}: {endings.join(", ")}. A step takes a run to its next loop
        head.
      </p>
      {simulation.series.length === 0 && <p>This program has no variables to plot.</p>}
      <div class="plots">
        {simulation.series.map((series) => (
          <Plot series={series} highlighted={pointedAt} onPoint={pointAt} />
        ))}
      </div>
    </>
  );
}

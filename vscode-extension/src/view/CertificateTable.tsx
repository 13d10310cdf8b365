import { useEffect, useRef } from "preact/hooks";

import type { Component, Place } from "../protocol";
import { Badge, Sentence, lineOf } from "./common";

const KINDS: Record<Component["kind"], string> = {
  strong: "Never negative where the invariant holds.",
  lazy: "May be negative where it does not rank.",
  steady: "Never rises on average, and falls with a fixed probability where it ranks.",
};

export interface Selection {
  /** The id of a place. */
  selected: number | undefined;
  onSelect: (place: Place) => void;
}

export function CertificateTable({ places, selected, onSelect }: { places: Place[] } & Selection) {
  const table = useRef<HTMLTableElement>(null);
  useEffect(() => {
    table.current?.querySelector(".is-selected")?.scrollIntoView({ block: "nearest" });
  }, [selected]);

  return (
    <div class="frame">
      <table class="places" ref={table}>
        {places.map((place) => (
          <tbody class={place.id === selected ? "is-selected" : ""} onClick={() => onSelect(place)}>
            <PlaceRows place={place} />
          </tbody>
        ))}
      </table>
    </div>
  );
}

function PlaceRows({ place }: { place: Place }) {
  return (
    <>
      <tr>
        <th colSpan={2} scope="rowgroup">
          <button class="link">line {lineOf(place.range)}</button> <code>{place.source}</code>
          <div class="aside">
            <Sentence text={[place.state, place.case].filter(Boolean).join(", ")} />
          </div>
        </th>
      </tr>
      <tr>
        <td colSpan={2}>
          <Sentence text={place.reason} />
        </td>
      </tr>
      {place.invariant.length > 0 && (
        <tr>
          <th scope="row">Invariant</th>
          <td>
            {place.invariant.map((fact) => (
              <code class="formula">{fact}</code>
            ))}
          </td>
        </tr>
      )}
      {place.blocks.map(({ title, components }) => (
        <>
          {place.blocks.length > 1 && (
            <tr>
              <td colSpan={2} class="aside">
                <Sentence text={title} />
              </td>
            </tr>
          )}
          {components.map((component) => (
            <ComponentRow component={component} />
          ))}
        </>
      ))}
    </>
  );
}

function ComponentRow({ component }: { component: Component }) {
  return (
    <tr class="component">
      <th scope="row" title={KINDS[component.kind]}>
        <Badge component={component.number} muted={!component.ranksHere} /> {component.kind}
      </th>
      <td>
        <code class="formula">{component.function}</code>
        <span class="aside">
          <Sentence text={component.role} />
        </span>
      </td>
    </tr>
  );
}

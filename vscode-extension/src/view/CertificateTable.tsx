import { useMemo, useState } from "preact/hooks";

import type { Component, Place } from "../protocol";
import { count } from "../wording";
import { Badge, Frame, Sentence, lineOf } from "./common";
import { type Part, matching } from "./graph/parts";

const KINDS: Record<Component["kind"], string> = {
  strong: "Never negative where the invariant holds.",
  lazy: "May be negative where it does not rank.",
  steady: "Never rises on average, and falls with a fixed probability where it ranks.",
};

/** How many places the table holds at first, and how many more on each request. */
export const PAGE = 40;
const FILTER_FROM = 10;

export interface Selection {
  selected: Place | undefined;
  onSelect: (place: Place) => void;
}

export function CertificateTable({ part, selected, onSelect }: { part: Part } & Selection) {
  const [query, setQuery] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const found = useMemo(() => matching(part.places, query), [part, query]);
  const page = found.slice(0, limit);
  // A place that was picked in the graph is always there to read.
  const shown = selected && !page.includes(selected) ? [selected, ...page] : page;

  return (
    <div class="table">
      {(part.places.length >= FILTER_FROM || query) && (
        <label class="filter">
          <input
            type="search"
            placeholder="Find places, such as: line 7, x == 1"
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
          />
          <span class="aside">{count(found.length, "place")}</span>
        </label>
      )}
      <Frame selection={selected?.id}>
        <table class="places">
          {shown.map((place) => (
            <tbody
              key={place.id}
              class={place === selected ? "is-selected" : ""}
              onClick={() => onSelect(place)}
            >
              <PlaceRows place={place} isStart={place === part.start} />
            </tbody>
          ))}
        </table>
        {found.length > limit && (
          <button class="link more" onClick={() => setLimit(limit + PAGE)}>
            Show more
          </button>
        )}
      </Frame>
    </div>
  );
}

function PlaceRows({ place, isStart }: { place: Place; isStart: boolean }) {
  return (
    <>
      <tr>
        <th colSpan={2} scope="rowgroup">
          <button class="link">line {lineOf(place.range)}</button>{" "}
          <code>{isStart ? "start" : place.source}</code>
          {!isStart && (
            <div class="aside">
              <Sentence text={place.state} />
            </div>
          )}
        </th>
      </tr>
      {place.case && (
        <tr>
          <th scope="row">Case</th>
          <td>
            {place.case.includes("`") ? <Sentence text={place.case} /> : <code>{place.case}</code>}
          </td>
        </tr>
      )}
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

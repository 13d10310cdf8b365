/** A property's graph has one part for each of its conjuncts. */

import { group } from "d3-array";

import type { Arrow, Graph, Outcome, Place } from "../../protocol";

/** Arrows that have the same ends and the same colour, drawn as one. */
export interface Link {
  source: number;
  target: number | Outcome;
  labels: string[];
  component: number | null;
  unranked: boolean;
}

export interface Part {
  goal: string;
  places: Place[];
  links: Link[];
  /** Where runs begin, if that is before any statement. */
  start: Place | undefined;
  /** The first place at which the proof is stuck. */
  stuck: Place | undefined;
}

export function partsOf({ places, arrows }: Graph): Part[] {
  return [...group(places, (place) => place.goal)].map(([goal, own]) => {
    const ids = new Set(own.map(({ id }) => id));
    const links = merge(arrows.filter((arrow) => ids.has(arrow.source)));
    const entered = new Set(links.map((link) => link.target));
    const unranked = new Set(links.filter((link) => link.unranked).map((link) => link.source));
    const [first] = own;
    return {
      goal,
      places: own,
      links,
      start: first && !first.isLoop && !entered.has(first.id) ? first : undefined,
      stuck: own.find(({ id }) => unranked.has(id)),
    };
  });
}

function merge(arrows: Arrow[]): Link[] {
  const links = new Map<string, Link>();
  for (const { source, target, component, unranked, label } of arrows) {
    const key = JSON.stringify([source, target, component, unranked]);
    const link = links.get(key) ?? { source, target, component, unranked, labels: [] };
    if (label && !link.labels.includes(label)) link.labels.push(label);
    links.set(key, link);
  }
  return [...links.values()];
}

/** Stuck links first, and then those that need the latest component. */
export function linksFrom(part: Part, id: number): Link[] {
  return part.links
    .filter((link) => link.source === id)
    .sort(
      (a, b) => Number(b.unranked) - Number(a.unranked) || (b.component ?? 0) - (a.component ?? 0),
    );
}

/** The place to show first: where the proof is stuck, or else where it first needs a ranking. */
export function keyPlace(part: Part): Place | undefined {
  const ranked = part.links.find((link) => link.component !== null);
  const isKey = (place: Place) => (ranked ? place.id === ranked.source : place !== part.start);
  return part.stuck ?? part.places.find(isKey) ?? part.start;
}

/** The places that answer to every comma-separated term, such as `line 7, x == 1`. */
export function matching(places: Place[], query: string): Place[] {
  const terms = query.split(",").map(spaced).filter(hasText);
  return places.filter((place) => {
    const line = `line ${place.range.start.line + 1}`;
    // Not the automaton state, whose formula would match at every place.
    const text = spaced([line, place.source, place.case, ...place.invariant].join(" ; "));
    return terms.every((term) => text.includes(term));
  });
}

const hasText = (term: string) => term.trim() !== "";

/** One space around every token, so that `x==1` finds `x == 1`, and does not find `x == 10`. */
function spaced(text: string): string {
  return ` ${(text.toLowerCase().match(/[\p{L}\p{N}_./]+|[<>=!]=|[^\s`]/gu) ?? []).join(" ")} `;
}

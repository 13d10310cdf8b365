/** Cuts a graph into parts that are quick to lay out and small enough to read. */

import type { Arrow, Graph, Outcome, Place } from "../../protocol";

export const MOST_PLACES = 24;
export const MOST_LINKS = 80;

export type Target =
  | { kind: "place"; id: number }
  | { kind: "outcome"; outcome: Outcome }
  | { kind: "part"; index: number };

/** Arrows that have the same ends and the same colour, drawn as one. */
export interface Link {
  source: number;
  target: Target;
  labels: string[];
  component: number | null;
  unranked: boolean;
}

export interface Part {
  index: number;
  title: string;
  places: Place[];
  links: Link[];
  isStuck: boolean;
}

export function partsOf({ places, arrows }: Graph): Part[] {
  const outgoing = Map.groupBy(arrows, (arrow) => arrow.source);
  const arrowsFrom = (place: Place) => outgoing.get(place.id) ?? [];
  const goals = Map.groupBy(places, (place) => place.goal);
  const weight = (place: Place) => new Set(arrowsFrom(place).map((arrow) => arrow.target)).size;
  const groups = [...goals.values()].flatMap((ofGoal) => split(ofGoal, weight));
  const homes = new Map(groups.flatMap((group, index) => group.map(({ id }) => [id, index])));

  return groups.map((group, index) => {
    const targetOf = ({ target }: Arrow): Target => {
      if (typeof target === "string") return { kind: "outcome", outcome: target };
      const home = homes.get(target) ?? index;
      return home === index ? { kind: "place", id: target } : { kind: "part", index: home };
    };
    const links = merge(group.flatMap(arrowsFrom), targetOf);
    const isStuck = links.some((link) => link.unranked);
    return { index, title: titleOf(group, goals.size > 1), places: group, links, isStuck };
  });
}

function split(places: Place[], weight: (place: Place) => number): Place[][] {
  const groups: Place[][] = [];
  let links = 0;
  for (const place of places.toSorted((a, b) => a.range.start.line - b.range.start.line)) {
    const group = groups.at(-1);
    links += weight(place);
    if (group && group.length < MOST_PLACES && links <= MOST_LINKS) {
      group.push(place);
    } else {
      groups.push([place]);
      links = weight(place);
    }
  }
  return groups;
}

function merge(arrows: Arrow[], targetOf: (arrow: Arrow) => Target): Link[] {
  const links = new Map<string, Link>();
  for (const arrow of arrows) {
    const { source, component, unranked, label } = arrow;
    const target = targetOf(arrow);
    const key = JSON.stringify([source, target, component, unranked]);
    const link = links.get(key) ?? { source, target, component, unranked, labels: [] };
    if (label && !link.labels.includes(label)) link.labels.push(label);
    links.set(key, link);
  }
  return [...links.values()];
}

function titleOf(places: Place[], namesGoal: boolean): string {
  const lines = places.map((place) => place.range.start.line + 1);
  const [first, last] = [lines[0], lines.at(-1)];
  const span = first === last ? `line ${first}` : `lines ${first}–${last}`;
  return namesGoal ? `${places[0]?.goal}, ${span}` : span;
}

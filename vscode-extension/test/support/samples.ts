import type { Arrow, Graph, Mark, Place, PropertyProof, Range, Status } from "../../src/protocol";

/** Lines count from 1 here, as they do on the screen. */
export function onLine(line: number): Range {
  return { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: 5 } };
}

export function place(id: number, rest: Partial<Place> = {}): Place {
  return {
    id,
    range: onLine(id + 1),
    source: "while true",
    isLoop: true,
    goal: "F done",
    state: "waiting for `done`",
    case: "",
    invariant: [],
    reason: "It falls.",
    blocks: [],
    ...rest,
  };
}

export function arrow(source: number, target: Arrow["target"], rest: Partial<Arrow> = {}): Arrow {
  return { source, target, label: "", component: null, unranked: false, ...rest };
}

/** A counter that goes up by one or by two, round a dial. */
export function dial(size: number): Graph {
  const ids = [...Array(size).keys()];
  return {
    places: ids.map((id) => place(id, { range: onLine(4), case: `x == ${id}` })),
    arrows: ids.flatMap((id) => [arrow(id, (id + 1) % size), arrow(id, (id + 2) % size)]),
  };
}

export function property(name: string, mark: Mark, rest: Partial<PropertyProof> = {}) {
  const base: PropertyProof = {
    name,
    kind: "spec",
    range: onLine(1),
    mark,
    verdict: mark === "running" || mark === "stale" ? null : mark,
    seconds: 0.25,
    formula: "F done",
    summary: "",
    graph: null,
    counterexample: null,
    evidence: null,
    diagnostics: [],
  };
  return { ...base, ...rest };
}

export function status(state: Status["state"], ...properties: PropertyProof[]) {
  const rest = { seconds: 0.5, hasCertificate: true, loops: [] as Status["loops"] };
  return { uri: "file:///a.prob", version: 1, state, properties, ...rest };
}

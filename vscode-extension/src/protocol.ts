/** The server's extensions to LSP. docs/protocol.md says what each field means. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Verdict = "verified" | "refuted" | "unknown" | "timeout";
export type Mark = Verdict | "running" | "stale";

export interface Status {
  uri: string;
  version: number;
  state: "idle" | "running" | "done" | "stale" | "invalid";
  seconds: number | null;
  hasCertificate: boolean;
  properties: Property[];
  loops: { range: Range; mark: Mark }[];
}

export interface Property {
  name: string;
  kind: "spec" | "assert" | "invariant" | "default";
  range: Range;
  mark: Mark;
  verdict: Verdict | null;
  seconds: number | null;
}

export interface Proof {
  uri: string;
  version: number;
  state: Status["state"];
  properties: PropertyProof[];
}

export interface PropertyProof extends Property {
  formula: string;
  summary: string;
  graph: Graph | null;
  counterexample: Counterexample | null;
  evidence: Evidence | null;
  diagnostics: Diagnostic[];
}

export interface Evidence {
  byIdentity: number;
  bySolver: number;
}

export interface Graph {
  places: Place[];
  arrows: Arrow[];
}

export interface Place {
  id: number;
  range: Range;
  source: string;
  isLoop: boolean;
  goal: string;
  state: string;
  case: string;
  invariant: string[];
  reason: string;
  blocks: { title: string; components: Component[] }[];
}

export interface Component {
  number: number;
  function: string;
  kind: "strong" | "lazy" | "steady";
  ranksHere: boolean;
  role: string;
}

export type Outcome = "holds" | "violated" | "blocked";

export interface Arrow {
  source: number;
  target: number | Outcome;
  label: string;
  component: number | null;
  unranked: boolean;
}

export interface Counterexample {
  kind: "finite" | "trap" | "escape" | "recurrent";
  steps: { range: Range; event: string; values: { name: string; value: string }[] }[];
  ending: string;
}

export interface Diagnostic {
  range: Range;
  message: string;
  notes: { range: Range; message: string }[];
}

export interface Sampling {
  seed: number;
  runs: number;
  steps: number;
}

export interface Series {
  name: string;
  isRanking: boolean;
  runs: (number | null)[][];
}

export interface Simulation {
  seed: number;
  series: Series[];
  endings: ("terminated" | "blocked" | "running" | "overflow")[];
}

/** Each request also takes `textDocument`. */
export interface Requests {
  "surely/verify": { params: object; result: null };
  "surely/cancel": { params: object; result: null };
  "surely/proof": { params: object; result: Proof };
  "surely/simulate": { params: Sampling; result: Simulation };
  "surely/exportCertificate": { params: { target: string }; result: null };
}

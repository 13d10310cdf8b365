/** What the proof view and the extension say to each other. */

import type { Proof, Range, Sampling, Simulation } from "./protocol";

export type Tab = "result" | "simulation";

export type Answer<T> = { value: T } | { error: string };

export type ToView =
  | { type: "proof"; answer: Answer<Proof> }
  | { type: "show"; tab: Tab; property?: string }
  | { type: "simulation"; id: number; answer: Answer<Simulation> };

export type FromView =
  | { type: "ready" }
  | { type: "verify" }
  | { type: "reveal"; range: Range }
  | { type: "simulate"; id: number; sampling: Sampling };

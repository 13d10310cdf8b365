/** From the server's status to the marks that the gutter and the status bar show. */

import type { Mark, Status } from "./protocol";

/** The most pressing first. */
export const MARKS: readonly Mark[] = [
  "stale",
  "refuted",
  "running",
  "timeout",
  "unknown",
  "verified",
];

/** A status for older text is stale, even in the moment before the server says so. */
export function asOf(status: Status, version: number): Status {
  if (status.version === version || !["done", "running"].includes(status.state)) return status;
  const stale = <T>(item: T): T => ({ ...item, mark: "stale" });
  return {
    ...status,
    state: "stale",
    hasCertificate: false,
    properties: status.properties.map(stale),
    loops: status.loops.map(stale),
  };
}

/** The gutter has room for one mark a line, so the most pressing wins. */
export function marksByLine(status: Status): Map<number, Mark> {
  const marks = new Map<number, Mark>();
  for (const { range, mark } of [...status.properties, ...status.loops]) {
    const rival = marks.get(range.start.line);
    if (!rival || MARKS.indexOf(mark) < MARKS.indexOf(rival)) marks.set(range.start.line, mark);
  }
  return marks;
}

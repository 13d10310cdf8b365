/** What is written in the graph, and how much room it takes. */

import type { Place } from "../../protocol";
import type { Link, Target } from "./parts";

/** The graph's font is monospaced, so text can be measured without a browser. */
const CHARACTER_WIDTH = 6.7;
export const LINE_HEIGHT = 15;

export interface Text {
  lines: string[];
  /** The whole of it, where `lines` may be cut short. */
  tooltip: string;
  width: number;
  height: number;
}

export function targetText(target: Target, places: Place[]): Text {
  if (target.kind === "outcome") return measure([target.outcome], "", 12, 5);
  if (target.kind === "part") return measure([`part ${target.index + 1} →`], "", 12, 5);
  const place = places.find(({ id }) => id === target.id);
  if (!place) return measure([], "", 12, 5);
  const head = `${place.range.start.line + 1}: ${place.source}`;
  const details = [place.state, place.case].filter(Boolean).map(plain);
  const lines = [...wrap(head, 30, 1), ...details.flatMap((detail) => wrap(detail, 30, 2))];
  return measure(lines, [head, ...details].join("\n"), 10, 6);
}

export function linkText({ labels, component, unranked }: Link): Text {
  const shown = labels.length > 3 ? [...labels.slice(0, 2), `${labels.length - 2} more`] : labels;
  // In words too, so that colour is never the only sign.
  const rank = unranked ? ["not ranked"] : component === null ? [] : [`ranked by ${component}`];
  const lines = [...shown.flatMap((label) => wrap(plain(label), 20, 2)), ...rank];
  return measure(lines, [...labels.map(plain), ...rank].join("\n"), 4, 2);
}

/** Breaks at spaces into at most `most` lines, and ends with an ellipsis if text is left over. */
export function wrap(text: string, columns: number, most: number): string[] {
  const line = new RegExp(`\\S.{0,${columns - 1}}(?=\\s|$)|\\S{${columns}}`, "gu");
  const lines = (text.match(line) ?? []).map((it) => it.trimEnd());
  if (lines.length <= most) return lines;
  return [...lines.slice(0, most - 1), `${lines[most - 1]}…`];
}

function plain(sentence: string): string {
  return sentence.replaceAll("`", "");
}

function measure(lines: string[], tooltip: string, paddingX: number, paddingY: number): Text {
  const columns = Math.max(0, ...lines.map((line) => line.length));
  return {
    lines,
    tooltip,
    width: columns * CHARACTER_WIDTH + 2 * paddingX,
    height: lines.length * LINE_HEIGHT + 2 * paddingY,
  };
}

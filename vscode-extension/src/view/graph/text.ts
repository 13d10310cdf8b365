/** What is written in the graph, and how much room it takes. */

import type { Link, Part } from "./parts";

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

export function boxText({ places, start }: Part, target: Link["target"]): Text {
  const place = places.find(({ id }) => id === target);
  if (!place) return measure([String(target)], "", 12, 5);
  if (place === start) return measure(["start"], "", 12, 5);
  const head = `${place.range.start.line + 1}: ${place.source}`;
  const [state, split] = [plain(place.state), plain(place.case)];
  // A state that tells no two places apart only takes room from the case, which does.
  const isShared = places.every((other) => other === start || other.state === place.state);
  const details = isShared && split ? [split] : [state, split];
  const lines = [...wrap(head, 28, 1), ...details.flatMap((detail) => wrap(detail, 28, 3))];
  return measure(lines, [head, state, split].join("\n").trimEnd(), 10, 6);
}

export function linkText({ labels, component, unranked }: Link): Text {
  const few = labels.length > 3 ? [...labels.slice(0, 2), `${labels.length - 2} more`] : labels;
  const shown = few.map((label, at) => (at === 0 ? label : `or ${label}`));
  // In words too, so that colour is never the only sign.
  const rank = unranked ? ["not ranked"] : component === null ? [] : [`ranked by ${component}`];
  const lines = [...shown.flatMap((label) => wrap(plain(label), 22, 2)), ...rank];
  return measure(lines, [...labels.map(plain), ...rank].join("\n"), 4, 2);
}

/**
 * Breaks at spaces, though not beside a comparison if it can help it. Gives at most `most` lines,
 * and ends with an ellipsis if text is left over.
 */
export function wrap(text: string, columns: number, most: number): string[] {
  const fits = `\\S.{0,${columns - 1}}`;
  const choices = [`${fits}(?<![<=>])(?= [^<=>!]|$)`, `${fits}(?= )`, `\\S{${columns}}`];
  const line = new RegExp(choices.join("|"), "gu");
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

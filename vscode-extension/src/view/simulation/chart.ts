/** The geometry of one plot. */

import { extent, group } from "d3-array";
import { scaleLinear } from "d3-scale";
import { line } from "d3-shape";

import type { Series } from "../../protocol";

export const WIDTH = 520;
export const HEIGHT = 150;
export const AREA = { left: 58, right: WIDTH - 20, top: 8, bottom: HEIGHT - 22 };

export interface Tick {
  at: number;
  label: string;
}

export interface Chart {
  /** For each run, its line, and its last point if it has a value there. */
  curves: { path: string; end: { x: number; y: number } | undefined }[];
  xTicks: Tick[];
  yTicks: Tick[];
}

type Sample = [step: number, value: number];

export function chartOf({ runs }: Series): Chart {
  const samples = runs.map(samplesOf);
  const values = samples.flat().map(([, value]) => value);
  const [low, high] = rangeOf(values.filter(Number.isFinite));
  const lastStep = Math.max(1, ...runs.map((run) => run.length - 1));
  const x = scaleLinear([0, lastStep], [AREA.left, AREA.right]);
  const y = scaleLinear([low, high], [AREA.bottom, AREA.top]).nice(4);
  const path = line<Sample>(
    ([step]) => x(step),
    ([, value]) => y(value),
  )
    .defined(([, value]) => Number.isFinite(value))
    .digits(1);
  const isWhole = values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const format = y.tickFormat(4, Math.max(-low, high) < 1e6 && high - low > 1e-3 ? ",~f" : ".2~e");

  return {
    curves: runs.map((run, at) => {
      const last = run.at(-1) ?? undefined;
      const end = last === undefined ? last : { x: x(run.length - 1), y: y(last) };
      return { path: path(samples[at] ?? []) ?? "", end };
    }),
    xTicks: x
      .ticks(5)
      .filter(Number.isInteger)
      .map((step) => ({ at: x(step), label: String(step) })),
    yTicks: y
      .ticks(4)
      .filter((value) => !isWhole || Number.isInteger(value))
      .map((value) => ({ at: y(value), label: value === 0 ? "0" : format(value) })),
  };
}

/** A long run keeps the lowest and the highest value of each stretch, so no peak is lost. */
export function samplesOf(run: (number | null)[]): Sample[] {
  const all = run.map((value, step): Sample => [step, value ?? NaN]);
  const stretch = Math.ceil(all.length / WIDTH);
  if (stretch <= 2) return all;
  return [...group(all, ([step]) => Math.floor(step / stretch)).values()].flatMap((samples) => {
    const known = samples.filter(([, value]) => !Number.isNaN(value)).sort((a, b) => a[1] - b[1]);
    const extremes = known.length > 0 ? known : samples;
    return [...extremes.slice(0, 1), ...extremes.slice(-1)].sort((a, b) => a[0] - b[0]);
  });
}

function rangeOf(values: number[]): [number, number] {
  const [low = 0, high = 1] = extent(values);
  const margin = low === high ? Math.max(1, Math.abs(low) / 10) : 0;
  return [low - margin, high + margin];
}

import assert from "node:assert/strict";
import { test } from "node:test";

import { WIDTH, chartOf, samplesOf } from "../src/view/simulation/chart";

const chart = (...runs: (number | null)[][]) => chartOf({ name: "x", isRanking: false, runs });

test("a missing value breaks the line", () => {
  assert.equal(chart([1, 2, null, 3, 4]).curves[0]?.path.match(/M/g)?.length, 2);
});

test("whole values get whole ticks", () => {
  const labels = chart([0, 1, 0]).yTicks.map((tick) => tick.label);
  assert.deepEqual(labels, ["0", "1"]);
});

for (const run of [[], [null], [7], [0, 0], [1e100, -1e100], [1e-12, 2e-12]]) {
  test(`the run ${JSON.stringify(run)} has a finite chart with a scale`, () => {
    const { curves, yTicks } = chart(run);
    assert.doesNotMatch(JSON.stringify([curves, yTicks]), /NaN|Infinity|null/);
    assert.ok(new Set(yTicks.map((tick) => tick.label)).size >= 2);
  });
}

test("thinning a long run keeps its peak", () => {
  const samples = samplesOf(Array.from({ length: 10_000 }, (_, step) => (step === 7777 ? 9 : 0)));
  assert.ok(samples.length <= 2 * WIDTH);
  assert.ok(samples.some(([step, value]) => step === 7777 && value === 9));
});

import assert from "node:assert/strict";
import { test } from "node:test";

import type { Graph } from "../src/protocol";
import { MOST_STEPS, drawSteps, drawWhole } from "../src/view/graph/layout";
import { keyPlace, matching, partsOf } from "../src/view/graph/parts";
import { wrap } from "../src/view/graph/text";
import { arrow, dial, place } from "./support/samples";

const partOf = (graph: Graph) => partsOf(graph)[0]!;

test("each conjunct has a part, with its own start", () => {
  const parts = partsOf({
    places: [place(0, { isLoop: false }), place(1), place(2, { goal: "G safe" })],
    arrows: [arrow(0, 1), arrow(2, "violated", { unranked: true })],
  });
  const outline = parts.map((it) => [it.goal, it.links.length, it.start?.id, it.stuck?.id]);
  assert.deepEqual(outline, [
    ["F done", 1, 0, undefined],
    ["G safe", 1, undefined, 2],
  ]);
});

test("arrows are merged only if the same component ranks them", () => {
  const arrows = [1, 1, 2].map((component, at) => arrow(0, 0, { component, label: `x == ${at}` }));
  const labels = partOf({ places: [place(0)], arrows }).links.map((link) => link.labels);
  assert.deepEqual(labels, [["x == 0", "x == 1"], ["x == 2"]]);
});

test("no two boxes or labels of a drawing overlap", () => {
  const graph = dial(6);
  graph.arrows.push(arrow(0, 0, { component: 1 }), arrow(0, 0, { component: 2 }));
  const { boxes, routes } = drawWhole(partOf(graph))!;
  const texts = [...boxes, ...routes.map((it) => it.label).filter((it) => it.lines.length > 0)];
  assert.equal(texts.length, 8);
  for (const [at, a] of texts.entries()) {
    for (const b of texts.slice(0, at)) {
      const isBeside = 2 * Math.abs(a.x - b.x) >= a.width + b.width;
      assert.ok(isBeside || 2 * Math.abs(a.y - b.y) >= a.height + b.height);
    }
  }
});

test("a large graph is drawn a place at a time, from where it is stuck", () => {
  const graph = dial(5000);
  graph.arrows.push(arrow(4321, "violated", { unranked: true }));
  const part = partOf(graph);
  assert.equal(drawWhole(part), undefined);
  const targets = drawSteps(part, keyPlace(part)!.id).boxes.map((box) => box.target);
  assert.deepEqual(targets, [4321, "violated", 4322, 4323]);
});

test("of too many steps, the stuck ones are drawn and the rest are counted", () => {
  const { places } = dial(100);
  const arrows = places.map(({ id }) => arrow(0, id, { unranked: id === 99 }));
  const { routes, omitted } = drawSteps(partOf({ places, arrows }), 0);
  assert.equal(routes[0]?.link.target, 99);
  assert.deepEqual([routes.length, omitted], [MOST_STEPS, 100 - MOST_STEPS]);
});

for (const [query, found] of [
  ["", 30],
  ["x == 1", 1],
  ["x==1", 1],
  ["Line 4, x == 12,", 1],
  ["line 40", 0],
] as const) {
  test(`the query "${query}" finds ${found} of 30 places`, () => {
    assert.equal(matching(dial(30).places, query).length, found);
  });
}

test("labels break between comparisons, and are cut short with an ellipsis", () => {
  assert.deepEqual(wrap("acked == 0, p = 19/20", 16, 2), ["acked == 0,", "p = 19/20"]);
  assert.deepEqual(wrap("abcdefghijkl", 4, 2), ["abcd", "efgh…"]);
});

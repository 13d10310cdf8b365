import assert from "node:assert/strict";
import { test } from "node:test";

import { Window } from "happy-dom";
import { render } from "preact";
import { act } from "preact/test-utils";

import type { FromView } from "../src/messages";
import type { Proof } from "../src/protocol";
import { App } from "../src/view/App";
import { PAGE } from "../src/view/CertificateTable";
import { Editor } from "../src/view/editor";
import { arrow, dial, onLine, place, property, status } from "./support/samples";

/** Opens the view in a new page, and gives it a proof. */
async function open(proof: Proof) {
  const window = new Window();
  const { body } = window.document;
  Object.assign(globalThis, { window, document: window.document });
  const posted: FromView[] = [];
  const app = (
    <Editor.Provider value={(message) => posted.push(message)}>
      <App />
    </Editor.Provider>
  );
  await act(() => render(app, body));
  const data = { type: "proof", answer: { value: proof } };
  await act(() => void window.dispatchEvent(new window.MessageEvent("message", { data })));

  const fire = (selector: string, event: Event) =>
    act(() => void body.querySelector(selector)!.dispatchEvent(event));
  return {
    posted,
    texts: (selector: string) => [...body.querySelectorAll(selector)].map((it) => it.textContent),
    click: (selector: string) => fire(selector, new window.MouseEvent("click", { bubbles: true })),
    press: (selector: string, key: string) =>
      fire(selector, new window.KeyboardEvent("keydown", { key })),
  };
}

test("every string from the server stays text", async () => {
  const text = "<img src=x> `<img src=y>`";
  const range = onLine(1);
  const component = {
    number: 1,
    function: text,
    kind: "lazy",
    ranksHere: true,
    role: text,
  } as const;
  const block = { title: text, components: [component] };
  const words = { source: text, goal: text, state: text, case: text, reason: text };
  const graph = {
    places: [place(0, { ...words, invariant: [text], blocks: [block, block] })],
    arrows: [arrow(0, 0, { label: text })],
  };
  const steps = [{ range, event: text, values: [{ name: text, value: text }] }];
  for (const details of [
    { graph, diagnostics: [{ range, message: text, notes: [{ range, message: text }] }] },
    { counterexample: { kind: "finite" as const, steps, ending: text } },
  ]) {
    const result = property(text, "unknown", { formula: text, summary: text, ...details });
    const view = await open(status("done", result));
    assert.deepEqual(view.texts("img"), []);
    assert.deepEqual(view.texts("h1"), [text]);
    assert.match(view.texts("table").join(), /<img src=x>/);
  }
});

test("a refuted property is shown first", async () => {
  const view = await open(status("done", property("a", "verified"), property("b", "refuted")));
  assert.deepEqual(view.texts('[aria-selected="true"]'), ["b"]);
});

test("a stale result never shows as a verdict, and offers to verify", async () => {
  const view = await open(status("stale", property("a", "stale", { verdict: "verified" })));
  assert.deepEqual(view.texts(".verdict"), ["stale"]);
  await view.click(".notice button");
  assert.deepEqual(view.posted.at(-1), { type: "verify" });
});

test("the arrow keys step through a counterexample, and stop at its end", async () => {
  const steps = [3, 7].map((line) => ({ range: onLine(line), event: "a step", values: [] }));
  const counterexample = { kind: "finite" as const, steps, ending: "" };
  const view = await open(status("done", property("a", "refuted", { counterexample })));
  await view.click(".counterexample tbody tr");
  await view.press(".is-selected button", "ArrowDown");
  await view.press(".is-selected button", "ArrowDown");
  const reveals = steps.map(({ range }) => ({ type: "reveal", range }));
  assert.deepEqual(view.posted.slice(1), reveals);
});

test("a graph of thousands of places puts only a few on the page", async () => {
  const view = await open(status("done", property("a", "verified", { graph: dial(5000) })));
  assert.equal(view.texts(".node").length, 3);
  assert.equal(view.texts(".places tbody").length, PAGE);
  await view.click(".more");
  assert.equal(view.texts(".places tbody").length, 2 * PAGE);
});

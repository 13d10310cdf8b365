import assert from "node:assert/strict";
import { test } from "node:test";

import { asOf, marksByLine } from "../src/marks";
import { summarise } from "../src/summary";
import { checked } from "../src/wording";
import { onLine, property, status } from "./support/samples";

const [verified, refuted] = [property("a", "verified"), property("b", "refuted")];

for (const [given, text, command] of [
  [undefined, "not verified", "surely.verify"],
  [status("done", verified), "1 verified", "surely.showProof"],
  [status("done", verified, refuted, verified), "1 refuted, 2 verified", "surely.showProof"],
  [status("running", verified, property("c", "running")), "verifying 1/2", "surely.cancel"],
  [status("stale", property("a", "stale")), "stale", "surely.verify"],
  [status("invalid"), "cannot verify", "workbench.actions.view.problems"],
] as const) {
  test(`the status bar says ${text}`, () => {
    const summary = summarise("ready", given);
    assert.equal(summary.text.split("Surely: ")[1], text);
    assert.equal(summary.command, command);
  });
}

test("the status bar takes the colour of the worst verdict", () => {
  const toneWith = (other: typeof verified) => summarise("ready", status("done", verified, other));
  assert.equal(toneWith(verified).tone, undefined);
  assert.equal(toneWith(property("c", "timeout")).tone, "warning");
  assert.equal(toneWith(refuted).tone, "error");
});

test("no verdict shows once the server has stopped", () => {
  assert.match(summarise("stopped", status("done", verified)).text, /stopped$/);
});

test("a verdict for older text is stale before the server says so", () => {
  const done = status("done", verified);
  done.loops = [{ range: onLine(3), mark: "verified" }];
  assert.deepEqual([...marksByLine(asOf(done, 1)).values()], ["verified", "verified"]);
  assert.deepEqual([...marksByLine(asOf(done, 2)).values()], ["stale", "stale"]);
  assert.equal(asOf(done, 2).hasCertificate, false);
});

test("a proof never hides a refutation on its line", () => {
  assert.equal(marksByLine(status("done", verified, refuted, verified)).get(0), "refuted");
});

test("evidence names only the ways that were used", () => {
  assert.equal(checked({ byIdentity: 0, bySolver: 0 }), "Checked in exact arithmetic.");
  assert.match(checked({ byIdentity: 0, bySolver: 1 }), /: 1 obligation by Z3\.$/);
});

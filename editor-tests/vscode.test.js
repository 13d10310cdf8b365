/** One user's first session with the built package, in a real VS Code. Each step needs the last. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { CodeServer } from "./support/code-server.js";
import { Editor, launchBrowser, shows } from "./support/editor.js";
import { venvBin } from "./support/paths.js";
import { eventually } from "./support/waiting.js";

// With this timeout, a slow machine gives the same verdicts.
const server = new CodeServer({ "surely.timeout": 300 });
const surely = path.join(venvBin, "surely");
/** Appears, with its process id, as soon as the server that the workspace offers is run. */
const trace = path.join(server.folder, "workspace-server-ran");
let browser, editor, view;
let hasFailed = false;

function step(name, body) {
  test(name, async (context) => {
    if (hasFailed) return context.skip("an earlier step failed");
    try {
      await body();
    } catch (error) {
      hasFailed = true;
      await editor?.screenshot("failure");
      throw error;
    }
  });
}

before(async () => {
  const script = `#!/bin/sh\necho $$ > "${trace}"\nexec "${surely}" "$@"\n`;
  const offered = server.write(".venv/bin/surely", script, { mode: 0o755 });
  server.write(".vscode/settings.json", JSON.stringify({ "surely.serverPath": offered }));
  [browser] = await Promise.all([launchBrowser(), server.start()]);
  editor = await Editor.open(browser, server, "queue.prob");
  view = editor.proofView;
});

after(async () => {
  await browser?.close();
  await server.stop();
});

step("an untrusted workspace cannot choose the server, so an install is offered", async () => {
  await shows(editor.page.locator(".statusbar"), /Restricted Mode/);
  await shows(editor.statusBar, /no server/);
  await shows(editor.notifications, /Install it now\?/);
  assert.equal(existsSync(trace), false);
});

step("a missing Python gets advice", async () => {
  await editor.press("Install");
  await shows(editor.notifications, /needs Python 3\.11 or newer, and found no Python\. Install/);
});

step("an old Python is named", async () => {
  server.setPython("echo python 3 8 1");
  await editor.press("Try Again");
  await shows(editor.notifications, /needs Python 3\.11 or newer, but .*python3 is 3\.8/);
});

step("the bundled server is installed, with progress, and verifies the open file", async () => {
  server.setPython(`exec "${path.join(venvBin, "python")}" "$@"`);
  await editor.press("Try Again");
  await shows(editor.notifications, /Installing Surely/);
  await shows(editor.statusBar, /1 verified/, 600_000);
  await editor.hasMarks({ 4: "verified", 6: "verified" });
  await shows(editor.lenses, /verified.*Show proof.*Verify again/s);
  await shows(editor.lines, /while true do.*rank.*q/);
});

step("a hover gives the certificate", async () => {
  const text = await editor.hover("while", /drains.* verified/);
  assert.match(text, /q >= 0/);
  assert.match(text, /on average/);
  await editor.stopHovering();
});

step("the proof view draws the graph, and a click on a node reveals its line", async () => {
  await editor.lenses.getByText("Show proof").click();
  await shows(view.locator(".verdict"), /^verified$/);
  await shows(view.locator(".places"), /q >= 0/);
  await view.locator(".node.colour-0", { hasText: "while true" }).first().click();
  await editor.hasCursorOn(6);
  await shows(view.locator(".places .is-selected"), /line 6/);
});

step("sample runs are plotted as an illustration", async () => {
  await view.getByRole("tab", { name: "Sample runs" }).click();
  await shows(view.locator(".caveat"), /not a verdict/);
  await shows(view.locator(".plot figcaption"), /^q\n.*ranking/);
  const curves = view.locator(".plot").first().locator(".run path");
  assert.equal(await curves.count(), 8);
  const before = await curves.first().getAttribute("d");
  await view.getByRole("button", { name: "Next seed" }).click();
  await eventually(async () => assert.notEqual(await curves.first().getAttribute("d"), before));
  await view.getByRole("tab", { name: "drains" }).click();
});

step("the exported certificate passes `surely recheck`", async () => {
  await editor.command("Surely: Export Certificate…");
  await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await shows(editor.notifications, /surely recheck queue\.prob queue\.cert\.json/);
  execFileSync(surely, ["recheck", "queue.prob", "queue.cert.json"], { cwd: server.workspace });
  await editor.command("Notifications: Clear All Notifications");
});

step("an edit makes every result stale", async () => {
  await editor.replace("0.4", "0.6");
  await editor.hasMarks({ 4: "stale", 6: "stale" });
  await shows(editor.statusBar, /stale/);
  await shows(view.locator(".verdict"), /^stale$/);
});

step("saving the broken program gives an error and a counterexample", async () => {
  await editor.save();
  await shows(editor.statusBar, /1 refuted/);
  assert.equal((await editor.marks())[4], "refuted");
  await editor.text.locator(".squiggly-error").first().waitFor();
  await editor.command("View: Focus Problems (Errors, Warnings, Infos)");
  await shows(editor.problems, /drains.*Ln 4/s);

  await editor.lenses.getByText("Show counterexample").click();
  await shows(view.locator(".verdict"), /^refuted$/);
  await shows(view.locator(".counterexample table"), /prob\(arrival\)/);
  await shows(view.locator(".ending"), /positive probability/);
  await view.locator(".counterexample tr", { hasText: "prob(arrival)" }).first().click();
  await editor.hasCursorOn(7);
  await editor.screenshot("counterexample-in-test");
  await editor.command("View: Toggle Panel Visibility");
});

step("a setting applies at once, and an unknown property shows where it is stuck", async () => {
  await editor.openFile("gamblers-ruin.prob");
  await shows(editor.statusBar, /1 verified/);
  // No strong component ranks a fair walk, whose expected length is infinite.
  await editor.choose({ "surely.strategy": "str" });
  await editor.hasMarks({ 4: "unknown", 6: "unknown" });
  await shows(editor.statusBar, /1 unknown/);
  await shows(view.locator(".obstacles"), /line 6/);
  await view.locator(".node.colour-stuck", { hasText: "while money > 0" }).first().waitFor();

  await editor.choose({ "surely.strategy": "auto" });
  await shows(editor.statusBar, /1 verified/);
});

step("text from the file stays text, in the proof view and in hovers", async () => {
  await editor.openFile("markup.prob");
  await shows(view.locator(".places"), /while a <b and c> 0 # <img src=x> \[go\]\(command:/);
  assert.equal(await view.locator("#app").locator("img, b, a").count(), 0);

  // As Markdown, these names would lose their underscores.
  await editor.hover("__stops__", /__stops__.*__d__ > 0/s);
  await editor.stopHovering();
});

step("the proof view runs no script but its own", async () => {
  const refused = await view.locator("body").evaluate(
    (body) =>
      new Promise((resolve) => {
        body.addEventListener("securitypolicyviolation", (it) => resolve(it.effectiveDirective));
        body.addEventListener("ran", () => resolve("nothing"));
        const script = body.ownerDocument.createElement("script");
        script.textContent = 'document.body.dispatchEvent(new Event("ran"))';
        body.append(script);
      }),
  );
  assert.match(refused, /^script-src/);
});

step("a run shows as running, and can be cancelled", async () => {
  await editor.openFile("collatz.prob");
  await shows(editor.statusBar, /verifying/);
  await eventually(async () => assert.equal((await editor.marks())[4], "running"));
  await editor.command("Surely: Cancel Verification");
  await shows(editor.statusBar, /not verified|stale/);
});

step("a proof with over a thousand places can be searched and walked", async () => {
  await editor.openFile("dials.prob");
  await shows(view.locator(".filter"), /1,3\d\d places/);
  await view.locator(".filter input").fill("a == 10, b == 0, c == 7");
  await shows(view.locator(".filter"), /^1 place$/);
  await view.locator(".places tbody").click();
  await view.locator(".node", { hasText: "a == 0 and b == 0 and c == 7" }).click();
  await shows(view.locator(".places .is-selected"), /a == 0 and b == 0 and c == 7/);
});

step("a restart verifies the open file afresh", async () => {
  await editor.command("View: Close All Editors");
  await editor.openFile("overflow.prob");
  await shows(editor.statusBar, /1 refuted/);
  await editor.replace("used <= 4", "used >= 0");
  await shows(editor.statusBar, /stale/);
  await editor.command("Surely: Restart Server");
  await shows(editor.statusBar, /1 verified/);
  await editor.save();
});

step("the walkthrough ends with a first proof", async () => {
  await editor.command("View: Close All Editors");
  await editor.openWalkthrough();
  await editor.walkthroughStep("Open a program", "Open Example");
  await shows(editor.statusBar, /1 verified/);
  await editor.walkthroughStep("Read your first proof", "Show Proof");
  await shows(view.locator("h1"), /G F q == 0/);
  await shows(view.locator(".verdict"), /^verified$/);
});

step("once it is trusted, the workspace does choose the server", async () => {
  assert.equal(existsSync(trace), false);
  await editor.command("Workspaces: Manage Workspace Trust");
  await editor.page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await eventually(() => assert.equal(existsSync(trace), true));
});

step("a server that dies is started again", async () => {
  await editor.command("View: Close All Editor Groups");
  await editor.openFile("retry.prob");
  await shows(editor.statusBar, /2 verified/);
  const serverId = () => Number.parseInt(readFileSync(trace, "utf8"));
  const killed = serverId();
  process.kill(killed, "SIGKILL");
  await eventually(() => assert.ok(serverId() > 0 && serverId() !== killed));
  await editor.hover("delivery", /delivery.* is verified/);
});

/** Photographs every state of the extension into output/, in the themes named, or else in both. */

import path from "node:path";

import { CodeServer } from "./support/code-server.js";
import { Editor, launchBrowser, shows } from "./support/editor.js";
import { venvBin } from "./support/paths.js";

const THEMES = {
  dark: "Default Dark Modern",
  light: "Default Light Modern",
  contrast: "Default High Contrast",
};

/** In order: each scene starts where the one before ended. */
const SCENES = {
  async "first-use"(editor) {
    await editor.command("View: Close Primary Side Bar");
    await shows(editor.notifications, /Install it now/);
  },
  async "no-python"(editor) {
    await editor.press("Install");
    await shows(editor.notifications, /no Python/);
  },
  async "walkthrough-install"(editor) {
    await editor.command("Notifications: Clear All Notifications");
    await editor.openWalkthrough();
    await editor.walkthroughStep("Install the server");
  },
  async installing(editor, server) {
    server.setPython(`exec "${path.join(venvBin, "python")}" "$@"`);
    await editor.walkthroughStep("Install the server", "Install Server");
    await shows(editor.notifications, /fetching|unpacking/);
  },
  async "walkthrough-installed"(editor) {
    await editor.notifications.waitFor({ state: "hidden", timeout: 600_000 });
    await editor.page.getByText("Install the server").waitFor({ state: "hidden" });
  },
  async verified(editor) {
    await editor.command("View: Close Editor");
    await shows(editor.lenses, /verified/);
  },
  hover: (editor) => editor.hover("while"),
  async "proof-view"(editor) {
    await editor.stopHovering();
    await editor.lenses.getByText("Show proof").click();
    await editor.proofView.locator(".node", { hasText: "while" }).first().click();
  },
  async simulation(editor) {
    await editor.command("Surely: Show Sample Runs");
    await editor.proofView.locator(".plot").first().waitFor();
  },
  async stale(editor) {
    await editor.command("Surely: Show Proof");
    await editor.replace("0.4", "0.6");
    await shows(editor.lenses, /stale/);
  },
  async refuted(editor) {
    await editor.save();
    await shows(editor.lenses, /refuted/);
    await editor.hover("drains");
  },
  async counterexample(editor) {
    await open(editor, "overflow.prob", /refuted/);
    await editor.proofView.locator(".counterexample tbody tr").nth(2).click();
  },
  lexicographic: (editor) => open(editor, "priority-queue.prob", /1 verified/),
  "case-split": (editor) => open(editor, "cruise-control.prob", /2 verified/),
  "large-graph": (editor) => open(editor, "dials.prob", /1 verified/),
  running: (editor) => open(editor, "collatz.prob", /verifying/),
  timeout: (editor) => shows(editor.statusBar, /timeout|unknown/),
  async unknown(editor) {
    await editor.command("View: Close Editor");
    await editor.choose({ "surely.strategy": "str" });
    await open(editor, "gamblers-ruin.prob", /unknown/);
    await editor.hover("while");
  },
  async mistake(editor) {
    await editor.stopHovering();
    await editor.replace("money - 1", "mony -");
    await shows(editor.statusBar, /cannot verify/);
  },
  async walkthrough(editor) {
    await editor.command("File: Revert File");
    await editor.command("View: Close All Editor Groups");
    await editor.openWalkthrough();
    await editor.walkthroughStep("Open a program");
  },
  async "walkthrough-marks"(editor) {
    await editor.walkthroughStep("Read your first proof");
  },
  async "walkthrough-end"(editor) {
    await editor.walkthroughStep("Open a program", "Open Example");
    await shows(editor.statusBar, /1 verified/);
    await editor.walkthroughStep("Read your first proof", "Show Proof");
    await shows(editor.proofView.locator(".verdict"), /verified/);
  },
  /** The picture in the README. */
  async readme(editor) {
    await editor.command("View: Close All Editor Groups");
    await editor.page.setViewportSize({ width: 1470, height: 590 });
    await editor.choose({ "surely.strategy": "auto" });
    await open(editor, "queue.prob", /refuted/);
    await editor.replace("0.6", "0.4");
    await editor.save();
    await editor.command("Surely: Show Proof");
    await editor.proofView.locator(".node").first().waitFor();
    // Wide enough to hold the hover.
    await editor.command("Increase Editor Width");
    await editor.command("Increase Editor Width");
    await editor.hover("prob(", /verified/);
  },
};

async function open(editor, file, status) {
  await editor.page.mouse.move(0, 0);
  await editor.openFile(file);
  await shows(editor.statusBar, status);
}

async function photograph(browser, theme) {
  const server = new CodeServer({
    "editor.hover.above": false,
    "surely.timeout": 12,
    "workbench.activityBar.location": "hidden",
    "workbench.colorTheme": THEMES[theme],
  });
  try {
    await server.start("--disable-workspace-trust");
    const editor = await Editor.open(browser, server, "queue.prob");
    for (const [name, scene] of Object.entries(SCENES)) {
      try {
        await scene(editor, server);
        await editor.page.waitForTimeout(1500);
      } finally {
        await editor.screenshot(`${theme}-${name}`);
      }
    }
    await editor.page.close();
  } finally {
    await server.stop();
  }
}

const themes = process.argv.length > 2 ? process.argv.slice(2) : ["dark", "light"];
const browser = await launchBrowser();
try {
  for (const theme of themes) await photograph(browser, theme);
} finally {
  await browser.close();
}

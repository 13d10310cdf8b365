/** A window of VS Code in Chromium, driven through the keyboard and the mouse as a user would. */
/* global document, getComputedStyle, NodeFilter */

import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import path from "node:path";

import { chromium } from "playwright-core";

import { findChromium, output } from "./paths.js";
import { PATIENCE, eventually } from "./waiting.js";

/** Milliseconds for one try of something that is tried again. */
const ATTEMPT = 4000;

export function launchBrowser() {
  return chromium.launch({
    executablePath: findChromium(),
    // Chromium's sandbox cannot start as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-gpu",
      "--disable-quic",
      // No name resolves, so all that passes here also works offline.
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Waits until the text of an element, or of several together, matches. Gives that text. */
export function shows(locator, pattern, patience) {
  return eventually(async () => {
    const text = (await locator.allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
    assert.match(text, pattern);
    return text;
  }, patience);
}

export class Editor {
  static async open(browser, server, file, viewport = { width: 1360, height: 800 }) {
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(PATIENCE);
    const remote = `vscode-remote://${server.address}${path.join(server.workspace, file)}`;
    const query = {
      folder: encodeURIComponent(server.workspace),
      payload: encodeURIComponent(JSON.stringify([["openFile", remote]])),
    };
    await page.goto(`http://${server.address}/?folder=${query.folder}&payload=${query.payload}`);
    const editor = new Editor(page);
    await editor.lines.first().waitFor();
    return editor;
  }

  constructor(page) {
    this.page = page;
    this.text = page.locator(".editor-group-container .editor-instance > .monaco-editor");
    this.lines = this.text.locator(".view-line");
    this.lenses = this.text.locator(".codelens-decoration");
    this.hoverBox = page.locator(".monaco-hover:not(.hidden)").filter({ visible: true });
    this.statusBar = page.locator('.statusbar-item[id="almost-surely.surely.status"]');
    this.notifications = page.locator(".notifications-toasts .notification-list-item");
    this.problems = page.locator(".markers-panel");
    this.proofView = page
      .frameLocator('iframe.webview[src*="extensionId=almost-surely.surely"]')
      .frameLocator("#active-frame");
  }

  /** Runs a command by its title in the Command Palette. */
  command(title) {
    return this.pick(`>${title}`, title, "F1");
  }

  async openFile(name) {
    await this.pick(name, name, "F1");
    await this.page.locator(".tab.active").getByText(name, { exact: true }).waitFor();
  }

  /**
   * Types into the quick pick that a key opens, or that is open, and takes the entry with this
   * label. It tries again, since a webview takes the focus some time after it is given it.
   */
  async pick(query, label, key) {
    const widget = this.page.locator(".quick-input-widget");
    const entry = widget.locator(".label-name").getByText(label, { exact: true }).first();
    await eventually(async () => {
      if (key) await this.page.keyboard.press(key);
      await widget.locator(".quick-input-box input").fill(query, { timeout: ATTEMPT });
      await entry.waitFor({ timeout: ATTEMPT });
    });
    await entry.click();
  }

  /** Moves settings from their defaults, or back, in the lists of the Settings editor. */
  async choose(settings) {
    await this.command("Preferences: Open User Settings");
    await this.page.locator(".settings-editor .search-container .view-lines").click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText("@ext:almost-surely.surely ");
    for (const [key, value] of Object.entries(settings)) {
      const row = this.page.locator(`.setting-item-contents[data-key="${key}"]`);
      const wasDefault = !(await row.getAttribute("class")).includes("is-configured");
      await row.locator("select").selectOption(value);
      // The row is marked, or loses its mark, once the file is written.
      await row.and(this.page.locator(".is-configured")).waitFor({
        state: wasDefault ? "attached" : "detached",
      });
    }
    await this.command("View: Close Editor");
  }

  /** Presses a button of a notification. */
  async press(button) {
    // VS Code hides notifications that come faster than three in 800 ms.
    await this.page.waitForTimeout(1000);
    await this.notifications.getByRole("button", { name: button, exact: true }).first().click();
  }

  /** Where the program last has this text on the screen. */
  boxOf(text) {
    return eventually(() => this.lines.evaluateAll(lastBoxOf, text));
  }

  /** Hovers until the hover matches, since a code lens may yet move the line. Gives its text. */
  hover(text, pattern = /\w/) {
    return eventually(async () => {
      await this.stopHovering();
      const { left, right, middle } = await this.boxOf(text);
      await this.page.mouse.move(left, middle);
      await this.page.mouse.move((left + right) / 2, middle, { steps: 4 });
      return shows(this.hoverBox, pattern, ATTEMPT);
    });
  }

  async stopHovering() {
    await this.page.mouse.move(0, 0);
    await this.hoverBox.waitFor({ state: "hidden" });
  }

  /** Selects some text, and types over it. */
  async replace(text, replacement) {
    const selection = this.page.locator('[id="status.editor.selection"]');
    await eventually(async () => {
      const { left, middle } = await this.boxOf(text);
      await this.page.mouse.click(left + 1, middle);
      for (let n = 0; n < text.length; n++) await this.page.keyboard.press("Shift+ArrowRight");
      await shows(selection, new RegExp(`\\(${text.length} selected`), ATTEMPT);
    });
    await this.page.keyboard.insertText(replacement);
    await this.page.mouse.move(0, 0);
  }

  async save() {
    await this.page.keyboard.press("Control+s");
  }

  /** The gutter's marks by line number, such as `{ 4: "verified" }`. */
  marks() {
    return this.text.first().evaluate((editor) => {
      const top = (element) => Math.round(element.getBoundingClientRect().top);
      const numbers = [...editor.querySelectorAll(".line-numbers")];
      const marks = [...editor.querySelectorAll(".cgmr")].map((glyph) => [
        numbers.find((number) => top(number) === top(glyph))?.textContent,
        /marks(?:\/|%2F)(\w+)\.svg/.exec(getComputedStyle(glyph).backgroundImage)?.[1],
      ]);
      return Object.fromEntries(marks.filter(([, mark]) => mark));
    });
  }

  async hasMarks(expected) {
    await eventually(async () => assert.deepEqual(await this.marks(), expected));
  }

  async hasCursorOn(line) {
    const number = this.text.locator(".active-line-number");
    await shows(number, new RegExp(`^${line}$`));
  }

  async openWalkthrough() {
    await this.command("Welcome: Open Walkthrough...");
    await this.pick("Surely", "Your first proof with Surely");
  }

  async walkthroughStep(title, button) {
    const step = this.page.locator(".getting-started-step", { hasText: title });
    await step.getByText(title, { exact: true }).click();
    if (button) await step.getByText(button, { exact: true }).click();
  }

  async screenshot(name, options) {
    mkdirSync(output, { recursive: true });
    const file = path.join(output, `${name}.png`);
    await this.page.screenshot({ path: file, animations: "disabled", ...options });
  }
}

/** Runs in the page. A line's text is spread over many nodes, one for each colour. */
function lastBoxOf(lines, text) {
  function positionIn(line, offset) {
    const nodes = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    while (offset > nodes.nextNode().length) offset -= nodes.currentNode.length;
    return [nodes.currentNode, offset];
  }
  const boxes = lines.flatMap((line) => {
    const start = line.textContent.replaceAll("\u00a0", " ").lastIndexOf(text);
    if (start < 0) return [];
    const range = document.createRange();
    range.setStart(...positionIn(line, start));
    range.setEnd(...positionIn(line, start + text.length));
    const { left, right, top, bottom } = range.getBoundingClientRect();
    return [{ left, right, middle: (top + bottom) / 2 }];
  });
  if (boxes.length === 0) throw new Error(`No line shows "${text}".`);
  return boxes.sort((a, b) => a.middle - b.middle).at(-1);
}

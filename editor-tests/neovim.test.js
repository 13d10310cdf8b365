/** Runs the snippet of docs/other-editors.md in a real Neovim. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";

import { findNeovim, root, venvBin } from "./support/paths.js";

test("Neovim, set up as the manual says, shows a certificate and then a refutation", (context) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "surely-"));
  context.after(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  const manual = fs.readFileSync(path.join(root, "docs", "other-editors.md"), "utf8");
  fs.writeFileSync(path.join(folder, "init.lua"), /```lua\n(.*?)```/s.exec(manual)[1]);
  fs.copyFileSync(path.join(root, "examples", "queue.prob"), path.join(folder, "queue.prob"));
  fs.copyFileSync(path.join(import.meta.dirname, "neovim.lua"), path.join(folder, "user.lua"));

  const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, folder]);
  const PATH = [venvBin, process.env.PATH].join(path.delimiter);
  const flags = ["--headless", "-n", "-u", "init.lua", "-c", "luafile user.lua", "-c", "qall!"];
  execFileSync(findNeovim(), [...flags, "queue.prob"], {
    cwd: folder,
    env: { ...process.env, ...Object.fromEntries(homes), PATH },
    stdio: "pipe",
    timeout: 240_000,
  });

  const seen = JSON.parse(fs.readFileSync(path.join(folder, "seen.json"), "utf8"));
  assert.equal(seen.filetype, "prob");
  assert.match(seen.hover, /drains.* verified.*q >= 0/s);
  assert.equal(seen.errorLine, 4);
  assert.match(seen.error, /drains/);
});

/** A real VS Code server on the loopback address, with a fresh profile and the built extension. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { codeServer, programs, root, vsix } from "./paths.js";
import { eventually } from "./waiting.js";

const QUIET_SETTINGS = {
  "breadcrumbs.enabled": false,
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.quickOpen.closeOnFocusLost": false,
  "workbench.reduceMotion": "on",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

export class CodeServer {
  folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "surely-")));
  /** Starts as a copy of the examples and of programs/. The space is there to catch a badly quoted path. */
  workspace = path.join(this.folder, "my programs");
  profile = path.join(this.folder, "user data");
  /** All of PATH. It starts empty, so the extension finds only what a test puts here. */
  bin = path.join(this.folder, "bin");
  log = "";
  #process;

  constructor(settings) {
    fs.cpSync(path.join(root, "examples"), this.workspace, { recursive: true });
    fs.cpSync(programs, this.workspace, { recursive: true });
    fs.mkdirSync(path.join(this.profile, "User"), { recursive: true });
    fs.mkdirSync(this.bin);
    const file = path.join(this.profile, "User", "settings.json");
    fs.writeFileSync(file, JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2));
  }

  write(name, text, options) {
    const file = path.join(this.workspace, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, options);
    return file;
  }

  /** Makes `python3` on PATH a shell script with this body. */
  setPython(script) {
    fs.writeFileSync(path.join(this.bin, "python3"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }

  async start(...flags) {
    const command = [
      path.join(codeServer, "out", "node", "entry.js"),
      `--config=${path.join(this.folder, "config.yaml")}`,
      `--user-data-dir=${this.profile}`,
      `--extensions-dir=${path.join(this.folder, "extensions")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      XDG_DATA_HOME: path.join(this.folder, "data"),
      PATH: this.bin,
      // Stops VS Code from asking a login shell for another PATH.
      VSCODE_CLI: "1",
    };
    execFileSync(process.execPath, [...command, `--install-extension=${vsix}`], {
      env,
      stdio: "pipe",
    });

    const serve = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy", ...flags];
    // A process group of its own, so that `stop` reaches all that it starts and nothing else.
    this.#process = spawn(process.execPath, [...command, ...serve], { env, detached: true });
    for (const stream of [this.#process.stdout, this.#process.stderr]) {
      stream.on("data", (data) => (this.log += data));
    }
    process.once("exit", () => this.#kill());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

    this.address = await eventually(() => {
      const address = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(this.log)?.[1];
      if (!address) throw new Error(`code-server is not listening:\n${this.log}`);
      return address;
    });
  }

  async stop() {
    if (this.#process?.exitCode === null) {
      const exited = once(this.#process, "exit");
      this.#kill();
      await exited;
    }
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }

  #kill() {
    const group = this.#process?.pid;
    this.#process = undefined;
    try {
      if (group) process.kill(-group, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

/** Decides which server to run, and installs the bundled one when there is none. */

import * as fs from "node:fs/promises";

import * as vscode from "vscode";

import { type Job, PrivateEnvironment } from "./environment";
import { type Command, type Workspace, thisHost } from "./host";
import { configuredServer, discoveredServer } from "./locate";
import { choosePython, probePython, pythonCandidates } from "./python";

export class Setup {
  /** The working directory of all that we run. No workspace can put a file here. */
  readonly storage: string;
  private readonly environment: PrivateEnvironment;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.storage = context.globalStorageUri.fsPath;
    this.environment = new PrivateEnvironment(this.storage, context.asAbsolutePath("dist"));
  }

  async findServer(): Promise<Command | undefined> {
    await fs.mkdir(this.storage, { recursive: true });
    const setting = serverPath();
    if (setting) return configuredServer(thisHost, currentWorkspace(), setting);
    const state = await this.environment.state();
    if (state === "absent") return discoveredServer(thisHost, currentWorkspace());
    if (state === "outdated") {
      await this.withProgress("Updating Surely", (job) => this.environment.upgrade(job));
    }
    return this.environment.server;
  }

  /** Installs with the given Python, or else with the best one on this machine. */
  async install(python?: string): Promise<void> {
    await fs.mkdir(this.storage, { recursive: true });
    await this.withProgress("Installing Surely", async (job) => {
      job.step("looking for Python");
      const candidates = python ? [python] : pythonCandidates(thisHost, currentWorkspace());
      const found = await choosePython(candidates, (file) => probePython(file, this.storage));
      await this.environment.install(found.program, job);
    });
  }

  private async withProgress(title: string, work: (job: Job) => Promise<void>): Promise<void> {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    await vscode.window.withProgress(options, (progress, token) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort(new vscode.CancellationError()));
      return work({
        signal: controller.signal,
        log: (line) => this.log.info(line),
        step: (message) => progress.report({ message: `${message}…` }),
      });
    });
  }
}

export function serverPath(): string {
  const settings = vscode.workspace.getConfiguration("surely");
  // The manifest also restricts this setting, but running a program deserves a second lock.
  const value = vscode.workspace.isTrusted
    ? settings.get("serverPath")
    : settings.inspect("serverPath")?.globalValue;
  return typeof value === "string" ? value.trim() : "";
}

function currentWorkspace(): Workspace {
  return {
    folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
  };
}

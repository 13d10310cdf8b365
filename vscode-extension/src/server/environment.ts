/** The private virtual environment that holds the bundled server. */

import { createHash } from "node:crypto";
import * as fs from "node:fs/promises";
import * as path from "node:path";

import { lock } from "proper-lockfile";

import { type Command, programInEnvironment, thisHost } from "./host";
import { Problem, messageOf } from "./problem";
import { run } from "./run";

export interface Job {
  readonly signal: AbortSignal;
  log(line: string): void;
  /** Names the step under way, in a few words. */
  step(description: string): void;
}

export class PrivateEnvironment {
  private readonly folder: string;
  /** Holds the digest of the installed wheel. Written last, so a cut-off install never counts. */
  private readonly stamp: string;
  private readonly python: string;

  constructor(
    private readonly storage: string,
    private readonly wheelFolder: string,
  ) {
    this.folder = path.join(storage, "server");
    this.stamp = path.join(this.folder, "wheel.sha256");
    this.python = programInEnvironment(thisHost, this.folder, "python");
  }

  get server(): Command {
    return isolated(this.python, "surely", "lsp");
  }

  async state(): Promise<"absent" | "outdated" | "current"> {
    const installed = await fs.readFile(this.stamp, "utf8").catch(() => undefined);
    if (installed === undefined || !thisHost.isProgram(this.python)) return "absent";
    return installed === (await digestOf(await this.wheel())) ? "current" : "outdated";
  }

  /** Builds the environment from nothing, in place of whatever was there. */
  async install(basePython: string, job: Job): Promise<void> {
    await this.exclusively(job, async () => {
      await fs.rm(this.stamp, { force: true });
      job.step("creating a private environment");
      await this.run(isolated(basePython, "venv", "--clear", this.folder), job);
      await this.installWheel(job);
    });
  }

  async upgrade(job: Job): Promise<void> {
    await this.exclusively(job, async () => {
      if ((await this.state()) === "current") return;
      // Two builds can share a version number, and pip would then keep the older.
      await this.pip(job, "--force-reinstall", "--no-deps", await this.wheel());
      await this.installWheel(job);
    });
  }

  private async installWheel(job: Job): Promise<void> {
    const wheel = await this.wheel();
    await this.pip(job, "--prefer-binary", wheel);
    await fs.writeFile(this.stamp, await digestOf(wheel));
  }

  private async pip(job: Job, ...args: string[]): Promise<void> {
    const quiet = ["--no-input", "--disable-pip-version-check", "--progress-bar=off"];
    await this.run(isolated(this.python, "pip", "install", "--no-user", ...quiet, ...args), job);
  }

  private async run(command: Command, job: Job): Promise<void> {
    job.log([command.program, ...command.args].join(" "));
    const onLine = (line: string) => {
      job.log(line);
      const step = stepOf(line);
      if (step) job.step(step);
    };
    try {
      await run(command, { cwd: this.storage, signal: job.signal, onLine });
    } catch (error) {
      job.signal.throwIfAborted();
      throw new Problem(explainFailure(messageOf(error)));
    }
  }

  /** All windows share the environment, and after an update they all wake at once. */
  private async exclusively(job: Job, work: () => Promise<void>): Promise<void> {
    await fs.mkdir(this.storage, { recursive: true });
    const release = await lock(this.folder, {
      realpath: false,
      retries: { retries: 1200, factor: 1, minTimeout: 500 },
      onCompromised: (error) => job.log(error.message),
    });
    try {
      await work();
    } finally {
      await release().catch((error: unknown) => job.log(messageOf(error)));
    }
  }

  private async wheel(): Promise<string> {
    const names = await fs.readdir(this.wheelFolder).catch(() => []);
    const name = names.find((name) => name.endsWith(".whl"));
    if (name === undefined) {
      throw new Problem("This build of the extension carries no server. Set surely.serverPath.");
    }
    return path.join(this.wheelFolder, name);
  }
}

/** With `-I`, Python imports nothing from the working directory or from PYTHONPATH. */
function isolated(python: string, module: string, ...args: string[]): Command {
  return { program: python, args: ["-I", "-m", module, ...args] };
}

async function digestOf(file: string): Promise<string> {
  return createHash("sha256")
    .update(await fs.readFile(file))
    .digest("hex");
}

/** The step that a line of pip's output announces, if any. */
export function stepOf(line: string): string | undefined {
  if (line.startsWith("Installing collected packages")) return "unpacking the packages";
  const name = /^Collecting ([\w.-]+)/.exec(line)?.[1];
  return name && `fetching ${name}`;
}

export function explainFailure(output: string): string {
  if (/No space left|not enough space/i.test(output)) {
    return "The disk is full. Free some space, then try again.";
  }
  if (/NewConnectionError|ProxyError|SSLError|ConnectTimeout|ReadTimeout/.test(output)) {
    return "pip could not fetch the solvers. Check your network and proxy, then try again.";
  }
  const lines = output.split("\n").filter((line) => line.trim());
  const cause = lines.findLast((line) => /^error/i.test(line)) ?? lines.at(-1) ?? "";
  return `The server could not be installed. ${cause.replace(/^error:\s*/i, "")}`;
}

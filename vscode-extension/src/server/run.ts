import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

import type { Command } from "./host";

export interface RunOptions {
  /** Never a workspace folder: Python, pyenv and Windows all load things from here. */
  readonly cwd: string;
  readonly signal?: AbortSignal;
  readonly onLine?: (line: string) => void;
}

/** Runs a command without a shell. Gives its lines of output, or rejects with them. */
export async function run(command: Command, options: RunOptions): Promise<string[]> {
  const child = spawn(command.program, command.args, {
    cwd: options.cwd,
    signal: options.signal,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on("line", (line) => {
      lines.push(line);
      options.onLine?.(line);
    });
  }
  const [status] = (await once(child, "close")) as [number | null];
  if (status !== 0) throw new Error(lines.join("\n") || `${command.program} failed.`);
  return lines;
}

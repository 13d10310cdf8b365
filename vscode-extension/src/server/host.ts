/** What the search for programs needs to know of the machine, so that tests can stand in for it. */

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export interface Host {
  readonly platform: NodeJS.Platform;
  readonly home: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  isProgram(file: string): boolean;
}

export interface Workspace {
  readonly folders: readonly string[];
  readonly trusted: boolean;
}

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
}

export const thisHost: Host = {
  platform: process.platform,
  home: os.homedir(),
  env: process.env,
  isProgram(file) {
    try {
      fs.accessSync(file, fs.constants.X_OK);
      // Not `stat`, which fails on the aliases that the Microsoft Store makes for Python.
      return !fs.lstatSync(file).isDirectory();
    } catch {
      return false;
    }
  },
};

export function pathsOf(host: Host): path.PlatformPath {
  return host.platform === "win32" ? path.win32 : path.posix;
}

export function programIn(host: Host, folder: string, name: string): string {
  const needsSuffix = host.platform === "win32" && !/\.exe$/i.test(name);
  return pathsOf(host).join(folder, needsSuffix ? `${name}.exe` : name);
}

export function programInEnvironment(host: Host, environment: string, name: string): string {
  const scripts = host.platform === "win32" ? "Scripts" : "bin";
  return programIn(host, pathsOf(host).join(environment, scripts), name);
}

/** The folders of PATH, less those through which a workspace could supply a program unasked. */
export function searchPath(host: Host, workspace: Workspace): string[] {
  const paths = pathsOf(host);
  return (host.env.PATH ?? "")
    .split(paths.delimiter)
    .filter((folder) => paths.isAbsolute(folder) && !isUntrusted(host, workspace, folder));
}

export function isUntrusted(host: Host, workspace: Workspace, file: string): boolean {
  const paths = pathsOf(host);
  const isInside = (folder: string) => {
    const relative = paths.relative(folder, file);
    return relative.split(paths.sep)[0] !== ".." && !paths.isAbsolute(relative);
  };
  return !workspace.trusted && workspace.folders.some(isInside);
}

/** Finds a server that the user installed. Every program is named by its absolute path. */

import {
  type Command,
  type Host,
  type Workspace,
  isUntrusted,
  pathsOf,
  programIn,
  programInEnvironment,
  searchPath,
} from "./host";
import { Problem } from "./problem";

export class BadSetting extends Problem {}

/** The server that the `surely.serverPath` setting names. */
export function configuredServer(host: Host, workspace: Workspace, setting: string): Command {
  const candidates = meaningsOf(host, workspace, setting);
  if (candidates.some((file) => isUntrusted(host, workspace, file))) {
    throw new BadSetting(
      `The setting surely.serverPath (${setting}) points into a workspace that is not trusted. ` +
        "Trust the workspace, or clear the setting.",
    );
  }
  const server = firstServer(host, candidates);
  if (!server) {
    throw new BadSetting(
      `The setting surely.serverPath (${setting}) names no program. ` +
        "Set it to the path of the surely command, or clear it.",
    );
  }
  return server;
}

/** A server in the `.venv` of a trusted workspace, or else on PATH. */
export function discoveredServer(host: Host, workspace: Workspace): Command | undefined {
  const environments = workspace.trusted
    ? workspace.folders.map((folder) => pathsOf(host).join(folder, ".venv"))
    : [];
  return firstServer(host, [
    ...environments.map((environment) => programInEnvironment(host, environment, "surely")),
    ...searchPath(host, workspace).map((folder) => programIn(host, folder, "surely")),
  ]);
}

function meaningsOf(host: Host, workspace: Workspace, setting: string): string[] {
  const paths = pathsOf(host);
  const file = setting.replace(/^~(?=[\\/])/, () => host.home).replace("${workspaceFolder}", ".");
  if (paths.isAbsolute(file)) return [programIn(host, paths.dirname(file), paths.basename(file))];
  const isBareName = paths.basename(file) === file;
  const folders = isBareName ? searchPath(host, workspace) : workspace.folders;
  return folders.map((folder) => programIn(host, folder, file));
}

function firstServer(host: Host, candidates: string[]): Command | undefined {
  const program = candidates.find((file) => host.isProgram(file));
  return program === undefined ? undefined : { program, args: ["lsp"] };
}

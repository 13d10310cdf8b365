/** Finds a Python that can host the server. */

import { type Host, type Workspace, pathsOf, programIn, searchPath } from "./host";
import { Problem } from "./problem";
import { run } from "./run";

const OLDEST_MINOR = 11;
/** These come first because Spot has a wheel for them. */
const PREFERRED_MINORS = [13, 12, 11];

export interface Python {
  readonly program: string;
  readonly major: number;
  readonly minor: number;
  /** Debian and Ubuntu ship this part of Python as a package of its own. */
  readonly hasVenv: boolean;
}

export class NoPython extends Problem {}

export function pythonCandidates(host: Host, workspace: Workspace): string[] {
  const folders = [...searchPath(host, workspace), ...usualFolders(host)];
  const names =
    host.platform === "win32"
      ? ["py", "python", "python3"]
      : [...PREFERRED_MINORS.map((minor) => `python3.${minor}`), "python3", "python", "python3.14"];
  const files = names.flatMap((name) => folders.map((folder) => programIn(host, folder, name)));
  return [...new Set(files)].filter((file) => host.isProgram(file));
}

/** Where installers put Python. An editor started from the Dock or Start may lack them on PATH. */
function usualFolders(host: Host): string[] {
  if (host.platform === "darwin") return ["/opt/homebrew/bin", "/usr/local/bin"];
  const local = host.env.LOCALAPPDATA;
  if (host.platform !== "win32" || local === undefined) return [];
  const names = ["Launcher", ...PREFERRED_MINORS.map((minor) => `Python3${minor}`)];
  return names.map((name) => pathsOf(host).join(local, "Programs", "Python", name));
}

// Also runs on Python 2, which has no `-I`, so that an old Python is named rather than missed.
const PROBE = `
import sys
try:
    import ensurepip, venv
    has_venv = 1
except ImportError:
    has_venv = 0
print("python %d %d %d" % (sys.version_info[0], sys.version_info[1], has_venv))
`;

export async function probePython(program: string, cwd: string): Promise<Python | undefined> {
  const command = { program, args: ["-E", "-c", PROBE] };
  const lines = await run(command, { cwd, signal: AbortSignal.timeout(60_000) }).catch(() => []);
  const found = /^python (\d+) (\d+) ([01])$/m.exec(lines.join("\n"));
  if (!found) return undefined;
  return { program, major: Number(found[1]), minor: Number(found[2]), hasVenv: found[3] === "1" };
}

export async function choosePython(
  candidates: readonly string[],
  probe: (program: string) => Promise<Python | undefined>,
): Promise<Python> {
  const unfit: Python[] = [];
  for (const program of candidates) {
    const python = await probe(program);
    if (python && isRecent(python) && python.hasVenv) return python;
    if (python) unfit.push(python);
  }
  throw new NoPython(adviceFor(unfit));
}

function isRecent({ major, minor }: Python): boolean {
  return major > 3 || (major === 3 && minor >= OLDEST_MINOR);
}

function adviceFor(unfit: Python[]): string {
  const [best] = unfit.sort((a, b) => b.major - a.major || b.minor - a.minor);
  const needs = `Surely needs Python 3.${OLDEST_MINOR} or newer`;
  const install = "Install it from python.org or with your package manager, then try again.";
  if (!best) return `${needs}, and found no Python. ${install}`;
  const version = `${best.major}.${best.minor}`;
  if (!isRecent(best)) return `${needs}, but ${best.program} is ${version}. ${install}`;
  return (
    `${best.program} cannot make virtual environments. ` +
    `On Debian or Ubuntu, install the package python${version}-venv, then try again.`
  );
}

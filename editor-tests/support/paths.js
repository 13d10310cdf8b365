import { accessSync, constants } from "node:fs";
import path from "node:path";

const here = path.dirname(import.meta.dirname);

export const root = path.dirname(here);
export const vsix = path.join(root, "dist", "surely.vsix");
/** Where the development environment has `surely` and `python`. */
export const venvBin = path.join(root, ".venv", "bin");
export const programs = path.join(here, "programs");
export const codeServer = path.join(here, "node_modules", "code-server");
/** Screenshots, those of failed tests among them. */
export const output = path.join(here, "output");

const searchPath = (process.env.PATH ?? "").split(path.delimiter);

function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path of the first of these programs that is on PATH. */
export function which(...names) {
  return names.flatMap((name) => searchPath.map((dir) => path.join(dir, name))).find(isProgram);
}

export const findChromium = () =>
  process.env.CHROMIUM ?? which("chromium", "chromium-browser", "google-chrome");
export const findNeovim = () => process.env.NEOVIM ?? which("nvim");

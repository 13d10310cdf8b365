import { accessSync, constants } from "node:fs";
import path from "node:path";

const here = path.dirname(import.meta.dirname);

export const root = path.dirname(here);
export const vsix = path.join(root, "dist", "surely.vsix");
export const codeServer = path.join(here, "node_modules", "code-server");
/** Screenshots, and the logs of a test that failed. */
export const output = path.join(here, "output");

export const searchPath = (process.env.PATH ?? "").split(path.delimiter);

export function isProgram(file) {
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

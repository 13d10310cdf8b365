/** Installs what the editor tests need beyond `npm ci`. Does nothing when all of it is there. */

import { execFile } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";

import { codeServer, findChromium, findNeovim, which } from "./support/paths.js";

const run = promisify(execFile);
const vscode = path.join(codeServer, "lib", "vscode");
const ripgrep = path.join(vscode, "node_modules", "@vscode", "ripgrep", "bin", "rg");

async function installSystemPackages() {
  const missing = [
    ...(findChromium() ? [] : ["chromium", "fonts-dejavu-core"]),
    ...(findNeovim() ? [] : ["neovim"]),
    ...(which("rg") ? [] : ["ripgrep"]),
  ];
  if (missing.length === 0) return;
  console.log(`Installing ${missing.join(", ")}`);
  try {
    await aptGet("update");
    await aptGet("install", "--no-install-recommends", ...missing);
  } catch (error) {
    console.error(error.message);
    console.error(
      `The editor tests need ${missing.join(", ")}. Install them with your package manager, ` +
        "or name the programs in the variables CHROMIUM and NEOVIM.",
    );
    process.exit(1);
  }
}

function aptGet(...args) {
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "--non-interactive"];
  const apt = ["apt-get", "--yes", "-qq", "-o", "DPkg::Lock::Timeout=120", ...args];
  const [program, ...rest] = [...asRoot, "env", "DEBIAN_FRONTEND=noninteractive", ...apt];
  return run(program, rest);
}

/** What code-server's own install script does, less its native builds and downloads. */
async function installCodeServerModules() {
  if (existsSync(ripgrep)) return;
  const flags = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  await run("npm", ["install", ...flags], { cwd: vscode });
}

function linkRipgrep() {
  mkdirSync(path.dirname(ripgrep), { recursive: true });
  rmSync(ripgrep, { force: true });
  symlinkSync(which("rg"), ripgrep);
}

await Promise.all([installSystemPackages(), installCodeServerModules()]);
linkRipgrep();

/** Bundles the extension and its proof view into dist/, with the licences of what they contain. */

import * as fs from "node:fs";
import path from "node:path";

import { build } from "esbuild";

const shared = { bundle: true, minify: true, metafile: true, logLevel: "warning" };

const bundles = await Promise.all([
  build({
    ...shared,
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    platform: "node",
    target: "node20",
    external: ["vscode"],
    keepNames: true,
  }),
  build({
    ...shared,
    entryPoints: { view: "src/view/main.tsx", style: "src/view/styles/index.css" },
    outdir: "dist",
    target: "chrome122",
    loader: { ".svg": "file" },
  }),
]);

const packages = new Set(
  bundles
    .flatMap((bundle) => Object.keys(bundle.metafile.inputs))
    .flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const name = folder.split("node_modules/").at(-1);
  return `${name}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
});
fs.writeFileSync("dist/third-party-licences.txt", notices.join(`\n${"-".repeat(80)}\n\n`));

import assert from "node:assert/strict";
import { test } from "node:test";

import { configuredServer, discoveredServer } from "../src/server/locate";
import { pythonCandidates } from "../src/server/python";
import { TRUSTED, UNTRUSTED, hostWith } from "./support/hosts";

const OWN = "/project/.venv/bin/surely";

for (const [setting, program] of [
  ["/opt/my tools/surely", "/opt/my tools/surely"],
  ["~/bin/surely", "/home/me/bin/surely"],
  ["${workspaceFolder}/.venv/bin/surely", OWN],
  [".venv/bin/surely", OWN],
  ["surely", "/usr/bin/surely"],
] as const) {
  test(`the setting ${setting} names ${program}`, () => {
    const server = configuredServer(hostWith([program]), TRUSTED, setting);
    assert.deepEqual(server, { program, args: ["lsp"] });
  });
}

test("a setting that names no program says so", () => {
  assert.throws(() => configuredServer(hostWith([]), TRUSTED, "/opt/surely"), /names no program/);
});

test("a trusted workspace's own environment comes before PATH", () => {
  assert.equal(discoveredServer(hostWith([OWN, "/usr/bin/surely"]), TRUSTED)?.program, OWN);
});

test("Windows has its own folders and suffix", () => {
  const program = "C:\\my work\\.venv\\Scripts\\surely.exe";
  const host = hostWith([program], { platform: "win32" });
  const workspace = { folders: ["C:\\my work"], trusted: true };
  assert.equal(discoveredServer(host, workspace)?.program, program);
  assert.equal(configuredServer(host, workspace, ".venv\\Scripts\\surely").program, program);
});

for (const setting of [OWN, "${workspaceFolder}/.venv/bin/surely", ".venv/bin/surely"]) {
  test(`the user's own setting ${setting} cannot reach into an untrusted workspace`, () => {
    assert.throws(() => configuredServer(hostWith([OWN]), UNTRUSTED, setting), /not trusted/);
  });
}

test("an untrusted workspace supplies no program, even through PATH", () => {
  const folders = ["/project/.venv/bin", ".", "bin", "/project-tools"];
  const programs = folders.flatMap((folder) => [`${folder}/surely`, `${folder}/python3`]);
  const host = hostWith([...programs, "surely", "python3"], { env: { PATH: folders.join(":") } });
  assert.equal(discoveredServer(host, UNTRUSTED)?.program, "/project-tools/surely");
  assert.deepEqual(pythonCandidates(host, UNTRUSTED), ["/project-tools/python3"]);
});

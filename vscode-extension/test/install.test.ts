import assert from "node:assert/strict";
import * as fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type TestContext, test } from "node:test";

import { PrivateEnvironment, explainFailure } from "../src/server/environment";
import { type Python, choosePython, probePython, pythonCandidates } from "../src/server/python";
import { TRUSTED, hostWith } from "./support/hosts";

function chooseAmong(...found: [major: number, minor: number, hasVenv?: boolean][]) {
  const pythons = found.map(([major, minor, hasVenv = true]): Python => {
    return { program: `/bin/python${major}.${minor}`, major, minor, hasVenv };
  });
  const programs = ["/bin/broken", ...pythons.map((it) => it.program)];
  return choosePython(programs, async (name) => pythons.find((it) => it.program === name));
}

test("the first Python that is fit is chosen", async () => {
  assert.equal((await chooseAmong([3, 9], [3, 13, false], [3, 11], [3, 12])).minor, 11);
});

test("each way to lack a Python has its own advice", async () => {
  await assert.rejects(chooseAmong(), /needs Python 3\.11 or newer, and found no Python/);
  await assert.rejects(chooseAmong([2, 7], [3, 10], [3, 9]), /but \/bin\/python3\.10 is 3\.10/);
  await assert.rejects(chooseAmong([3, 11, false]), /install the package python3\.11-venv/);
});

test("a Python that Spot has a wheel for comes first", () => {
  const host = hostWith(["/usr/bin/python3", "/usr/bin/python3.12"]);
  assert.equal(pythonCandidates(host, TRUSTED)[0], "/usr/bin/python3.12");
});

test("the probe knows a Python from another program, and from none", async () => {
  assert.equal((await probePython("python3", os.tmpdir()))?.major, 3);
  assert.equal(await probePython(process.execPath, os.tmpdir()), undefined);
  assert.equal(await probePython("/no/such/python", os.tmpdir()), undefined);
});

test("pip's failures are told in the user's terms", () => {
  assert.match(explainFailure("WARNING: Retrying: NewConnectionError\nERROR: x"), /network/);
  assert.match(explainFailure("OSError: [Errno 28] No space left on device"), /disk is full/);
  assert.match(explainFailure("ERROR: No match for z3\nhint: see above"), /\. No match for z3$/);
});

/** An environment whose Python is a script: `venv` copies it, and `pip` runs the file pip.sh. */
function scripted(context: TestContext) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "surely "));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  const write = (name: string, text: string) =>
    fs.writeFileSync(path.join(folder, name), text, { mode: 0o755 });
  const venv = 'mkdir -p "$5/bin" && cp "$0" "$5/bin/python"';
  write("python", `#!/bin/sh\nif [ "$3" = venv ]; then ${venv}; else . ./pip.sh; fi\n`);
  write("pip.sh", "echo 'Collecting lark>=1.2'");
  write("server.whl", "first build");

  const environment = new PrivateEnvironment(folder, folder);
  const steps: string[] = [];
  const controller = new AbortController();
  const job = { signal: controller.signal, log() {}, step: (it: string) => void steps.push(it) };
  const install = () => environment.install(path.join(folder, "python"), job);
  return { environment, write, steps, job, install, controller };
}

test("an install reports its steps, and a new wheel makes it outdated", async (context) => {
  const { environment, write, steps, job, install } = scripted(context);
  assert.equal(await environment.state(), "absent");
  await install();
  assert.deepEqual(steps, ["creating a private environment", "fetching lark"]);
  assert.equal(await environment.state(), "current");

  write("server.whl", "second build");
  assert.equal(await environment.state(), "outdated");
  await environment.upgrade(job);
  assert.equal(await environment.state(), "current");
});

test("a failed install leaves no server, even where there was one", async (context) => {
  const { environment, write, install } = scripted(context);
  await install();
  write("pip.sh", "echo 'ERROR: No match for z3' >&2; exit 1");
  await assert.rejects(install(), /could not be installed\. No match for z3/);
  assert.equal(await environment.state(), "absent");
});

test("a cancelled install stops pip, and can be tried again", async (context) => {
  const { environment, write, job, install, controller } = scripted(context);
  write("pip.sh", "echo 'Collecting lark'; exec sleep 60");
  job.step = (step) => void (step === "fetching lark" && controller.abort(new Error("cancelled")));
  await assert.rejects(install(), /^Error: cancelled$/);
  assert.equal(await environment.state(), "absent");

  write("pip.sh", "true");
  job.signal = new AbortController().signal;
  await install();
  assert.equal(await environment.state(), "current");
});

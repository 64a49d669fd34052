import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const COMMAND = resolve("dist/exact-mdp.cjs");
export const FOREST = ["examples/forest/model.json", "examples/forest/claim.json"];

export function run(words, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...words], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
}

/** A folder that goes when the test file ends. Returns a function that names or writes a file in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "exact-mdp-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, contents) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}

/** A Python with SciPy and pytest. The tests that need one are skipped without it. */
export const findPython = () =>
  ["python3", "/usr/bin/python3"].find(
    (program) => spawnSync(program, ["-c", "import pytest, scipy"]).status === 0,
  );

// The command runs from saved bytecode where it can, and never from bytecode of other source.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as zlib from "node:zlib";
import { expect, test } from "vitest";
import { COMMAND, scratch } from "../support/command.js";

const file = scratch();
const node = (...words) => spawnSync(process.execPath, words, { encoding: "utf8" }).stdout;

/** A copy of the command, in which each file whose name has this ending is changed. */
function copyWith(name, ending, change) {
  const folder = file(name);
  mkdirSync(folder);
  for (const each of readdirSync("dist").filter((each) => /\.(cjs|cache)$/.test(each))) {
    const path = join(folder, each);
    cpSync(join("dist", each), path);
    if (each.endsWith(ending)) writeFileSync(path, change(readFileSync(path, "latin1")), "latin1");
  }
  return join(folder, "exact-mdp.cjs");
}

test.runIf(zlib.crc32)("the bytecode is accepted under a heap limit, which still holds", () => {
  const probe = `
    const { script } = require(${JSON.stringify(COMMAND)}).compile();
    const limit = require("node:v8").getHeapStatistics().heap_size_limit;
    console.log(script.cachedDataRejected, limit < 2 ** 29);`;
  expect(node("--max-old-space-size=200", file("probe.cjs", probe))).toBe("false true\n");
});

test("an edit of the bundle takes effect, even if it keeps the length", () => {
  const edited = copyWith("edited", "command.cjs", (text) =>
    text.replace("Solve Markov", "SOLVE Markov"),
  );
  expect(node(edited, "--help")).toContain("SOLVE Markov");
});

test("bytecode that V8 refuses is passed over", () => {
  const refused = copyWith("refused", ".cache", (bytes) => `none${bytes.slice(4)}`);
  expect(node(refused, "--help")).toContain("Solve Markov");
});

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { garnet, verify } from "exact-mdp";
import { readClaim, readModel } from "exact-mdp/node";
import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { COMMAND, FOREST, run, scratch } from "../support/command.js";

const file = scratch();
const EXAMPLE = "examples/two-states.json";
const json = (words, options) => JSON.parse(run([...words, "--json"], options).stdout);

describe("files and pipes", () => {
  test("a gzipped model comes through standard input", () => {
    expect(json(["solve", "-"], { input: gzipSync(readFileSync(EXAMPLE)) }).values[0]).toBe(
      "280/19",
    );
  });

  test("a closed pipe ends quietly", () => {
    const big = file("big.json", JSON.stringify(garnet({ states: 200 })));
    const script = '"$0" "$1" solve "$2" --json | head -c 1; exit "${PIPESTATUS[0]}"';
    expect(
      spawnSync("bash", ["-c", script, process.execPath, COMMAND, big], { encoding: "utf8" }),
    ).toMatchObject({ status: 0, stdout: "{", stderr: "" });
  });

  const inBash = (script, ...words) =>
    spawnSync("bash", ["-c", script, process.execPath, COMMAND, ...words], { encoding: "utf8" });

  test("a slow reader of a pipe that is shared with standard error gets everything", () => {
    const big = file("shared.json", JSON.stringify(garnet({ states: 200 })));
    const { stdout } = inBash('("$0" "$1" solve "$2" --json | cat) 2>&1 | (sleep 1; cat)', big);
    expect([stdout.length > 100_000, JSON.parse(stdout).values.length]).toEqual([true, 200]);
  });

  test("the exit code stands when standard error cannot be written", () => {
    expect(inBash('"$0" "$1" solve missing.json 2>/dev/full').status).toBe(2);
    expect(inBash('"$0" "$1" solve missing.json 2>&-').status).toBe(2);
  });

  test("a page is written whole or not at all, and never over an input", () => {
    const [page, input] = [file("page.html", "old"), file("input.json", readFileSync(EXAMPLE))];
    run(["trace", input, "--html", page, "--max-iterations", "1"]);
    expect(readFileSync(page, "utf8")).toBe("old");
    // With files limited to one block, the write fails partway.
    spawnSync("bash", [
      "-c",
      'trap "" XFSZ; ulimit -f 1; "$@"',
      "-",
      process.execPath,
      COMMAND,
      "trace",
      input,
      "--html",
      page,
    ]);
    expect(readFileSync(page, "utf8")).toBe("old");
    run(["trace", input, "--html", page]);
    expect(readFileSync(page, "utf8")).toMatch(/^<!doctype[^]*<\/html>/);
    expect(readdirSync(file(".")).filter((name) => name.startsWith("page"))).toEqual(["page.html"]);
    expect(run(["solve", input, "--html", input]).stderr).toMatch(/would be overwritten/);
  });

  test("the library reads paths and URLs", () => {
    expect(verify(readModel(pathToFileURL(FOREST[0])), readClaim(FOREST[1])).verdict).toBe("fail");
    expect(() => readModel("missing.json")).toThrow(/no such file/);
  });
});

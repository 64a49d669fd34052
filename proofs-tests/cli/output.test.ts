import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { forest, garnet } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { progressLine } from "../../src/cli/progress.js";
import { FOREST, run, scratch } from "../support/command.js";
import { model } from "../support/models.js";

const file = scratch();
const json = (words, options) => JSON.parse(run([...words, "--json"], options).stdout);

describe("what is written", () => {
  test.each([
    ["solve"],
    ["trace"],
    ["solve", "--json"],
    ["convert", "--to", "lp"],
    ["convert", "--to", "json"],
  ])("%s %s keeps labels as text", (command, ...flags) => {
    const label = "a\x1b[2J\x9b\u202e\nEnd";
    const { stdout } = run([command, "-", ...flags], {
      input: JSON.stringify(model(0.5, [label, label, 1, label])),
    });
    expect(stdout).toContain("\\u001b[2J\\u009b\\u202e");
    expect(stdout).not.toMatch(/[^\n\P{Cc}]|\u202e/u);
  });

  test("tables line up in any script, and big models are summarised", () => {
    const wide = run(["solve", "-"], {
      input: JSON.stringify(model(0, ["状態", "a", 1, "ab"], ["ab", "a", 2, "ab"])),
    }).stdout;
    expect(wide).toContain("\n  状態       1  1        a\n  ab         2  2        a\n");
    const long = run(["solve", "-"], { input: JSON.stringify(garnet({ states: 200 })) }).stdout;
    expect(long.split("\n").length).toBeLessThan(30);
    // No fraction is short enough to read, so their column is left out.
    expect(long).toMatch(/state +value +optimal actions\n[^]*Use --json/);
  });

  test("the LP has integer rows, and is mirrored for rewards", () => {
    const lp = (mdp) =>
      run(["convert", "-", "--to", "lp"], { input: JSON.stringify(mdp) }).stdout.replace(
        /^\\.*\n/gm,
        "",
      );
    expect(lp(model("9/10", [0, 0, "1/7", { 0: "1/3", 1: "2/3" }]))).toBe(
      "Maximize\n total: + v0 + v1\nSubject To\n c0: 49 v0 - 42 v1 <= 10\n c1: 1 v1 <= 0\nBounds\n v0 free\n v1 free\nEnd\n",
    );
    expect(lp(forest())).toMatch(/^Minimize[^]* c5: 25 v2 - 24 v0 >= 50\n/);
  });

  test.runIf(spawnSync("esolver").error === undefined)(
    "QSopt_ex, where installed, returns our values from the LP",
    () => {
      spawnSync("esolver", [
        "-L",
        "-O",
        file("forest.sol"),
        file("forest.lp", run(["convert", FOREST[0], "--to", "lp"]).stdout),
      ]);
      expect(existsSync(file("forest.sol")) && readFileSync(file("forest.sol"), "utf8")).toMatch(
        /v0 = 46656\/625\s+v1 = 48816\/625\s+v2 = 51316\/625/,
      );
    },
  );

  test("the LP for float solvers has short coefficients, and the exact one says when it has not", () => {
    const input = JSON.stringify(model(0.95, [0, 0, Math.PI, { 0: Math.LN2, 1: 1 - Math.LN2 }]));
    const [exact, float] = ["lp", "float-lp"].map((to) =>
      json(["convert", "-", "--to", to], { input }),
    );
    expect(exact.notes.map(({ code }) => code)).toContain("long-coefficients");
    const [, own, other, bound] = float.lp.match(/c0: (\S+) v0 - (\S+) v1 <= (\S+)/).map(Number);
    expect(own).toBeCloseTo(1 - 0.95 * Math.LN2, 15);
    expect(other).toBeCloseTo(0.95 * (1 - Math.LN2), 15);
    expect(bound).toBe(Math.PI);
  });

  test("the notes on an LP follow it, on standard error", () => {
    const input = JSON.stringify(model(0.95, [0, 0, Math.PI, { 0: Math.LN2, 1: 1 - Math.LN2 }]));
    const words = ["convert", "-", "--to", "lp"];
    const { stdout, stderr } = run(words, { input });
    expect(stderr).toMatch(/^Note: /);
    const both = openSync(file("both.txt"), "w");
    run(words, { input, stdio: ["pipe", both, both] });
    closeSync(both);
    expect(readFileSync(file("both.txt"), "utf8")).toBe(stdout + stderr);
    expect(run([...words, "--json"], { input }).stderr).toBe("");
  });

  test("help has examples, and progress is a bar", () => {
    expect(run(["verify", "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Examples:"),
    });
    expect(progressLine({ phase: "lifting digits", done: 1, total: 4 })).toBe(
      `${"█".repeat(6)}${"░".repeat(18)}  25% lifting digits`,
    );
  });
});

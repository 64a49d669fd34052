import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { forest, garnet, LemmaViolation, verify } from "exact-mdp";
import { readClaim, readModel } from "exact-mdp/node";
import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { explainFailure } from "../../src/cli/exit.js";
import { progressLine } from "../../src/cli/progress.js";
import { COMMAND, FOREST, run, scratch } from "../support/command.js";
import { model } from "../support/models.js";

const file = scratch();
const EXAMPLE = "examples/two-states.json";
const json = (words, options) => JSON.parse(run([...words, "--json"], options).stdout);

describe("the JSON documents", () => {
  test("solve", () => {
    const counts = { holds: 2, degenerate: 0 };
    expect(json(["solve", EXAMPLE])).toEqual({
      version: 1,
      states: [1, 2],
      values: ["280/19", "290/19"],
      decimals: ["14.736842105263157895", "15.263157894736842105"],
      policy: ["swap", "swap"],
      optimalActions: [["swap"], ["swap"]],
      method: "primal-dual",
      iterations: 2,
      lemmas: { 2: counts, 3: counts, 4: counts, 5: counts, 6: counts },
      notes: [],
    });
  });

  test("verify", () => {
    expect(json(["verify", ...FOREST])).toEqual({
      version: 1,
      verdict: "fail",
      method: "exact",
      notes: [],
      values: {
        verdict: "fail",
        error: { lower: "26842752/390625", upper: "26842752/390625" },
        worstState: "young",
      },
      policy: {
        verdict: "pass",
        optimal: true,
        loss: { lower: "0", upper: "0" },
        worstState: "young",
        suboptimalStates: [],
      },
      diagnoses: [{ code: "constant-offset", message: expect.stringContaining("68.71744512") }],
    });
  });

  test("trace", () => {
    expect(json(["trace", EXAMPLE]).steps[1]).toEqual({
      v: ["10", "10"],
      J: [[1, "swap"]],
      H: [[1, "swap"]],
      direction: ["9/10", "1"],
      theta: "100/19",
      minimizers: [[2, "swap"]],
      entering: [2, "swap"],
      leaving: null,
      lemmas: { 2: "holds", 3: "holds", 4: "holds", 5: "holds", 6: "holds" },
    });
  });

  test("paper", () => {
    expect(json(["paper", "--discount", "1/2"]).example2[1].theta).toEqual({
      computed: "4/3",
      closedForm: "4/3",
    });
  });
});

describe("exit codes", () => {
  test.each(["solve", "trace"])(
    "the JSON of %s passes check and verify, and is refuted once changed",
    (command) => {
      const input = run([command, FOREST[0], "--json"]).stdout;
      expect(run(["check", FOREST[0], "-"], { input }).status).toBe(0);
      expect(run(["verify", FOREST[0], "-", "--tolerance", "0"], { input }).status).toBe(0);
      const refuted = run(["check", FOREST[0], "-"], {
        input: input.replace("46656/625", "46657/625"),
      });
      expect([refuted.status, refuted.stdout]).toEqual([
        1,
        expect.stringMatching(/^FAIL: .* (state "young"|step \d)/),
      ]);
    },
  );

  test.each(["check", "verify"])(
    "%s reads our own whole numbers exactly under --numbers double",
    (command) => {
      const words = [
        file("large.json", JSON.stringify(model("9/10", [0, 0, 1e22, 0]))),
        "--numbers",
        "double",
      ];
      expect(
        run([command, ...words, "-"], { input: run(["solve", ...words, "--json"]).stdout }).status,
      ).toBe(0);
    },
  );

  test("a limit or an open verdict is 3", () => {
    expect(run(["solve", EXAMPLE, "--max-iterations", "1", "--json"])).toMatchObject({
      status: 3,
      stdout: "",
    });
    const input = '["280000019/19000000", "290/19"]';
    expect(run(["verify", EXAMPLE, "-", "--method", "bounds"], { input }).status).toBe(3);
  });

  test.each([
    [[], /Usage/],
    [["solve"], /model/],
    [["solve", "missing.json"], /missing\.json: there is no such file/],
    [["solve", "examples"], /folder/],
    [["solve", EXAMPLE, "--discount", "1"], /discount is 1/],
    [["solve", EXAMPLE, "--method", "x"], /primal-dual/],
    [["solve", EXAMPLE, "--minimize", "--maximize"], /cannot be used with/],
    [["verify", "-", "-"], /only one file/],
    [["verify", EXAMPLE, FOREST[1]], /claim\.json: the values: there is no state "young"/],
    [["check", EXAMPLE, EXAMPLE], /no values and no steps/],
    [["trace", FOREST[0], "--start", "zero"], /--start auto/],
    [["convert", EXAMPLE], /--to/],
    [["paper", "--discount", "2"], /\[0, 1\)/],
    [["solve", EXAMPLE, "--html", "no/such/page.html"], /no such file/],
  ])("%j is 2, with a message and no stack trace", (words, message) => {
    const { status, stdout, stderr } = run(words);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("a failed self-check is 70, with what reproduces it", () => {
    const { code, text } = explainFailure(new LemmaViolation("4", 7, "y is wrong"), [
      "solve",
      "my model.json",
    ]);
    expect([code, text]).toEqual([
      70,
      expect.stringMatching(/exact-mdp solve "my model\.json"[^]*step 7 breaks Lemma 4/),
    ]);
    expect(explainFailure(new RangeError("Maximum BigInt size exceeded"), []).code).toBe(3);
  });
});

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
    expect([long.split("\n").length < 30, /\d…\d+ \(\d+\/\d+ digits\)/.test(long)]).toEqual([
      true,
      true,
    ]);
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

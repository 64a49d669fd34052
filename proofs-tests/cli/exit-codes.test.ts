import { LemmaViolation } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { explainFailure } from "../../src/cli/exit.js";
import { FOREST, run, scratch } from "../support/command.js";
import { model } from "../support/models.js";

const file = scratch();
const EXAMPLE = "examples/two-states.json";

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
        expect.stringMatching(/^FAIL: [^]*(state\s+"young"|step \d)/),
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
    [["solve", EXAMPLE, "--discount", "1"], /state 1 has a gain of 1\.5.*--average.*--horizon/],
    [["trace", EXAMPLE, "--discount", "1"], /below 1/],
    [["solve", EXAMPLE, "--average", "--method", "primal-dual"], /below 1/],
    [["solve", EXAMPLE, "--method", "x"], /primal-dual/],
    [["solve", EXAMPLE, "--minimize", "--maximize"], /cannot be used with/],
    [["verify", "-", "-"], /only one file/],
    [["verify", EXAMPLE, FOREST[1]], /claim\.json: the values: there is no state "young"/],
    [["check", EXAMPLE, EXAMPLE], /no values and no steps/],
    [["trace", FOREST[0], "--start", "zero"], /--start auto/],
    [["convert", EXAMPLE], /--to/],
    [["paper", "--discount", "2"], /discount is 2/],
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

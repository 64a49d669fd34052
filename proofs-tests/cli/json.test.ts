import { describe, expect, test } from "vitest";
import { FOREST, run } from "../support/command.js";

const EXAMPLE = "examples/two-states.json";
const json = (words, options) => JSON.parse(run([...words, "--json"], options).stdout);

describe("the JSON documents", () => {
  test("solve", () => {
    const counts = { holds: 2, degenerate: 0, applied: 2 };
    expect(json(["solve", EXAMPLE])).toEqual({
      version: 1,
      states: [1, 2],
      values: ["280/19", "290/19"],
      decimals: ["14.736842105263157895", "15.263157894736842105"],
      policy: ["swap", "swap"],
      optimalActions: [["swap"], ["swap"]],
      criterion: "discounted",
      method: "primal-dual",
      iterations: 2,
      lemmas: { 2: counts, 3: counts, 4: counts, 5: counts, 6: { ...counts, applied: 0 } },
      notes: [],
    });
  });

  test("verify", () => {
    expect(json(["verify", ...FOREST])).toEqual({
      version: 1,
      verdict: "fail",
      criterion: "discounted",
      method: "exact",
      notes: [],
      values: {
        verdict: "fail",
        error: { lower: "26842752/390625", upper: "26842752/390625" },
        worstState: "young",
        residual: { lower: "26842752/9765625", upper: "26842752/9765625" },
        residualState: "young",
      },
      policy: {
        verdict: "pass",
        optimal: true,
        loss: { lower: "0", upper: "0" },
        worstState: "young",
        suboptimalStates: [],
        corrections: [],
      },
      diagnoses: [
        ["stopped-early", "4 sweeps"],
        ["constant-offset", "68.71744512"],
      ].map(([code, words]) => ({
        code,
        message: expect.stringContaining(words),
        observed: expect.stringContaining(words),
        guess: expect.any(String),
        advice: expect.any(String),
      })),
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

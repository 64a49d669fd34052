// Each test spoils a true step in one place, and sees one particular assertion refuse it.
import { describe, expect, test } from "vitest";
import { LemmaViolation } from "../../src/paper/lemmas/assertion.js";
import { checkStep } from "../../src/paper/lemmas/index.js";
import {
  checkFirst,
  checkLast,
  checkPosition,
  checkSteps4And5,
  checkSuccession,
} from "../../src/paper/lemmas/invariants.js";
import { checkLemma1 } from "../../src/paper/lemmas/lemma-1.js";
import { checkLemma2 } from "../../src/paper/lemmas/lemma-2.js";
import { checkLemma3 } from "../../src/paper/lemmas/lemma-3.js";
import { checkLemma4 } from "../../src/paper/lemmas/lemma-4.js";
import { checkLemma5 } from "../../src/paper/lemmas/lemma-5.js";
import { checkLemma6 } from "../../src/paper/lemmas/lemma-6.js";
import { example, F, free, swap, three, tie, TINY, twins } from "./small-programs.js";

/** Step `number` and the one before it, with some fields replaced, as the arguments of a check. */
function spoilt({ arithmetic, steps }, number, changes = {}, changesBefore = {}) {
  const changed = (step, replaced) => {
    if (!step) return undefined;
    const result = { ...step, ...replaced, theta: F(replaced.theta ?? step.theta) };
    for (const name of ["v", "direction", "nextV", "y", "h", "nextDirection"])
      result[name] = result[name].map(F);
    if (!replaced.nextV) result.nextV = arithmetic.move(result.v, result.theta, result.direction);
    return result;
  };
  const all = steps();
  return [arithmetic, changed(all[number - 1], changes), changed(all[number - 2], changesBefore)];
}

function refusals(lemma, check, cases) {
  test.each(cases)("refuses when %s", (detail, model, iteration, ...changes) => {
    expect(() => check(...spoilt(model, iteration))).not.toThrow();
    const attempt = () => check(...spoilt(model, iteration, ...changes));
    expect(attempt).toThrow(LemmaViolation);
    expect(attempt).toThrow(
      expect.objectContaining({ lemma, iteration, detail: expect.stringContaining(detail) }),
    );
  });
}

test.each([
  [checkPosition, swap, 2, { v: [2, 9] }, "At pair 2, the slack is -0.5, and should be at least 0"],
  [checkPosition, swap, 2, { J: [] }, "At pair 0, the slack is 0, and should be above 0"],
  [checkPosition, swap, 2, { J: [0, 1] }, "At pair 1, the slack is 1, and should be 0"],
  [checkPosition, swap, 3, { J: [1] }, "At pair 0, the slack is 0, and should be above 0"],
  [checkPosition, swap, 2, { H: [0, 2] }, "At pair 2, the slack is 3, and should be 0"],
  [checkSteps4And5, swap, 2, { nextV: [4, 7] }, "At state 1, the next v is 7, and should be 6"],
  [
    checkSteps4And5,
    swap,
    2,
    { theta: 7 },
    "At pair 1, which has the least ratio, θ is 7, and should be 4",
  ],
  [
    checkSteps4And5,
    swap,
    2,
    { theta: 3 },
    "At pair 1, which has the least ratio, θ is 3, and should be 4",
  ],
  [
    checkSteps4And5,
    tie,
    1,
    { minimizers: [0] },
    "At pair 1, the ratio is 10, and should be above 10",
  ],
  [checkSteps4And5, swap, 2, { entering: 2 }, "At pair 2, the ratio is 6, and should be 4"],
  [checkSteps4And5, swap, 2, { entering: 0 }, "At pair 0, the rate is 0, and should be above 0"],
  [checkSteps4And5, swap, 2, { leaving: null }, "At state 0 it has none, and should have pair 0"],
  [checkSuccession, swap, 3, { v: [4, 7] }, "At state 1, v is 7, and should be 6"],
  [checkSuccession, swap, 3, { H: [0, null] }, "At state 0 it has pair 0, and should have pair 1"],
  [
    checkLemma1,
    swap,
    2,
    { nextDirection: [1, 1] },
    "Here, the next sum is 2, and should be below 1.5",
  ],
  [
    checkLemma2,
    swap,
    3,
    { direction: [1, 1] },
    "At pair 0, the rate is 0.5, and should be below 0",
  ],
  [
    checkLemma2,
    swap,
    3,
    { H: [null, null], direction: [-1, 1] },
    "It has 2, among them pair 0 and pair 1, and should have at most 1",
  ],
  [
    checkLemma3,
    swap,
    2,
    { direction: [2, 1] },
    "At state 0, the direction is 2, and should be at most 1",
  ],
  [checkLemma3, swap, 2, { theta: 0 }, "At pair 1, θ is 0, and should be above 0"],
  [checkLemma4, swap, 2, { y: [1, 2] }, "Here, the first sum is 1.5, and should be 2"],
  [checkLemma4, swap, 2, { y: [2, "3/2"] }, "At state 0, Bᵀy is 2, and should be 1"],
  [checkLemma5, swap, 2, { h: [1, 2] }, "At state 1, h is 2, and should be below 1"],
  [checkLemma5, swap, 2, { h: [2, 0] }, "At state 0, B h is 2, and should be 1"],
  [checkLemma6, swap, 2, { h: [0, 0] }, "At pair 1, g is 0, and should be above 0"],
  [
    checkLemma6,
    swap,
    1,
    { nextDirection: [2, 1] },
    "At state 0, the next direction is 2, and should be below 1",
  ],
  [
    checkLemma6,
    swap,
    2,
    { nextDirection: [1, 1] },
    "At pair 0, the rate is 0.5, and should be below 0",
  ],
])("violation %# gives its place and both numbers", (check, model, iteration, changes, ending) => {
  const thrown = () => check(...spoilt(model, iteration, changes));
  expect(thrown).toThrow(new RegExp(`^step ${iteration} breaks .*\\. ${ending}$`));
});

test("a violation's message gives its step, if that is known, and its lemma", () => {
  expect(new LemmaViolation("invariants", 2, "why")).toMatchObject({
    name: "LemmaViolation",
    message: "step 2 breaks an invariant: why",
  });
  expect(new LemmaViolation("5", NaN, "why").message).toBe("a step breaks Lemma 5: why");
});

test("a run begins with H empty, and ends with a pair in every state", () => {
  expect(() => checkFirst(...spoilt(swap, 1))).not.toThrow();
  expect(() => checkFirst(...spoilt(swap, 2))).toThrow(
    /not empty at the start. At state 0 it has pair 0/,
  );
  const [arithmetic, last, before] = spoilt(swap, 3);
  expect(() => checkLast(arithmetic, last)).not.toThrow();
  expect(() => checkLast(arithmetic, last, [F(4), F(8)])).not.toThrow();
  expect(() => checkLast(arithmetic, last, [F(4), F(9)])).toThrow(
    /At state 1, .* is 9, and should be 8$/,
  );
  expect(() => checkLast(arithmetic, before)).toThrow(/still outside G: state 1$/);
  expect(() => checkLast(...spoilt(three, 1))).toThrow(/still outside G: state 0$/);
});

describe("the invariants", () => {
  refusals("invariants", checkPosition, [
    ["v is not feasible", swap, 2, { v: [2, 9] }],
    ["v is not feasible", swap, 3, { v: [4, F(6).sub(TINY)] }],
    ["J is not the set of tight pairs", swap, 2, { J: [] }],
    ["J is not the set of tight pairs", swap, 3, { J: [0, 2] }],
    ["J is not the set of tight pairs", swap, 3, { J: [0] }],
    ["J is not the set of tight pairs", swap, 3, { v: [4, F(6).add(TINY)] }],
    ["a pair of H is not in J", swap, 2, { H: [0, 2] }],
  ]);
  refusals("invariants", checkSteps4And5, [
    ["the move does not end at", swap, 2, { nextV: [4, F(6).add(TINY)] }],
    ["θ is longer", swap, 2, { theta: F(4).add(TINY) }],
    ["the move does not end at", swap, 2, { nextV: [4] }],
    ["θ is longer", swap, 1, { theta: 4 }],
    ["θ is shorter", swap, 2, { theta: F(4).sub(TINY) }],
    ["θ is shorter", swap, 3, { theta: -1 }],
    ["the minimisers are not", tie, 1, { minimizers: [0] }],
    ["the minimisers are not", swap, 2, { minimizers: [0, 1] }],
    ["the entering pair does not attain θ", swap, 2, { entering: 2 }],
    ["the leaving pair is not", swap, 2, { leaving: null }],
    ["the leaving pair is not", swap, 3, { leaving: 1 }],
  ]);
  refusals("invariants", checkSuccession, [
    ["v is not the last v plus", swap, 3, { v: [4, F(6).add(TINY)] }],
    ["v is not the last v plus", swap, 3, {}, { theta: 3 }],
    ["H is not the last H", swap, 3, { H: [0, null] }],
    ["H is not the last H", swap, 3, { H: [1, 2] }],
  ]);
});

describe("Lemma 1", () => {
  refusals("1", checkLemma1, [
    ["does not fall", example, 2, { nextDirection: ["9/10", 1] }],
    ["does not fall", example, 2, { nextDirection: [1, 1] }],
  ]);
});

describe("Lemma 2", () => {
  refusals("2", checkLemma2, [
    ["two pairs outside H", swap, 3, { J: [0, 1, 2] }],
    ["two pairs outside H", swap, 3, { H: [null, null], direction: [-1, 1] }],
    ["rate is not negative", swap, 3, { direction: ["1/2", 1] }],
    ["rate is not negative", swap, 3, { direction: [1, 1] }],
    ["although there was no tie", tie, 2, {}, { minimizers: [0] }],
  ]);

  test("it is not promised at the start, after a tie, or after a step where it was false", () => {
    expect(checkLemma2(...spoilt(free, 1))).toBe("degenerate");
    expect(checkLemma2(...spoilt(tie, 2))).toBe("degenerate");
    expect(checkLemma2(...spoilt(twins, 3))).toBe("degenerate");
  });
});

describe("Lemma 3", () => {
  refusals("3", checkLemma3, [
    ["not between 0 and 1", example, 2, { direction: ["9/10", F(1).add(TINY)] }],
    ["not between 0 and 1", example, 2, { direction: [TINY.neg(), 1] }],
    ["a rate on J is positive although Lemma 2 holds", example, 2, { direction: [1, 1] }],
    ["does not solve Step 3", example, 2, { direction: [F("9/10").sub(TINY), 1] }],
    ["does not solve Step 3", example, 2, { direction: ["9/20", "1/2"] }],
    ["θ is not positive exactly when", example, 2, { theta: 0 }],
    ["θ is not positive exactly when", tie, 2, { theta: TINY }],
  ]);
});

describe("Lemma 4", () => {
  refusals("4", checkLemma4, [
    ["a multiplier y is not positive", example, 2, { y: [0, "19/10"] }],
    ["not the sum of y outside G", example, 2, { y: [1, 2] }],
    ["not the sum of y outside G", example, 2, { direction: [1, 1] }],
    ["y does not solve Bᵀy = 1", example, 2, { y: [F(1).add(TINY), "19/10"] }],
    ["y does not solve Bᵀy = 1", three, 2, { y: ["5/4", 1, "5/4"] }],
    ["y does not solve Bᵀy = 1", three, 2, { y: [1, 2, "3/2"] }],
  ]);
});

describe("Lemma 5", () => {
  refusals("5", checkLemma5, [
    ["an entry of h is negative", example, 2, { h: [TINY.neg(), 1] }],
    ["not greatest at the entering state alone", example, 2, { h: [1, 1] }],
    ["h does not solve B h = e_k", example, 2, { h: [F("9/10").add(TINY), 1] }],
    ["h does not solve B h = e_k", example, 2, { h: ["9/5", 2] }],
  ]);
});

describe("Lemma 6", () => {
  refusals("6", checkLemma6, [
    ["is not positive", example, 2, { h: [1, "9/10"] }],
    ["not below 1 at k", example, 1, { nextDirection: [1, 1] }],
    ["the leaving pair's rate is not negative", swap, 2, { nextDirection: ["1/2", 1] }],
    ["the next direction does not solve Step 3", swap, 2, { nextDirection: [TINY, 1] }],
  ]);
});

describe("the checks together", () => {
  test.each([
    ["invariants", swap, 1, { v: [-1, -1], theta: 3, J: [2] }],
    ["invariants", swap, 2, { theta: 3 }],
    ["invariants", swap, 2, {}, { theta: 1 }],
    ["1", swap, 2, { nextDirection: [1, 1] }],
    ["2", tie, 2, {}, { minimizers: [0] }],
    ["3", swap, 2, { direction: [1, 1] }],
    ["4", swap, 2, { y: [1, 1] }],
    ["5", swap, 2, { h: [1, 1] }],
    ["6", swap, 2, { nextDirection: ["1/4", 1] }],
  ])("run the check of %s", (lemma, ...spoiling) => {
    expect(() => checkStep(...spoilt(...spoiling))).toThrow(expect.objectContaining({ lemma }));
  });

  test.each([
    ["no tie", swap, ["", "", ""]],
    ["a tie that blocks the next move", tie, ["", "234"]],
    ["a tie that blocks nothing", twins, ["", "2", "2"]],
    ["costs of 0", free, ["234", "234", "234"]],
  ])("record the lemmas that are degenerate after %s", (_, model, degenerate) => {
    const outcomes = (lemmas) =>
      Object.fromEntries([..."23456"].map((k) => [k, lemmas.includes(k) ? "degenerate" : "holds"]));
    expect(model.steps().map(({ lemmas }) => lemmas)).toEqual(degenerate.map(outcomes));
  });
});

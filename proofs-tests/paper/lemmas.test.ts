// Each test corrupts a real step, and sees one particular assertion refuse it.
import {
  checkLemmas,
  InputError,
  LemmaViolation,
  primalDual,
  toFraction as F,
  twoStateExample,
} from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";
import { checkStep } from "../../src/paper/lemmas/index.js";
import { checkPoint, checkRatioTest, checkSuccession } from "../../src/paper/lemmas/invariants.js";
import { checkLemma1 } from "../../src/paper/lemmas/lemma-1.js";
import { checkLemma2 } from "../../src/paper/lemmas/lemma-2.js";
import { checkLemma3 } from "../../src/paper/lemmas/lemma-3.js";
import { checkLemma4 } from "../../src/paper/lemmas/lemma-4.js";
import { checkLemma5 } from "../../src/paper/lemmas/lemma-5.js";
import { checkLemma6 } from "../../src/paper/lemmas/lemma-6.js";
import { programOf } from "../../src/paper/program.js";
import {
  readMove,
  stepFields,
  withWitnesses,
} from "../../src/criteria/discounted/paper/read-step.js";
import { exchangeModel, model, raggedMdp, tieModel } from "../support/models.js";

/** Step `number` of a model with some fields replaced, as the arguments of a check. */
function corrupt(mdp, number, changes, changesBefore = {}) {
  const program = programOf(modelOf(mdp));
  const steps = [...primalDual(mdp)];
  const read = (k, replaced) => {
    const fields = stepFields({ ...steps[k - 1], ...replaced });
    return withWitnesses(program, readMove(program, fields, k), fields);
  };
  return [program, read(number, changes), number > 1 ? read(number - 1, changesBefore) : undefined];
}

function refusals(lemma, check, cases) {
  test.each(cases)("refuses when %s", (detail, mdp, number, changes, changesBefore) => {
    expect(() => check(...corrupt(mdp, number, {}))).not.toThrow();
    const attempt = () => check(...corrupt(mdp, number, changes, changesBefore));
    expect(attempt).toThrow(LemmaViolation);
    expect(attempt).toThrow(
      expect.objectContaining({
        lemma,
        iteration: number,
        detail: expect.stringContaining(detail),
      }),
    );
  });
}

const example = twoStateExample();
// The steps of exchangeModel have v = (0, 0), (2, 2), (4, 6) and v̂ = (1, 1), (1/2, 1), (0, 1).
const swap = exchangeModel;
// State 1 joins G first here, and the others follow one at a time.
const three = model("1/2", [0, 0, 5, 1], [1, 0, 1, 2], [2, 0, 9, 0]);

describe("the invariants", () => {
  refusals("invariants", checkPoint, [
    ["v is not feasible", swap, 2, { v: [2, 9] }],
    ["J is not the set of tight pairs", swap, 2, { J: [] }],
    [
      "J is not the set of tight pairs",
      swap,
      3,
      {
        J: [
          [0, 0],
          [1, 0],
        ],
      },
    ],
    ["J is not the set of tight pairs", swap, 3, { J: [[0, 0]] }],
    [
      "a pair of H is not in J",
      swap,
      2,
      {
        H: [
          [0, 0],
          [1, 0],
        ],
      },
    ],
  ]);
  refusals("invariants", checkRatioTest, [
    ["θ is longer", swap, 2, { theta: F(4).add(F("1e-40")) }],
    ["θ is shorter", swap, 2, { theta: F(4).sub(F("1e-40")) }],
    ["the minimisers are not", tieModel, 1, { minimizers: [[0, 0]] }],
    ["the entering pair does not attain θ", swap, 2, { entering: [1, 0] }],
    ["the leaving pair is not", swap, 2, { leaving: null }],
    ["the leaving pair is not", swap, 3, { leaving: [0, 1] }],
  ]);
  refusals("invariants", checkSuccession, [
    ["v is not the last v plus", swap, 3, { v: [4, 5] }],
    ["v is not the last v plus", swap, 3, { v: [1, "3/2"] }],
    ["H is not the last H", swap, 3, { H: [[0, 0]] }],
    ["J is not the last minimisers", swap, 3, { J: [[0, 1]] }],
    ["J is not the last minimisers", swap, 3, { J: [[0, 0]] }],
  ]);
});

describe("Lemma 1", () => {
  refusals("1", (_, step) => checkLemma1(step), [
    ["does not fall", example, 2, { nextDirection: ["9/10", 1] }],
    ["does not fall", example, 2, { nextDirection: [1, 1] }],
  ]);
});

describe("Lemma 2", () => {
  refusals("2", checkLemma2, [
    [
      "two pairs outside H",
      swap,
      3,
      {
        J: [
          [0, 0],
          [0, 1],
          [1, 0],
        ],
      },
    ],
    ["two pairs outside H", swap, 3, { H: [], direction: [-1, 1] }],
    ["rate is not negative", swap, 3, { direction: ["1/2", 1] }],
    ["rate is not negative", swap, 3, { direction: [1, 1] }],
    ["although there was no tie", tieModel, 2, {}, { minimizers: [[0, 0]] }],
  ]);

  test("it is not promised after a tie, or after a step where it was false", () => {
    expect(checkLemma2(...corrupt(tieModel, 2, {}))).toBe("degenerate");
    expect(checkLemma2(...corrupt(swap, 3, { direction: [1, 1] }, { H: [] }))).toBe("degenerate");
  });
});

describe("Lemma 3", () => {
  refusals("3", checkLemma3, [
    ["not between 0 and 1", example, 2, { direction: ["9/10", "11/10"] }],
    ["not between 0 and 1", example, 2, { direction: ["-1/10", 1] }],
    ["a rate on J is positive although Lemma 2 holds", example, 2, { direction: [1, 1] }],
    ["does not solve Step 3", example, 2, { direction: ["8/10", 1] }],
    ["does not solve Step 3", example, 2, { direction: ["9/20", "1/2"] }],
    ["θ is not positive exactly when", example, 2, { theta: 0 }],
    ["θ is not positive exactly when", tieModel, 2, { theta: 1 }],
  ]);
});

describe("Lemma 4", () => {
  refusals("4", checkLemma4, [
    ["a multiplier y is not positive", example, 2, { y: [0, "19/10"] }],
    ["not the sum of y outside G", example, 2, { y: [1, 2] }],
    ["not the sum of y outside G", example, 2, { direction: [1, 1] }],
    ["y does not solve", example, 2, { y: [2, "19/10"] }],
    ["y does not solve", three, 2, { y: ["5/4", 1, "5/4"] }],
  ]);
});

describe("Lemma 5", () => {
  refusals("5", checkLemma5, [
    ["an entry of h is negative", example, 2, { h: ["-1e-40", 1] }],
    ["not greatest at the entering state alone", example, 2, { h: [1, 1] }],
    ["h does not solve", example, 2, { h: ["1/2", 1] }],
    ["h does not solve", example, 2, { h: ["9/5", 2] }],
  ]);
});

describe("Lemma 6", () => {
  refusals("6", checkLemma6, [
    ["is not positive", example, 2, { h: [1, "9/10"] }],
    ["not below 1 at k", example, 1, { nextDirection: [1, 1] }],
    ["the leaving pair's rate is not negative", swap, 2, { nextDirection: ["1/2", 1] }],
    ["the next direction does not solve Step 3", swap, 2, { nextDirection: ["1/4", 1] }],
  ]);
});

describe("the checks together", () => {
  test.each([
    ["invariants", swap, 1, { v: [-1, -1], theta: 3, J: [[1, 0]] }],
    ["invariants", swap, 2, { theta: 3 }],
    ["invariants", swap, 2, {}, { theta: 1 }],
    ["1", swap, 2, { nextDirection: [1, 1] }],
    ["2", tieModel, 2, {}, { minimizers: [[0, 0]] }],
    ["3", swap, 2, { direction: [1, 1] }],
    ["4", swap, 2, { y: [1, 1] }],
    ["5", swap, 2, { h: [1, 1] }],
    ["6", swap, 2, { nextDirection: ["1/4", 1] }],
  ])("run the check of %s", (lemma, ...corruption) => {
    expect(() => checkStep(...corrupt(...corruption))).toThrow(expect.objectContaining({ lemma }));
  });

  test("checkLemmas repeats the recorded outcomes, with the witnesses or without", () => {
    fc.assert(
      fc.property(raggedMdp, (mdp) => {
        [...primalDual(mdp)].forEach((step, k, steps) => {
          const bare = {
            ...step,
            y: undefined,
            h: undefined,
            nextDirection: undefined,
            lemmas: undefined,
          };
          expect(checkLemmas(mdp, step, steps[k - 1])).toEqual(step.lemmas);
          expect(checkLemmas(mdp, bare)).toEqual(step.lemmas);
        });
      }),
    );
  });

  test("a tie is degenerate for Lemmas 2 to 4 alone, and recording otherwise is false", () => {
    const [first, second] = primalDual(tieModel);
    expect(Object.values(first.lemmas)).toEqual(Array(5).fill("holds"));
    expect(second.lemmas).toEqual({
      2: "degenerate",
      3: "degenerate",
      4: "degenerate",
      5: "holds",
      6: "holds",
    });
    expect(() => checkLemmas(tieModel, { ...second, lemmas: first.lemmas })).toThrow(
      /step 2 breaks Lemma 2: the outcome is "degenerate"/,
    );
  });

  test("a step without a number takes the one after its predecessor's", () => {
    const [first, second, third] = [...primalDual(swap)].map((step) => ({
      ...step,
      iteration: undefined,
    }));
    expect(() => checkLemmas(swap, { ...second, theta: 3 }, first)).toThrow(/^step 2 /);
    expect(() => checkLemmas(swap, third, { ...second, iteration: 2, entering: [0, 9] })).toThrow(
      /^step 2 /,
    );
  });

  test("a pair that the model lacks is false, and a step of the wrong shape is bad input", () => {
    const [step] = primalDual(example);
    expect(() => checkLemmas(example, { ...step, entering: [0, 9] })).toThrow(LemmaViolation);
    expect(() =>
      checkLemmas(example, {
        ...step,
        H: [
          [0, 0],
          [0, 1],
        ],
      }),
    ).toThrow(/two pairs of one state/);
    expect(() => checkLemmas(example, { ...step, v: [0] })).toThrow(InputError);
    expect(() => checkLemmas(example, { ...step, J: [0] })).toThrow(InputError);
  });
});

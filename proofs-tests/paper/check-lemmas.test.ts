// The public checkLemmas, on steps as users hold them. lemmas.test.ts has each assertion.
import { checkLemmas, InputError, LemmaViolation, primalDual, twoStateExample } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exchangeModel as swap, model, raggedMdp, tieModel } from "../support/models.js";

const example = twoStateExample();

describe("checkLemmas", () => {
  test("it repeats the recorded outcomes, with the witnesses or without", () => {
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

  test.each(["plain", "fast"])(
    "a violation in the %s arithmetic has the model's labels, and numbers that differ",
    (arithmetic) => {
      const others =
        arithmetic === "plain" ? [] : [..."wxyz"].map((state) => [state, "rest", 90, state]);
      const mdp = model("9/10", ["a", "go", 1, "b"], ["b", "go", 2, "a"], ...others);
      const [, step] = primalDual(mdp);
      expect(() => checkLemmas(mdp, { ...step, theta: "5.263157894736843" })).toThrow(
        'At the pair ("b", "go"), which has the least ratio, θ is 5.263157894736843, and should be 100/19',
      );
      expect(() => checkLemmas(mdp, { ...step, J: [...step.J, ...step.J] })).toThrow(
        'J has the pair ("a", "go") twice',
      );
    },
  );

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

  test("a step whose number cannot be known is not given a false one", () => {
    const [first, second, third] = [...primalDual(swap)].map((step) => ({
      ...step,
      iteration: undefined,
    }));
    const unnumbered = expect.objectContaining({
      iteration: NaN,
      message: expect.stringMatching(/^a step breaks/),
    });
    expect(() => checkLemmas(swap, { ...third, theta: 3 })).toThrow(unnumbered);
    expect(() => checkLemmas(swap, { ...third, theta: 3 }, second)).toThrow(unnumbered);
    expect(() => checkLemmas(swap, { ...first, theta: 3 })).toThrow(/^step 1 /);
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

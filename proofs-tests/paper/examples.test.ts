import { primalDual, toFraction as F, twoStateExample } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FORMULAS, paperExamples, symbolicExamples } from "../../src/paper-api/examples.js";
import { agrees } from "../../src/paper/3.2-examples.js";
import { FRACTIONS } from "../../src/paper/field.js";
import { anyDiscount } from "../support/models.js";
import { texts } from "../support/reference.js";

test("Example 2 takes two iterations at any discount, with θ = 1/(1 − γ) and then 1/(1 − γ²)", () => {
  fc.assert(
    fc.property(anyDiscount, (discount) => {
      const [gamma, one] = [F(discount), F(1)];
      const steps = [...primalDual(twoStateExample({ discount }))];
      expect(texts(steps.map(({ theta }) => theta))).toEqual(
        texts([one.sub(gamma), one.sub(gamma.mul(gamma))].map((x) => x.inverse())),
      );
      expect(steps.map(({ direction }) => texts(direction))).toEqual([
        ["1", "1"],
        [gamma.toFraction(), "1"],
      ]);
    }),
    { examples: [["0"], ["9/10"], [`0.${"9".repeat(20)}`]] },
  );
});

test("Example 1's iterates and errors equal the closed forms at any discount", () => {
  fc.assert(
    fc.property(anyDiscount, (discount) => agrees(FRACTIONS, paperExamples(discount, 8))),
    { examples: [["0"]] },
  );
});

test("the comparison can fail", () => {
  const examples = paperExamples("9/10", 4);
  expect(examples.example1.map(({ v }) => texts(v.computed))).toEqual([
    ["1", "0"],
    ["1", "29/10"],
    ["361/100", "29/10"],
    ["361/100", "5249/1000"],
  ]);
  examples.example1[3].v.closedForm[1] = F(5);
  expect(agrees(FRACTIONS, examples)).toBe(false);
});

test("the same algorithm runs on formulas in γ, and ends at ((1 + 2γ), (2 + γ))/(1 − γ²)", () => {
  expect(symbolicExamples(4).optimum.computed).toEqual([
    { numerator: [1n, 2n], denominator: [1n, 0n, -1n] },
    { numerator: [2n, 1n], denominator: [1n, 0n, -1n] },
  ]);
});

test("formulas are compared only if their order is the same at every discount", () => {
  const gamma = { numerator: [0n, 1n], denominator: [1n] };
  expect(FORMULAS.compare(gamma, FORMULAS.one)).toBe(-1);
  expect(() => FORMULAS.compare(FORMULAS.add(gamma, gamma), FORMULAS.one)).toThrow(/depends on/);
});

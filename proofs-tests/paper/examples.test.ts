import { primalDual, toFraction as F, twoStateExample } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { agrees, paperExamples } from "../../src/paper/examples/at-one-discount.js";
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
    fc.property(anyDiscount, (discount) => agrees(paperExamples(discount, 8))),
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
  expect(agrees(examples)).toBe(false);
});

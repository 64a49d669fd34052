import {
  createMdp,
  foldedLadder,
  iterationBounds,
  primalDual,
  solve,
  toFraction as F,
} from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { largest, texts } from "../support/reference.js";

const discounts = fc
  .tuple(fc.integer({ min: 1, max: 1000 }), fc.integer({ min: 1, max: 1000 }))
  .map(([a, b]) => `${a}/${a + b}`);

test("the folded ladder takes 2^k + 2k + 1 iterations at any discount", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 7 }), discounts, (levels, discount) => {
      const { iterations } = solve(foldedLadder({ levels, discount }), { method: "primal-dual" });
      expect(iterations).toBe(2 ** levels + 2 * levels + 1);
    }),
    { numRuns: 60, examples: ["1/2", "1/3", "2/3"].map((discount) => [6, discount]) },
  );
});

test("each step's v is the optimum when any state may retire at the cost of the largest value", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), discounts, (levels, discount) => {
      const json = foldedLadder({ levels, discount }).toJSON();
      let level = F(0);
      for (const { v, theta } of primalDual(createMdp(json))) {
        const retire = json.states.map((state) => ({
          state,
          action: 2,
          cost: level,
          next: {},
          stop: 1,
        }));
        const retirement = createMdp({
          ...json,
          actions: 3,
          choices: [...json.choices, ...retire],
        });
        expect(texts([...v, largest(v)])).toEqual(
          texts([...solve(retirement, { method: "accelerated" }).values, level]),
        );
        level = level.add(theta);
      }
    }),
    { numRuns: 12 },
  );
});

test("at 17 levels that count is past the bound that Section 4 asks about", () => {
  expect(iterationBounds(foldedLadder({ levels: 17 })).conjectured).toBeLessThan(2 ** 17 - 1);
});

test("auto changes route on a long run, and says so", () => {
  expect(solve(foldedLadder({ levels: 30 }))).toMatchObject({
    method: "accelerated",
    notes: [{ code: "method-changed" }],
  });
  expect(solve(foldedLadder({ levels: 5 }))).toMatchObject({ method: "primal-dual", notes: [] });
});

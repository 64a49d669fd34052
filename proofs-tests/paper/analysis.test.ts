import {
  evaluatePolicy,
  firstPassageProblem,
  garnet,
  iterationBounds,
  primalDual,
  toFraction as F,
  twoStateExample,
} from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { anyMdp, model } from "../support/models.js";
import { backup, plain, texts } from "../support/reference.js";

test("each exchange is a single-switch policy improvement on the first-passage problem", () => {
  let exchanges = 0;
  fc.assert(
    fc.property(anyMdp(), (mdp) => {
      for (const { H, direction, nextDirection, entering, leaving } of primalDual(mdp)) {
        if (!leaving) continue;
        exchanges++;
        const G = H.map(([state]) => state);
        const problem = firstPassageProblem(mdp, G);
        const k = G.indexOf(entering[0]);
        const policy = H.map(([, action]) => action);
        const [before, after] = [policy, policy.with(k, entering[1])].map((each) =>
          evaluatePolicy(problem, each),
        );
        expect([before, after].map(texts)).toEqual(
          [direction, nextDirection].map((d) => texts(G.map((i) => d[i]))),
        );
        const switched = plain(problem)[k].find(({ action }) => action === entering[1]);
        expect(backup(problem, switched, before).lt(before[k])).toBe(true);
        expect(after.every((x, i) => x.lte(before[i])) && after[k].lt(before[k])).toBe(true);
      }
    }),
    { numRuns: 200 },
  );
  expect(exchanges).toBeGreaterThan(50);
});

test("moves within G are free, and leaving it costs γ and stops", () => {
  expect(firstPassageProblem(twoStateExample(), [0]).toJSON().choices).toEqual([
    { state: 0, action: 0, cost: "9/10", next: {}, stop: "1" },
    { state: 0, action: 1, cost: "0", next: { 0: "1" } },
  ]);
  expect(() => firstPassageProblem(twoStateExample(), [2])).toThrow(/no state 2/);
});

test("the bounds are the paper's formulas", () => {
  const bounds = iterationBounds(garnet({ states: 3, actions: 2, discount: F("1/2") }));
  expect(bounds.enumeration).toBe(2n + 4n + 8n);
  expect(bounds.policyIteration).toBeCloseTo(9 * (1 + 4 * Math.LN2), 10);
  expect(bounds.conjectured).toBeCloseTo((64 / 3) * (1 + 4 * Math.LN2), 10);
  expect(iterationBounds(model(0.5, [0, 0, 1, 0]))).toEqual({
    enumeration: 1n,
    policyIteration: 0,
    conjectured: 0,
  });
});

test("no run is longer than the proved bound", () => {
  fc.assert(
    fc.property(anyMdp(), (mdp) => [...primalDual(mdp)].length <= iterationBounds(mdp).enumeration),
  );
});

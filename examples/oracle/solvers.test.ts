import { arbitraryIllConditionedMdp, arbitraryMdp } from "exact-mdp/fast-check";
import "exact-mdp/vitest";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { blursNearTies, sound, stopsEarly } from "./solvers.js";

const tolerance = 1e-6;
// Near-ties, at discounts where value iteration in doubles can still reach the tolerance.
const nearTies = arbitraryIllConditionedMdp({ discount: fc.constantFrom("9/10", "99/100") });

const solves = (solver, models) =>
  fc.property(models, (mdp) => {
    expect(solver(mdp.toArrays(), tolerance)).toSolveMdp(mdp, { tolerance });
  });

test("the sound solver passes", () => {
  fc.assert(solves(sound, fc.oneof(arbitraryMdp(), nearTies)));
});

test("the solver that stops early is caught, with a small counterexample", () => {
  const { counterexample, errorInstance, numShrinks } = fc.check(
    solves(stopsEarly, arbitraryMdp()),
  );
  expect(counterexample[0].states.length).toBeLessThanOrEqual(3);
  expect(numShrinks).toBeGreaterThan(0);
  expect(errorInstance.message).toMatch(/The values are not within/);
});

test("the solver that blurs near-ties is caught, with a small counterexample", () => {
  const { counterexample, errorInstance, numShrinks } = fc.check(solves(blursNearTies, nearTies));
  expect(counterexample[0].states.length).toBeLessThanOrEqual(3);
  expect(numShrinks).toBeGreaterThan(0);
  expect(errorInstance.message).toMatch(/The policy is not within.*The values pass/);
});

// The quick guess at a policy's values, against the exact ones.
import { createMdp, garnet, solve, toNumber } from "exact-mdp";
import { expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";
import { floatModelOf } from "../../src/numeric/float-model.js";
import { settleChain } from "../../src/numeric/float-solve.js";

function settled(mdp) {
  const values = new Float64Array(mdp.states.length);
  return settleChain(floatModelOf(modelOf(mdp).table), values, 2 ** -40) && values;
}

test("a chain that mixes well settles at its values", () => {
  const mdp = garnet({ states: 60, actions: 1, successors: 12 });
  const values = settled(mdp);
  solve(mdp).values.forEach((value, state) =>
    expect(Math.abs(values[state] / toNumber(value))).toBeCloseTo(1, 9),
  );
});

test("a ring is left to a linear solve", () => {
  const choices = Array.from({ length: 50 }, (_, state) => ({
    state,
    action: 0,
    cost: state,
    next: { [(state + 1) % 50]: 1 },
  }));
  expect(settled(createMdp({ discount: 0.95, choices }))).toBe(false);
});

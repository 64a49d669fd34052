// Small tables and questions for calling each check directly. Little of the library is loaded, since
// a mutation run loads it again for every mutant.
import { expect } from "vitest";
import { fromFloat, toFloat } from "../../src/exact/float.js";
import { add, compare, lowestTerms, ONE, subtract } from "../../src/exact/ratio.js";
import { readRatio } from "../../src/exact/read.js";
import { toVector } from "../../src/exact/vector.js";
import { tabulateLike } from "../../src/model/build/tabulate.js";
import { STOP, Written } from "../../src/model/build/written.js";
import { NO_ACTION } from "../../src/model/table.js";

/** An exact number. A JS number stands for its double, and not for the decimal that it prints. */
export const R = (x) =>
  typeof x === "object" ? x : typeof x === "number" ? fromFloat(x) : readRatio(x);
export const ratios = (...numbers) => numbers.map(R);
export const plus = (...numbers) => numbers.map(R).reduce(add);
export const floats = (...numbers) => Float64Array.from(numbers, (x) => toFloat(R(x)));

export function text(x) {
  const { num, den } = lowestTerms(x);
  return den === 1n ? `${num}` : `${num}/${den}`;
}

/** Asserts that the numbers are in order, exactly. */
export function expectInOrder(...numbers) {
  const exact = numbers.map(R);
  expect(
    exact.every((x, k) => k === 0 || compare(exact[k - 1], x) <= 0),
    `in order: ${exact.map(toFloat)}`,
  ).toBe(true);
}

/**
 * A table from rows [state, cost, next], in order of state. `next` is a state or a distribution, and
 * what it leaves is the chance of stopping. A row with no cost is a terminal state.
 */
export function table(discount, ...rows) {
  const written = new Written();
  for (const [pair, [state, cost, next = {}]] of rows.entries()) {
    const outcomes = Object.entries(typeof next === "object" ? next : { [next]: 1 }).map(
      ([target, chance]) => ({ next: Number(target), probability: R(chance) }),
    );
    const rest = outcomes.reduce((left, { probability }) => subtract(left, probability), ONE);
    const action = cost === undefined ? NO_ACTION : pair - rows.findIndex(([i]) => i === state);
    written.addExactPair(state, action, R(cost ?? 0), [
      ...outcomes,
      { next: STOP, probability: rest },
    ]);
  }
  return tabulateLike({ stateCount: rows.at(-1)[0] + 1, discount: R(discount) }, written);
}

/** A table with labels: states s, t, u and actions a, b, c. */
export const labelled = (table, objective = "minimize") => ({
  table,
  states: ["s", "t", "u"].slice(0, table.stateCount),
  actions: ["a", "b", "c"],
  objective,
});

export const claimed = (...numbers) => ({
  floats: floats(...numbers),
  exact: (i) => R(numbers[i]),
});

/** For each state, an action's position or a list of probabilities. */
export const policyOf = ({ firstPair }, ...actions) => ({
  pairs: Int32Array.from(actions, (a, state) => firstPair[state] + (Array.isArray(a) ? 0 : a)),
  mixtures: new Map(
    actions.flatMap((a, state) => (Array.isArray(a) ? [[state, toVector(a.map(R))]] : [])),
  ),
});

export const within = (absolute, relative = 0) => ({
  absolute: R(absolute),
  relative: R(relative),
});

export const question = (table, parts, tolerance = "1e-6") => ({
  table,
  tolerance: within(tolerance),
  policyTolerance: within(tolerance),
  ...parts,
});

/** The model that most tests use. Its optimum takes the first action. */
export const twoStates = () => table("1/2", [0, 1, 1], [0, 3, 0], [1, 4, { 0: "1/3", 1: "2/3" }]);
export const OPTIMUM = ["32/7", "50/7"];
export const OPTIMAL_Q = ["32/7", "37/7", "50/7"];
/** The values of the other policy, which loses 10/7 and 5/14. */
export const STAYING = [6, "15/2"];

/** The verdict and the two bounds of a comparison. */
export const summary = ({ verdict, lower, upper }) => [verdict, text(lower), text(upper)];

/** Asserts that a comparison's bounds hold the true size, and are within `slack` of it. */
export function expectAround({ lower, upper }, truth, slack = "1e-11") {
  expectInOrder(subtract(R(truth), R(slack)), lower, truth, upper, plus(truth, slack));
}

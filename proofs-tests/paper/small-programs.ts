// Small models in the plain arithmetic. They need nothing but paper/, so no build either.
import Fraction from "fraction.js";
import { iterate } from "../../src/paper/3.3-algorithm.js";
import { FRACTIONS } from "../../src/paper/field.js";
import { plainArithmetic } from "../../src/paper/3.0-plain-arithmetic.js";
import { startAt } from "../../src/paper/3.0-start.js";

export const F = (x) => (x instanceof Fraction ? x : new Fraction(String(x)));
export const TINY = new Fraction(1n, 10n ** 40n);

/** A model from pairs [state, cost, next state], which are numbered in the order given. */
function program(discount, ...pairs) {
  const n = pairs.at(-1)[0] + 1;
  const mdp = pairs.map(([state, cost, next]) => {
    return { state, cost: F(cost), row: Array.from({ length: n }, (_, j) => F(+(j === next))) };
  });
  const arithmetic = plainArithmetic(FRACTIONS, F(discount), mdp);
  const start = startAt(arithmetic, Array(n).fill(F(0)));
  return { arithmetic, start, steps: () => [...iterate(arithmetic, start)] };
}

/** The paper's example. Its second step has v = (10, 10), v̂ = (9/10, 1) and H = {0}. */
export const example = program("9/10", [0, 1, 1], [0, 3, 0], [1, 2, 0], [1, 4, 1]);
/** Its steps have v = (0, 0), (2, 2), (4, 6) and v̂ = (1, 1), (1/2, 1), (0, 1). Pair 1 replaces pair 0. */
export const swap = program("1/2", [0, 1, 1], [0, 2, 0], [1, 4, 1]);
/** Both pairs attain the first θ, so the second θ is 0. */
export const tie = program("9/10", [0, 1, 1], [1, 1, 0]);
/** State 1 joins G first, and the others follow one at a time. */
export const three = program("1/2", [0, 5, 1], [1, 1, 2], [2, 9, 0]);
/** Pairs 0 and 1 are twins, so pair 1 stays in J outside H, with the rate 0. */
export const twins = program("1/2", [0, 1, 1], [0, 1, 1], [1, 4, 2], [2, 9, 2]);
/** Every pair is tight at the start. After a step of length 0, pair 1 has a negative rate. */
export const free = program("1/2", [0, 0, 0], [0, 0, 1], [1, 0, 1], [2, 0, 2]);

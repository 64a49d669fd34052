/** Section 4: bounds on the number of iterations. */
import { toFloat } from "../exact/float.js";
import { log2 } from "../exact/integer.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { requireDiscounted } from "../question/problem.js";

/** Bounds on the iterations of the primal-dual algorithm for a model's size and discount. */
export interface IterationBounds {
  /** Proved: the sum of m^k for k from 1 to n, since no H comes twice. */
  readonly enumeration: bigint;
  /** Scherrer's bound for simplex policy iteration, n²(m − 1)(1 + 2/(1 − γ) · ln(1/(1 − γ))). */
  readonly policyIteration: number;
  /**
   * The same with (n + 1)³/3 for n². Section 4 asks whether it bounds the algorithm, and does not
   * claim so. It does not: `foldedLadder` exceeds it at every discount once it has enough levels.
   */
  readonly conjectured: number;
}

/** For n states and at most m actions in each. The bounds with a logarithm are doubles. */
export function iterationBounds(mdp: Mdp): IterationBounds {
  requireDiscounted(modelOf(mdp));
  const { stateCount: n, firstPair, discount } = modelOf(mdp).table;
  const m = firstPair.reduce((most, first, i) => Math.max(most, first - firstPair[i && i - 1]), 0);
  const lifetime = { num: discount.den, den: discount.den - discount.num };
  const logarithm = (log2(lifetime.num) - log2(lifetime.den)) * Math.LN2;
  const factor = m === 1 ? 0 : (m - 1) * (1 + 2 * toFloat(lifetime) * logarithm);
  const states = BigInt(n);
  const actions = BigInt(m);
  return {
    enumeration: m === 1 ? states : (actions ** (states + 1n) - actions) / (actions - 1n),
    policyIteration: n ** 2 * factor,
    conjectured: ((n + 1) ** 3 / 3) * factor,
  };
}

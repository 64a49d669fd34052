/** Step 1: a feasible point to start from. */
import { least, type Field } from "./field.js";

/** A feasible point, and the pairs that are tight there. */
export interface Start<N> {
  readonly v: readonly N[];
  readonly J: readonly number[];
}

/** The paper's start, v = 0. It is feasible if no pair's cost is negative. */
export function startAtZero<N>(field: Field<N>, n: number, costs: readonly N[]): Start<N> {
  const { zero, compare } = field;
  const J = costs.flatMap((cost, pair) => (compare(cost, zero) === 0 ? pair : []));
  return { v: new Array<N>(n).fill(zero), J };
}

/**
 * A start where J is empty, as Lemma 2 assumes. It is 0 if every cost is positive. Otherwise every
 * v_i is (min c − 1)/(1 − γ), which leaves each pair a slack of at least 1.
 */
export function startInside<N>(
  field: Field<N>,
  n: number,
  costs: readonly N[],
  gamma: N,
): Start<N> {
  const { zero, one, subtract, divide, compare } = field;
  const low = least(field, costs);
  const level = compare(low, zero) > 0 ? zero : divide(subtract(low, one), subtract(one, gamma));
  return { v: new Array<N>(n).fill(level), J: [] };
}

/** A plain float solver, which supplies the claims and the yardstick for `verify`. */
import type { SparseArrays } from "exact-mdp";

/** One Bellman sweep over typed arrays, for costs. */
export function bellmanSweep(
  model: SparseArrays,
  from: Float64Array,
  to: Float64Array,
  policy: Int32Array,
): void {
  const { firstPair, firstEntry, next, probability, payoff, discount } = model;
  for (let state = 0; state < to.length; state++) {
    let best = firstPair[state] === firstPair[state + 1] ? 0 : Infinity;
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
      let expected = 0;
      for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
        expected += probability[k] * from[next[k]];
      const value = payoff[pair] + discount * expected;
      if (value < best) {
        best = value;
        policy[state] = pair - firstPair[state];
      }
    }
    to[state] = best;
  }
}

/** A float solver's answer: value iteration in place, until no value changes by more than `change`. */
export function floatAnswer(
  model: SparseArrays,
  change: number = 1e-7 * (1 - model.discount),
): { values: Float64Array; policy: Int32Array } {
  const values = new Float64Array(model.firstPair.length - 1);
  const policy = new Int32Array(values.length);
  const before = values.slice();
  do {
    before.set(values);
    bellmanSweep(model, values, values, policy);
  } while (values.some((value, i) => Math.abs(value - before[i]) > change));
  return { values, policy };
}

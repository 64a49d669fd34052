/** Section 4: the subproblem that the algorithm works on between two additions to G. */
import { sumOf, type Field } from "./field.js";

/** A pair of the first-passage problem. Its row sums to less than 1 where the process can end. */
export interface FirstPassagePair<N> {
  readonly cost: N;
  readonly row: ReadonlyMap<number, N>;
}

/**
 * What becomes of a pair with this row of probabilities. Moves within G are free, and leaving G costs
 * γ and ends the process. Under the policy H, the subproblem's values are the direction v̂ on G.
 */
export function firstPassagePair<N>(
  field: Field<N>,
  gamma: N,
  G: ReadonlySet<number>,
  row: ReadonlyMap<number, N>,
): FirstPassagePair<N> {
  const leaving = [...row].flatMap(([j, probability]) => (G.has(j) ? [] : [probability]));
  return {
    cost: field.multiply(gamma, sumOf(field, leaving)),
    row: new Map([...row].filter(([j]) => G.has(j))),
  };
}

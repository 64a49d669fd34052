/** The numbers of a claim, once they are matched to a model. They are always costs. */
import { toFloat } from "../exact/float.js";
import { add, compare, negate, type Ratio } from "../exact/ratio.js";
import type { Table } from "../model/table.js";
import type { ExactPolicy } from "./policy.js";

/** A number for each state, or for each pair. */
export interface Claimed {
  /** The nearest doubles, or within one unit in the last place of them. */
  readonly floats: Float64Array;
  exact(index: number): Ratio;
  /** 1 where the claim is Infinity, under a criterion that allows it. `exact` is 0 there. */
  readonly infinite?: Uint8Array;
}

/** The same numbers with the other sign. */
export function negated({ floats, exact, infinite }: Claimed): Claimed {
  return { floats: floats.map((x) => -x), exact: (index) => negate(exact(index)), infinite };
}

/** The same numbers with a constant added to each. */
export function shifted({ floats, exact }: Claimed, constant: Ratio): Claimed {
  const moved = (index: number): Ratio => add(exact(index), constant);
  return { floats: floats.map((_, index) => toFloat(moved(index))), exact: moved };
}

/** Rounding keeps the order of numbers, so only equal doubles need their exact values. */
export function greedyPolicy({ firstPair }: Table, { floats, exact }: Claimed): ExactPolicy {
  const pairs = firstPair.slice(0, -1).map((first, state) => {
    let best = first;
    for (let a = first + 1; a < firstPair[state + 1]; a++) {
      if (
        floats[a] === floats[best] ? compare(exact(a), exact(best)) < 0 : floats[a] < floats[best]
      )
        best = a;
    }
    return best;
  });
  return { pairs, mixtures: new Map() };
}

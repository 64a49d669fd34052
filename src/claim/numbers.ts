/** The numbers of a claim, as costs. */
import { toFloat } from "../exact/float.js";
import { add, compare, negate, type Ratio } from "../exact/ratio.js";
import { pairsOf, type Table } from "../model/table.js";
import type { ExactPolicy } from "./policy.js";

/** A number for each state, or for each pair. */
export interface Claimed {
  /** The nearest doubles, or within one unit in the last place of them. */
  readonly floats: Float64Array;
  exact(index: number): Ratio;
}

export function negated({ floats, exact }: Claimed): Claimed {
  return { floats: floats.map((x) => -x), exact: (index) => negate(exact(index)) };
}

export function shifted({ floats, exact }: Claimed, constant: Ratio): Claimed {
  const moved = (index: number): Ratio => add(exact(index), constant);
  return { floats: floats.map((_, index) => toFloat(moved(index))), exact: moved };
}

export function greedyPolicy(table: Table, q: Claimed): ExactPolicy {
  const pairs = table.firstPair
    .slice(0, -1)
    .map((_, state) =>
      pairsOf(table, state).reduce((best, a) =>
        compare(q.exact(a), q.exact(best)) < 0 ? a : best,
      ),
    );
  return { pairs, mixtures: new Map(), notes: [] };
}

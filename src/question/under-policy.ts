import { multiply, sumOf, type Ratio } from "../exact/ratio.js";
import { entry } from "../exact/vector.js";
import { tabulateLike } from "../model/build/tabulate.js";
import { outcomesOf, Written } from "../model/build/written.js";
import { indexesWhere } from "../model/column.js";
import { pairsOf, selectPairs, type Table } from "../model/table.js";
import type { ExactPolicy } from "./policy.js";

/**
 * One pair for each state, so that the table's optimal values are the policy's values. With `keepsGaps`,
 * a state that the policy leaves out keeps all of its pairs.
 */
export function underPolicy(table: Table, policy: ExactPolicy, keepsGaps: boolean = false): Table {
  const { mixtures, omitted } = policy;
  const isKept = (pair: number, state: number = table.state[pair]): boolean =>
    omitted?.[state] === 1 || policy.pairs[state] === pair;
  const pairs = keepsGaps && omitted ? indexesWhere(table.pairCount, isKept) : policy.pairs;
  if (mixtures.size === 0) return selectPairs(table, pairs);
  const written = new Written();
  pairs.forEach((chosen) => {
    const state = table.state[chosen];
    const mixture = mixtures.get(state) ?? { nums: [1n], den: 1n };
    const mixed = (mixtures.has(state) ? pairsOf(table, state) : [chosen]).map(table.exact);
    const cost = sumOf(mixed.map((pair, k) => multiply(entry(mixture, k), pair.cost)));
    const parts = new Map<number, Ratio[]>();
    mixed.forEach(({ row }, k) => {
      for (const { next, probability } of outcomesOf(row)) {
        if (!parts.has(next)) parts.set(next, []);
        parts.get(next)?.push(multiply(entry(mixture, k), probability));
      }
    });
    const outcomes = Array.from(parts, ([next, terms]) => ({ next, probability: sumOf(terms) }));
    written.addExactPair(state, table.action[chosen], cost, outcomes);
  });
  return tabulateLike(table, written);
}

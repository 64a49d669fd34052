import { lcm } from "../exact/euclid.js";
import { add, multiply, ZERO } from "../exact/ratio.js";
import { entry } from "../exact/vector.js";
import { TableWriter } from "../model/build/table-writer.js";
import { costOf, pairsOf, rowOf, selectPairs, type Table } from "../model/table.js";
import type { ExactPolicy } from "./policy.js";

/** One pair for each state. Its optimal values are the policy's values. */
export function underPolicy(table: Table, { pairs, mixtures }: ExactPolicy): Table {
  if (mixtures.size === 0) return selectPairs(table, pairs);
  const writer = new TableWriter();
  pairs.forEach((chosen, state) => {
    const mixture = mixtures.get(state) ?? { nums: [1n], den: 1n };
    const mixed = mixtures.has(state) ? pairsOf(table, state) : [chosen];
    const rows = mixed.map((pair) => rowOf(table, pair));
    const total = rows.reduce((common, row) => lcm(common, row.total), 1n);
    const cost = mixed.reduce(
      (sum, a, k) => add(sum, multiply(entry(mixture, k), costOf(table, a))),
      ZERO,
    );
    writer.add(state, table.action[chosen], cost, {
      next: rows.flatMap((row) => row.next),
      weights: rows.flatMap((row, k) =>
        row.weights.map((w) => w * mixture.nums[k] * (total / row.total)),
      ),
      total: total * mixture.den,
    });
  });
  return writer.finish(table.stateCount, table.discount);
}

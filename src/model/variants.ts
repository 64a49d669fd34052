/** Tables made from another: under a policy, and as a mistaken solver would have seen it. */
import { lcm } from "../exact/euclid.js";
import { add, multiply, ZERO } from "../exact/ratio.js";
import { entry } from "../exact/vector.js";
import type { ExactPolicy } from "../claim/policy.js";
import { TableWriter } from "./build/table-writer.js";
import { costOf, pairsOf, rowOf, selectPairs, type Table } from "./table.js";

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

export function withNegatedCosts(table: Table): Table {
  return { ...table, costNum: table.costNum.negated() };
}

/** With c(i, u) and c(u, i) exchanged, if every state has as many actions as there are states. */
export function withTransposedCosts(table: Table): Table | undefined {
  const { stateCount: size, action } = table;
  const square = table.pairCount === size * size && action.every((u, pair) => u === pair % size);
  if (!square) return undefined;
  const mirror = action.map((u, pair) => u * size + table.state[pair]);
  return { ...table, costNum: table.costNum.select(mirror), costDen: table.costDen.select(mirror) };
}

/** With each terminated outcome carrying on from its next state, if there are any. */
export function withoutTermination(table: Table): Table | undefined {
  if (table.endings.size === 0) return undefined;
  const writer = new TableWriter();
  for (let pair = 0; pair < table.pairCount; pair++) {
    const { next, weights, total } = rowOf(table, pair);
    const ending = table.endings.get(pair) ?? { next: [], weights: [] };
    const row = {
      next: [...next, ...ending.next],
      weights: [...weights, ...ending.weights],
      total,
    };
    writer.add(table.state[pair], table.action[pair], costOf(table, pair), row);
  }
  return writer.finish(table.stateCount, table.discount);
}

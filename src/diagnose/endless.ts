import { TableWriter } from "../model/build/table-writer.js";
import { costOf, rowOf, type Table } from "../model/table.js";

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

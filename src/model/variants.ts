/** Tables made from another. */
import type { Table } from "./table.js";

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

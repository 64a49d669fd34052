/** Tables made from another. */
import { negate, ZERO, type Ratio } from "../exact/ratio.js";
import { gather, runStarts } from "./column.js";
import { costOf, rowOf, selectPairs, type ExactPair, type Table } from "./table.js";

/** The same transitions with other costs: exact ones, and their doubles and sizes as a Table defines them. */
export function withCosts(
  table: Table,
  exactCost: (pair: number) => Ratio,
  cost: Float64Array,
  costSize: Float64Array = cost,
): Table {
  const exact = (pair: number): ExactPair => ({ cost: exactCost(pair), row: rowOf(table, pair) });
  return { ...table, cost, costSize, exact };
}

/** The same transitions, with every cost's sign changed. */
export function withNegatedCosts(table: Table): Table {
  const cost = table.cost.map((x) => 0 - x);
  return withCosts(table, (pair) => negate(costOf(table, pair)), cost, table.costSize);
}

/** The same transitions, with every cost 0. */
export function withoutCosts(table: Table): Table {
  return withCosts(table, () => ZERO, new Float64Array(table.pairCount));
}

/** With every pair made to stop, at no cost, in each state that `ends`. */
export function withStatesEnded(table: Table, ends: (state: number) => unknown): Table {
  const end = table.stops.map((_, pair) => (ends(table.state[pair]) ? 1 : 0));
  if (!end.includes(1)) return table;
  const all = table.state.map((_, pair) => pair);
  const [cost, costSize] = [table.cost, table.costSize].map((own) =>
    own.map((x, pair) => (end[pair] ? 0 : x)),
  );
  const stops = table.stops.map((stop, pair) => stop | end[pair]);
  const stopped = { cost: ZERO, row: { next: [], weights: [], total: 1n } };
  const exact = (pair: number): ExactPair => (end[pair] ? stopped : table.exact(pair));
  return { ...selectPairs(table, all, end), stops, mayStop: true, cost, costSize, exact };
}

/** With only these pairs, and each state i numbered place[i]. The pairs are in order of those numbers. */
export function renumbered(
  table: Table,
  pairs: Int32Array,
  place: Int32Array,
  stateCount: number,
): Table {
  const part = selectPairs(table, pairs);
  const state = gather(place, part.state);
  return {
    ...part,
    stateCount,
    state,
    firstPair: runStarts(state, stateCount),
    next: gather(place, part.next),
    exact(pair) {
      const { cost, row } = part.exact(pair);
      return { cost, row: { ...row, next: row.next.map((next) => place[next]) } };
    },
    endless: undefined,
  };
}

/** Tables made from another. */
import { negate, ZERO, type Ratio } from "../exact/ratio.js";
import { gather, IndexColumn, runStarts } from "./column.js";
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

/** With every pair of these states made to stop, at no cost. */
export function withStatesEnded(table: Table, states: readonly number[]): Table {
  if (states.length === 0) return table;
  const ended = new Uint8Array(table.stateCount);
  for (const state of states) ended[state] = 1;
  const kept = (pair: number): boolean => !ended[table.state[pair]];
  const firstEntry = new Int32Array(table.pairCount + 1);
  const entries = new IndexColumn();
  for (let pair = 0; pair < table.pairCount; pair++) {
    for (let k = table.firstEntry[pair]; kept(pair) && k < table.firstEntry[pair + 1]; k++)
      entries.push(k);
    firstEntry[pair + 1] = entries.length;
  }
  return {
    ...table,
    firstEntry,
    next: gather(table.next, entries.view()),
    probability: gather(table.probability, entries.view()),
    stops: table.stops.map((stop, pair) => (kept(pair) ? stop : 1)),
    mayStop: true,
    cost: table.cost.map((x, pair) => (kept(pair) ? x : 0)),
    costSize: table.costSize.map((x, pair) => (kept(pair) ? x : 0)),
    exact: (pair) =>
      kept(pair) ? table.exact(pair) : { cost: ZERO, row: { next: [], weights: [], total: 1n } },
  };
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

/** The numbers of a model, without its labels: what every algorithm works on. */
import type { Ratio } from "../exact/ratio.js";
import { gather, runStarts, type IntegerColumn } from "./column.js";

/** The action of the one pair that a terminal state is given: it costs 0 and stops. */
export const NO_ACTION = -1;

/** A transition row: the process moves to next[k] with probability weights[k] / total. */
export interface Row {
  readonly next: readonly number[];
  readonly weights: readonly bigint[];
  /** At least the sum of the weights. The rest is the probability of stopping. */
  readonly total: bigint;
}

/** State-action pairs are numbered by state, then action. Payoffs are always costs. */
export interface Table {
  readonly stateCount: number;
  readonly pairCount: number;
  readonly discount: Ratio;
  /** State i has the pairs from firstPair[i] up to firstPair[i + 1], and at least one. */
  readonly firstPair: Int32Array;
  readonly state: Int32Array;
  readonly action: Int32Array;
  readonly costNum: IntegerColumn;
  readonly costDen: IntegerColumn;
  readonly total: IntegerColumn;
  /** Pair a has the entries from firstEntry[a] up to firstEntry[a + 1]. */
  readonly firstEntry: Int32Array;
  readonly next: Int32Array;
  readonly weight: IntegerColumn;
  /** False only if every row sums to 1. */
  readonly mayStop: boolean;
  /** For a pair with terminated outcomes: where they lead, over the pair's own total. */
  readonly endings: ReadonlyMap<number, Row>;
}

export function costOf(table: Table, pair: number): Ratio {
  return { num: table.costNum.get(pair), den: table.costDen.get(pair) };
}

export function rowOf(table: Table, pair: number): Row {
  const next: number[] = [];
  const weights: bigint[] = [];
  for (let k = table.firstEntry[pair]; k < table.firstEntry[pair + 1]; k++) {
    next.push(table.next[k]);
    weights.push(table.weight.get(k));
  }
  return { next, weights, total: table.total.get(pair) };
}

export function pairsOf({ firstPair }: Table, state: number): number[] {
  const pairs: number[] = [];
  for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) pairs.push(pair);
  return pairs;
}

export function isTerminal(table: Table, state: number): boolean {
  return table.action[table.firstPair[state]] === NO_ACTION;
}

/** The table with only these pairs, which must be in order of state. */
export function selectPairs(table: Table, pairs: Int32Array): Table {
  const old = table.firstEntry;
  const firstEntry = new Int32Array(pairs.length + 1);
  for (let a = 0; a < pairs.length; a++) {
    firstEntry[a + 1] = firstEntry[a] + old[pairs[a] + 1] - old[pairs[a]];
  }
  const entries = new Int32Array(firstEntry[pairs.length]);
  const endings = new Map<number, Row>();
  for (let a = 0, at = 0; a < pairs.length; a++) {
    for (let k = old[pairs[a]]; k < old[pairs[a] + 1]; k++) entries[at++] = k;
    const ending = table.endings.size > 0 && table.endings.get(pairs[a]);
    if (ending) endings.set(a, ending);
  }
  const state = gather(table.state, pairs);
  return {
    ...table,
    pairCount: pairs.length,
    firstPair: runStarts(state, table.stateCount),
    state,
    action: gather(table.action, pairs),
    costNum: table.costNum.select(pairs),
    costDen: table.costDen.select(pairs),
    total: table.total.select(pairs),
    firstEntry,
    next: gather(table.next, entries),
    weight: table.weight.select(entries),
    endings,
  };
}

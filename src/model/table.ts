/** The numbers of a model, without its labels: what every algorithm works on. */
import type { Ratio } from "../exact/ratio.js";
import { gather, runStarts } from "./column.js";

/** The action of the one pair that a terminal state is given: it costs 0 and stops. */
export const NO_ACTION = -1;

/** A transition row: the process moves to next[k] with probability weights[k] / total. */
export interface Row {
  readonly next: readonly number[];
  readonly weights: readonly bigint[];
  /** At least the sum of the weights. The rest is the probability of stopping. */
  readonly total: bigint;
}

/** A pair's expected cost and its row, in exact numbers. */
export interface ExactPair {
  readonly cost: Ratio;
  /** Its successors are distinct, and its weights are positive. */
  readonly row: Row;
}

/** The same numbers as decimal text. The row is `probabilities`, each "0." and digits, over their sum. */
export interface DecimalPair {
  readonly payoff: string;
  readonly isReward: boolean;
  readonly next: readonly number[];
  readonly probabilities: readonly string[];
}

/** The exact numbers of each pair. A table that changes any has another function, and so loses `inDecimals`. */
export interface ExactPairs {
  (pair: number): ExactPair;
  inDecimals?(pair: number): DecimalPair | undefined;
}

/** A pair in doubles as its file gave it, before its row was repaired or its outcomes were merged. */
export interface WrittenPair {
  /** What the pair costs whatever the outcome. */
  readonly cost: number;
  readonly outcomes: readonly {
    readonly probability: number;
    readonly cost: number;
    /** The state that the outcome names, if it names one. */
    readonly next?: number;
    /** Whether the process ends with this outcome. */
    readonly ends: boolean;
  }[];
}

/**
 * State-action pairs are numbered by state, then action. Payoffs are always costs. The graph is
 * exact, the numbers beside it are doubles, and a pair becomes exact when it is asked for.
 */
export interface Table {
  readonly stateCount: number;
  readonly pairCount: number;
  readonly discount: Ratio;
  /** State i has the pairs from firstPair[i] up to firstPair[i + 1], and at least one. */
  readonly firstPair: Int32Array;
  readonly state: Int32Array;
  readonly action: Int32Array;
  /** Pair a has the entries from firstEntry[a] up to firstEntry[a + 1]: its successors, each once. */
  readonly firstEntry: Int32Array;
  readonly next: Int32Array;
  /** For each pair: 1 if its row sums to less than 1. */
  readonly stops: Uint8Array;
  /** False only if every row sums to 1. */
  readonly mayStop: boolean;
  /** No row was written with more outcomes than this. */
  readonly longestRow: number;
  /** The errors in a row of these add up to at most `accuracyOf(table)`. */
  readonly probability: Float64Array;
  /** Each is within 2 · `accuracyOf(table)` · |costSize| of the exact cost, or is not finite. */
  readonly cost: Float64Array;
  /** The size of the payoffs that make up each cost. It is 0 only if they are all exactly 0. */
  readonly costSize: Float64Array;
  readonly exact: ExactPairs;
  /** If the model as read has terminated outcomes: its table with each carrying on from its next state. */
  endless?(): Table;
  /** Only the diagnoses read this, to repeat what a solver may have done with the same file. */
  asWritten?(pair: number): WrittenPair;
}

/** build/tabulate.ts, which makes the doubles, has the proof. */
export function accuracyOf({ longestRow }: Table): number {
  return Math.max(longestRow, 1) * 2 ** -48;
}

/** A pair's exact expected cost. */
export function costOf(table: Table, pair: number): Ratio {
  return table.exact(pair).cost;
}

/** A pair's exact probabilities. */
export function rowOf(table: Table, pair: number): Row {
  return table.exact(pair).row;
}

/** The numbers of a state's pairs. */
export function pairsOf({ firstPair }: Table, state: number): number[] {
  const pairs: number[] = [];
  for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) pairs.push(pair);
  return pairs;
}

/** Whether a state has no action, and so only the one pair that stops. */
export function isTerminal(table: Table, state: number): boolean {
  return table.action[table.firstPair[state]] === NO_ACTION;
}

/** The table with only these pairs, which must be in order of state. Those that `end` lose their successors. */
export function selectPairs(table: Table, pairs: Int32Array, end?: Uint8Array): Table {
  const old = table.firstEntry;
  const firstEntry = new Int32Array(pairs.length + 1);
  for (let a = 0; a < pairs.length; a++) {
    firstEntry[a + 1] = firstEntry[a] + (end?.[a] ? 0 : old[pairs[a] + 1] - old[pairs[a]]);
  }
  const next = new Int32Array(firstEntry[pairs.length]);
  const probability = new Float64Array(next.length);
  for (let a = 0, at = 0; a < pairs.length; a++) {
    for (let k = old[pairs[a]]; at < firstEntry[a + 1]; k++, at++) {
      next[at] = table.next[k];
      probability[at] = table.probability[k];
    }
  }
  const state = gather(table.state, pairs);
  const chosen = pairs.slice();
  return {
    ...table,
    pairCount: pairs.length,
    firstPair: runStarts(state, table.stateCount),
    state,
    action: gather(table.action, pairs),
    firstEntry,
    next,
    stops: gather(table.stops, pairs),
    probability,
    cost: gather(table.cost, pairs),
    costSize: gather(table.costSize, pairs),
    exact: (pair) => table.exact(chosen[pair]),
    asWritten: undefined,
  };
}

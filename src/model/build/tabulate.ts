/**
 * From pairs as they were written to a Table, in doubles.
 *
 * Why they have the table's accuracy, ε = 32Ku, for u = 2^-53 and rows of at most K outcomes. A
 * written number is within 4u of its double, relatively. So is the true sum of a row within
 * (K + 3)u of the computed one, and dividing by that and merging outcomes adds at most Ku. That
 * leaves each entry within (2K + 7)u of the row divided by its sum, which is the exact row unless
 * repair takes simple fractions. Those move each outcome, and so the sum, by at most 1e-15 < 9.01u,
 * which is 18.1Ku in all. The errors of a row therefore total less than 1.01·(20.1K + 7)u < ε.
 * A subnormal number is only within 2^-1074 of its double. That is nothing beside a sum of
 * LEAST_TOTAL, and a row with a smaller sum is divided by it exactly.
 *
 * A cost is a payoff plus Σ p·r. With s = |payoff| + max |r|, the errors in p move it by at most εs,
 * and those of the payoffs and the arithmetic by less than 1.01·(K + 5)us < εs.
 */
import { watchMemory } from "../../common/memory.js";
import { toFloat } from "../../exact/float.js";
import { negate, type Ratio } from "../../exact/ratio.js";
import { entry } from "../../exact/vector.js";
import { gather, runStarts } from "../column.js";
import type { ExactPair, Table, WrittenPair } from "../table.js";
import { decimalPair } from "./decimal-pair.js";
import { exactPair } from "./exact-pair.js";
import { repairedRow } from "./repair.js";
import { endingAt, STOP, type Written } from "./written.js";

/** How the pairs as they were written become the pairs of the table. */
export interface Arrangement {
  readonly stateCount: number;
  readonly discount: Ratio;
  /** The written pairs in the table's order, unless they are in it already. */
  readonly order?: Int32Array;
  /** The table's number for each id of a state, unless that is the id. */
  readonly place?: Int32Array;
  /** The state and action of each written pair, in the table's numbers. */
  readonly state: Int32Array;
  readonly action: Int32Array;
  /** Whether the payoffs are rewards. */
  readonly negated?: boolean;
}

/** Pairs that have been made exact are kept until they hold this many entries. After that, only the last is. */
const KEPT_ENTRIES = 400_000;

function exactPairs(written: Written, { order, place, negated }: Arrangement): Table["exact"] {
  const kept = new Map<number, ExactPair>();
  let room = KEPT_ENTRIES;
  let last: { pair: number; exact: ExactPair } | undefined;
  return (pair) => {
    const known = last?.pair === pair ? last.exact : kept.get(pair);
    if (known) return known;
    const own = exactPair(written, order ? order[pair] : pair, place);
    const exact = negated ? { ...own, cost: negate(own.cost) } : own;
    watchMemory(200 + 60 * own.row.next.length);
    room -= own.row.next.length + 1;
    if (room >= 0) kept.set(pair, exact);
    last = { pair, exact };
    return exact;
  };
}

function writtenPair(written: Written, arrangement: Arrangement, pair: number): WrittenPair {
  const { order, place, negated } = arrangement;
  const source = order ? order[pair] : pair;
  const sign = negated ? -1 : 1;
  const outcomes = [];
  for (let k = written.from.values[source]; k < written.to.values[source]; k++) {
    const target = written.next.values[k];
    const named = target < STOP ? endingAt(target) : target;
    outcomes.push({
      probability: written.probability.floats[k],
      cost: k < written.outcomePayoff.length ? sign * written.outcomePayoff.floats[k] : 0,
      next: target === STOP ? undefined : place ? place[named] : named,
      ends: target < 0,
    });
  }
  return { cost: sign * written.payoff.floats[source], outcomes };
}

/** In a longer row, a search for a repeated successor goes through an index of the states. */
const SHORT_ROW = 12;
const LEAST_TOTAL = 2 ** -900;

/**
 * Makes the table of the written pairs.
 * A pair's exact numbers are worked out when they are asked for.
 */
export function tabulate(written: Written, arrangement: Arrangement): Table {
  const { stateCount, discount, order, place } = arrangement;
  const pairCount = written.state.length;
  const paysByOutcome = written.outcomePayoff.length > 0;
  if (paysByOutcome) written.outcomePayoff.padTo(written.next.length);
  const targets = written.next.values;
  const starts = written.from.values;
  const ends = written.to.values;
  const chances = written.probability.floats;
  const payoffs = written.outcomePayoff.floats;
  const sign = arrangement.negated ? -1 : 1;

  const firstEntry = new Int32Array(pairCount + 1);
  const next = new Int32Array(written.next.length);
  const probability = new Float64Array(next.length);
  const stops = new Uint8Array(pairCount);
  const cost = new Float64Array(pairCount);
  const costSize = paysByOutcome ? new Float64Array(pairCount) : cost;
  const entryOf = new Int32Array(stateCount).fill(-1);
  let longestRow = 0;
  let hasEndings = false;
  let count = 0;

  for (let pair = 0; pair < pairCount; pair++) {
    const source = order ? order[pair] : pair;
    const from = starts[source];
    const to = ends[source];
    const first = count;
    let total = 0;
    for (let k = from; k < to; k++) total += chances[k];
    let expected = 0;
    let largest = 0;
    if (total === 0) stops[pair] = 1;
    const exactRow =
      total > 0 && total < LEAST_TOTAL && repairedRow(written.probability.slice(from, to));
    for (let k = from; k < to; k++) {
      if (chances[k] === 0) continue;
      const p = exactRow ? toFloat(entry(exactRow, k - from)) : chances[k] / total;
      if (paysByOutcome) {
        expected += p * payoffs[k];
        largest = Math.max(largest, Math.abs(payoffs[k]));
      }
      if (targets[k] < 0) {
        stops[pair] = 1;
        hasEndings ||= targets[k] !== STOP;
        continue;
      }
      const target = place ? place[targets[k]] : targets[k];
      let at = first;
      if (to - from <= SHORT_ROW) while (at < count && next[at] !== target) at++;
      else at = entryOf[target] = entryOf[target] >= first ? entryOf[target] : count;
      if (at === count) next[count++] = target;
      probability[at] += p;
    }
    const payoff = written.payoff.floats[source];
    costSize[pair] = Math.abs(payoff) + largest;
    cost[pair] = sign * (payoff + expected) + 0;
    firstEntry[pair + 1] = count;
    longestRow = Math.max(longestRow, to - from);
  }

  const state = order ? gather(arrangement.state, order) : arrangement.state;
  return {
    stateCount,
    pairCount,
    discount,
    firstPair: runStarts(state, stateCount),
    state,
    action: order ? gather(arrangement.action, order) : arrangement.action,
    firstEntry,
    next: next.subarray(0, count),
    stops,
    mayStop: stops.includes(1),
    longestRow,
    probability: probability.subarray(0, count),
    cost,
    costSize,
    exact: Object.assign(exactPairs(written, arrangement), {
      inDecimals: (pair: number) =>
        decimalPair(written, order ? order[pair] : pair, arrangement.negated === true, place),
    }),
    asWritten: (pair) => writtenPair(written, arrangement, pair),
    ...(hasEndings && { endless: () => tabulate(written.carryingOn(), arrangement) }),
  };
}

/** A table like another, from pairs that are in order of state and are numbered as in that. */
export function tabulateLike({ stateCount, discount }: Table, written: Written): Table {
  const state = written.state.view();
  const action = written.action.view();
  return tabulate(written, { stateCount, discount, state, action });
}

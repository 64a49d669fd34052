/** Bellman's equation, multiplied out in exact arithmetic. Nothing here is solved. */
import { largestMagnitude, toFloat } from "../exact/float.js";
import { add, compare, times, weightedSum, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { somePair } from "../model/graph.js";
import type { Table } from "../model/table.js";
import type { Horizon } from "../question/problem.js";
import { stepInFloats } from "./float-step.js";
import { refusal, requireUnchanged, seal } from "./gate.js";
import { roundingBound } from "./rounding.js";

/** c(a) + γ P(a)·next − own: what the pair gives, less the value of its state. */
export function exactSlack(table: Table, pair: number, own: Ratio, next: readonly Ratio[]): Ratio {
  const { discount } = table;
  const { cost, row } = table.exact(pair);
  const scale = row.total * discount.den * cost.den;
  const expected = weightedSum(row.weights, row.next, next);
  const { num, den } = add(times(expected, discount.num * cost.den), times(own, -scale));
  return { num: num + den * (cost.num * row.total * discount.den), den: den * scale };
}

/** A quick test of a pair. If it holds, the slack is positive. If not, nothing is known. */
type Filter = (
  table: Table,
  own: readonly Ratio[],
  next: readonly Ratio[],
) => (pair: number) => boolean;

const UNIT_BITS = 32n;

function cutToUnits(values: readonly Ratio[]): bigint[] {
  return values.map(({ num, den }) => (num << UNIT_BITS) / den);
}

/**
 * Whether the slack is at least 2 units of 2^-32, on values that are cut to whole units. Cutting moves
 * each by less than one unit, and so a slack by less than two. This uses no floats.
 */
const positiveOnCutValues: Filter = (table, own, next) => {
  const { discount } = table;
  const cutNext = cutToUnits(next);
  const cutOwn = own === next ? cutNext : cutToUnits(own);
  return (pair) => {
    const { cost, row } = table.exact(pair);
    let expected = 0n;
    for (let k = 0; k < row.next.length; k++) expected += row.weights[k] * cutNext[row.next[k]];
    const scale = row.total * discount.den;
    const change = discount.num * expected - (cutOwn[table.state[pair]] + 2n) * scale;
    return change * cost.den + ((cost.num * scale) << UNIT_BITS) >= 0n;
  };
};

/**
 * Whether the slack in doubles exceeds the proved bound on its error, which allows for rounding each value
 * once. The pair is never made exact, and on rows of many long decimals that would be most of the work.
 */
const positiveInFloats: Filter = (table, own, next) => {
  const x = Float64Array.from(next, toFloat);
  const y = own === next ? x : Float64Array.from(own, toFloat);
  const { q } = stepInFloats(table, x);
  const rounding = roundingBound(table, Math.max(largestMagnitude(x), largestMagnitude(y)));
  return (pair) => {
    const slack = q[pair] - y[table.state[pair]];
    return Number.isFinite(slack) && slack > rounding(pair);
  };
};

/** The sign of the slack of any pair. Most are settled without touching the long numbers. */
export function slackSigner(
  table: Table,
  own: readonly Ratio[],
  next: readonly Ratio[],
  filter: Filter = positiveOnCutValues,
): (pair: number) => number {
  const given = own === next ? own : [...next, ...own];
  // A common denominator pays only if each value is used more than once.
  const both = table.next.length > table.stateCount ? aligned(given) : given;
  const offset = both.length - own.length;
  const isPositive = table.pairCount > table.stateCount && filter(table, own, next);
  return (pair) => {
    if (isPositive && isPositive(pair)) return 1;
    return compare(exactSlack(table, pair, both[offset + table.state[pair]], both), ZERO);
  };
}

/** The sign of every slack. The values are frozen, so that these stay their signs. */
export function exactSigns(
  table: Table,
  own: readonly Ratio[],
  next: readonly Ratio[],
  filter?: Filter,
): Int8Array {
  requireUnchanged(table);
  for (const values of new Set([own, next])) seal(table, values);
  const sign = slackSigner(table, own, next, filter);
  return new Int8Array(table.pairCount).map((_, pair) => sign(pair));
}

/** Whether a state's value is the least that its pairs give. */
export function leastIsZero(table: Table, state: number, signs: Int8Array): boolean {
  return (
    somePair(table, state, (a) => signs[a] === 0) && !somePair(table, state, (a) => signs[a] < 0)
  );
}

/** The signs of the slacks, once `own` is proved to be one step of Bellman's operator from `next`. */
export function proveStep(table: Table, own: readonly Ratio[], next: readonly Ratio[]): Int8Array {
  const signs = exactSigns(table, own, next, positiveInFloats);
  if (own.every((_, state) => leastIsZero(table, state, signs))) return signs;
  throw refusal("the values do not satisfy Bellman's equation");
}

/** A horizon's stages, first to last, once a solver's values are proved from the last stage back. */
export function proveStages(
  table: Table,
  { stages, terminalCosts }: Horizon,
  lastFirst: Iterable<readonly Ratio[]>,
): { values: readonly Ratio[]; signs: Int8Array }[] {
  const proved = [];
  let next = terminalCosts;
  for (const values of lastFirst) {
    proved.push({ values, signs: proveStep(table, values, next) });
    next = values;
  }
  if (proved.length !== stages) throw refusal(`it has ${proved.length} stages of ${stages}`);
  return proved.reverse();
}

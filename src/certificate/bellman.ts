/** Bellman's equation, multiplied out in exact arithmetic. Nothing here is solved. */
import { add, compare, sumOf, times, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { somePair } from "../model/graph.js";
import type { Table } from "../model/table.js";
import type { Horizon } from "../question/problem.js";
import { refusal, requireUnchanged, seal } from "./gate.js";

/** c(a) + γ P(a)·next − own: what the pair gives, less the value of its state. */
export function exactSlack(table: Table, pair: number, own: Ratio, next: readonly Ratio[]): Ratio {
  const { discount } = table;
  const { cost, row } = table.exact(pair);
  const scale = row.total * discount.den * cost.den;
  const factor = discount.num * cost.den;
  const expected = sumOf(row.next.map((state, k) => times(next[state], row.weights[k] * factor)));
  const { num, den } = add(expected, times(own, -scale));
  return { num: num + den * (cost.num * row.total * discount.den), den: den * scale };
}

const UNIT_BITS = 32n;

/**
 * Whether the slack is at least 2 units of 2^-32, on values that are cut to whole units. Cutting moves
 * each by less than one unit, and so a slack by less than two. The slack is then positive.
 */
function isPlainlyPositive(
  table: Table,
  pair: number,
  own: bigint,
  next: readonly bigint[],
): boolean {
  const { discount } = table;
  const { cost, row } = table.exact(pair);
  let expected = 0n;
  for (let k = 0; k < row.next.length; k++) expected += row.weights[k] * next[row.next[k]];
  const scale = row.total * discount.den;
  return (
    (discount.num * expected - (own + 2n) * scale) * cost.den + ((cost.num * scale) << UNIT_BITS) >=
    0n
  );
}

/** The sign of the slack of any pair. Most are settled without touching the long numbers. */
export function slackSigner(
  table: Table,
  own: readonly Ratio[],
  next: readonly Ratio[],
): (pair: number) => number {
  const given = own === next ? own : [...next, ...own];
  // A common denominator pays only if each value is used more than once.
  const both = table.next.length > table.stateCount ? aligned(given) : given;
  const offset = both.length - own.length;
  const short =
    table.pairCount > table.stateCount && both.map(({ num, den }) => (num << UNIT_BITS) / den);
  return (pair) => {
    const state = offset + table.state[pair];
    if (short && isPlainlyPositive(table, pair, short[state], short)) return 1;
    return compare(exactSlack(table, pair, both[state], both), ZERO);
  };
}

/** The sign of every slack. The values are frozen, so that these stay their signs. */
export function exactSigns(table: Table, own: readonly Ratio[], next: readonly Ratio[]): Int8Array {
  requireUnchanged(table);
  for (const values of new Set([own, next])) seal(table, values);
  const sign = slackSigner(table, own, next);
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
  const signs = exactSigns(table, own, next);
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

/** Bellman's equation, multiplied out in exact arithmetic. Nothing here is solved. */
import { quotientOf } from "../exact/integer.js";
import { add, compare, sumOf, times, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { somePair } from "../model/graph.js";
import type { Table } from "../model/table.js";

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
const UNIT = 1n << UNIT_BITS;

function cut({ num, den }: Ratio): Ratio {
  return { num: quotientOf(num << UNIT_BITS, den), den: UNIT };
}

/**
 * The sign of the slack of any pair. Cutting values to whole units moves each by less than 1/UNIT,
 * and so a slack by less than 2/UNIT. A slack of that much on the short numbers is positive, and
 * the long ones need not be touched.
 */
export function slackSigner(
  table: Table,
  own: readonly Ratio[],
  next: readonly Ratio[],
): (pair: number) => number {
  const both = own === next ? aligned(own) : aligned([...next, ...own]);
  const offset = both.length - own.length;
  const short = table.pairCount > table.stateCount ? both.map(cut) : undefined;
  return (pair) => {
    const state = offset + table.state[pair];
    const rough = short && exactSlack(table, pair, short[state], short);
    if (rough && rough.num * UNIT >= 2n * rough.den) return 1;
    return compare(exactSlack(table, pair, both[state], both), ZERO);
  };
}

export function exactSigns(table: Table, own: readonly Ratio[], next: readonly Ratio[]): Int8Array {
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
  throw new Error("the exact values do not satisfy Bellman's equation");
}

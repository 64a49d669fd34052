/** A table in doubles, for guessing and for bounds that allow for its rounding. */
import { toFloat } from "../exact/float.js";
import type { FloatTable } from "../kernels/action-value.js";
import { costOf, type Table } from "./table.js";

/**
 * Each probability and cost is at most three roundings from its exact value: one each for the
 * numerator, the denominator and their quotient. A cost past 1.8e308 is infinite.
 */
export interface FloatModel extends FloatTable {
  /** The most entries in any row. */
  readonly longestRow: number;
}

function convert(table: Table): FloatModel {
  const { firstPair, firstEntry, next, pairCount } = table;
  const weight = table.weight.nearest();
  const total = table.total.nearest();
  const costNum = table.costNum.nearest();
  const costDen = table.costDen.nearest();
  const probability = new Float64Array(next.length);
  const cost = new Float64Array(pairCount);
  let longestRow = 0;
  for (let pair = 0; pair < pairCount; pair++) {
    const end = firstEntry[pair + 1];
    longestRow = Math.max(longestRow, end - firstEntry[pair]);
    for (let k = firstEntry[pair]; k < end; k++) {
      probability[k] =
        total[pair] < Infinity
          ? weight[k] / total[pair]
          : toFloat({ num: table.weight.get(k), den: table.total.get(pair) });
    }
    cost[pair] =
      Math.abs(costNum[pair]) + costDen[pair] < Infinity
        ? costNum[pair] / costDen[pair]
        : toFloat(costOf(table, pair));
  }
  const discount = toFloat(table.discount);
  return { discount, firstPair, firstEntry, next, probability, cost, longestRow };
}

const converted = new WeakMap<Table, FloatModel>();

export function floatModelOf(table: Table): FloatModel {
  if (!converted.has(table)) converted.set(table, convert(table));
  return converted.get(table) as FloatModel;
}

export function largestMagnitude(x: Float64Array): number {
  let size = 0;
  for (let i = 0; i < x.length; i++) size = Math.max(size, Math.abs(x[i]));
  return size;
}

/** More than any number of underflows can add up to. */
export const TINY = 2 ** -1000;

/**
 * Bounds the error in a slack computed as actionValue(x) − x_i, where every |x_j| ≤ M and nothing
 * overflows. It holds even if each x_j is itself one rounding from the value meant.
 *
 * Let u = 2^-53, and let a row have at most k entries. In c + γ Σ p·x the term c passes 4
 * roundings, and each term γ·p·x at most k + 8: three in p, one each in γ and x, two products and
 * k + 1 sums. The p sum to at most 1, so the sum is within 1.01·(k + 8)·u·(|c| + M) of its exact
 * value, and subtracting x_i adds 1.01·u·(|c| + 3M). The bound (k + 10)·2u·(|c| + 2M) is nearly
 * twice their total, which covers its own rounding and that of adding it. Underflow adds at most
 * 2^-1074·(1 + M) an operation, which that spare factor and TINY cover.
 */
export function roundingBound(
  { longestRow, cost }: FloatModel,
  M: number,
): (pair: number) => number {
  const unit = (longestRow + 10) * 2 ** -52;
  const shared = unit * 2 * M + TINY;
  return (pair) => unit * Math.abs(cost[pair]) + shared;
}

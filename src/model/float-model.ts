/** A table in doubles, for guessing and for bounds that allow for its rounding. */
import { toFloat } from "../exact/float.js";
import { costOf, type Table } from "./table.js";

/**
 * Each probability and cost is at most three roundings from its exact value: one each for the
 * numerator, the denominator and their quotient. A cost past 1.8e308 is infinite.
 */
export interface FloatModel {
  readonly discount: number;
  readonly firstPair: Int32Array;
  readonly firstEntry: Int32Array;
  readonly next: Int32Array;
  readonly probability: Float64Array;
  readonly cost: Float64Array;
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

/** c(a) + γ P(a)·x. */
export function actionValue(model: FloatModel, pair: number, x: Float64Array): number {
  const { firstEntry, next, probability } = model;
  let expected = 0;
  for (let k = firstEntry[pair], end = firstEntry[pair + 1]; k < end; k++) {
    expected += probability[k] * x[next[k]];
  }
  return model.cost[pair] + model.discount * expected;
}

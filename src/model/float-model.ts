/** A table in doubles, for guessing and for bounds that allow for its rounding. */
import { toFloat } from "../exact/float.js";
import type { FloatTable } from "../kernels/action-value.js";
import type { Table } from "./table.js";

export function floatModelOf(table: Table): FloatTable {
  const { firstPair, firstEntry, next, probability, cost } = table;
  return { discount: toFloat(table.discount), firstPair, firstEntry, next, probability, cost };
}

export function largestMagnitude(x: Float64Array): number {
  let size = 0;
  for (let i = 0; i < x.length; i++) size = Math.max(size, Math.abs(x[i]));
  return size;
}

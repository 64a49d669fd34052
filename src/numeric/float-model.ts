/** A table in doubles, for guessing. */
import { toFloat } from "../exact/float.js";
import type { FloatTable } from "./kernels/action-value.js";
import type { Table } from "../model/table.js";

export function floatModelOf(table: Table): FloatTable {
  const { firstPair, firstEntry, next, probability, cost } = table;
  return { discount: toFloat(table.discount), firstPair, firstEntry, next, probability, cost };
}

/** A table in doubles, for guessing. */
import { lend } from "../certificate/gate.js";
import { toFloat } from "../exact/float.js";
import type { FloatTable } from "./kernels/action-value.js";
import type { Table } from "../model/table.js";

/** The doubles of a table, in the form that the kernels take. The arrays are shared, not copied. */
export function floatModelOf(table: Table): FloatTable {
  lend(table);
  const { firstPair, firstEntry, next, probability, cost } = table;
  return { discount: toFloat(table.discount), firstPair, firstEntry, next, probability, cost };
}

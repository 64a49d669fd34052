/**
 * Letting floats see what is too small or too large for them. If each pair's cost is replaced by
 * its slack at v, the optimal policy is the same and the optimal values are v* − v. Scaled by a
 * power of two, that model fits in doubles however near v is to v*.
 */
import { toFloat } from "../exact/float.js";
import { bitLength } from "../exact/integer.js";
import { shift, type Ratio } from "../exact/ratio.js";
import type { FloatTable } from "./kernels/action-value.js";
import { floatModelOf } from "./float-model.js";
import type { Table } from "../model/table.js";

/** Scaled costs are cut off here. A pair so costly is never worth taking. */
const CEILING = 2 ** 200;

/** About log2 of the largest magnitude. */
export function exponentOf(values: Iterable<Ratio>): number {
  let exponent = -Infinity;
  for (const { num, den } of values) {
    if (num !== 0n) exponent = Math.max(exponent, bitLength(num) - bitLength(den));
  }
  return exponent === -Infinity ? 0 : exponent;
}

/** The table with these costs, divided by 2^exponent, and a discount of at most `mostDiscount`. */
export function magnified(
  table: Table,
  costs: readonly Ratio[],
  exponent: number,
  mostDiscount: number,
): FloatTable {
  const model = floatModelOf(table);
  const cost = Float64Array.from(costs, (x) => Math.min(toFloat(shift(x, -exponent)), CEILING));
  return { ...model, cost, discount: Math.min(model.discount, mostDiscount) };
}

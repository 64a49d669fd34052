import { roundingBound } from "../certificate/rounding.js";
import { largestMagnitude, toFloat } from "../exact/float.js";
import type { Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { actionValue } from "./kernels/action-value.js";
import { slackOf } from "../model/constraint.js";
import { floatModelOf } from "./float-model.js";
import type { Table } from "../model/table.js";

/**
 * The sign of every slack at a policy's exact values. Floats settle each that is larger than their
 * proved rounding error, which leaves only ties and near-ties to exact arithmetic.
 */
export function slackSigns(table: Table, policy: Int32Array, values: readonly Ratio[]): Int8Array {
  if (table.pairCount === table.stateCount) return new Int8Array(table.pairCount);
  const model = floatModelOf(table);
  const x = Float64Array.from(values, toFloat);
  const rounding = roundingBound(table, largestMagnitude(x));
  const signs = new Int8Array(table.pairCount);
  let v: readonly Ratio[] | undefined;
  for (let pair = 0; pair < table.pairCount; pair++) {
    const state = table.state[pair];
    if (pair === policy[state]) continue;
    const estimate = actionValue(model, pair, x) - x[state];
    const settled = Math.abs(estimate) > rounding(pair) && Number.isFinite(estimate);
    signs[pair] = Math.sign(
      settled ? estimate : Number(slackOf(table, pair, (v ??= aligned(values))).num),
    );
  }
  return signs;
}

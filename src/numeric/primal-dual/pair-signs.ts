/**
 * The signs of all the slacks, or of all the rates, at one vector. An exact slack costs several
 * products of long numbers, so each is first bracketed in doubles with a proved rounding error. It is
 * computed exactly only if the bracket contains 0.
 */
import { roundingBound } from "../../certificate/rounding.js";
import { largestMagnitude } from "../../exact/float.js";
import { bitLength } from "../../exact/integer.js";
import type { Vector } from "../../exact/vector.js";
import type { Table } from "../../model/table.js";
import { floatModelOf } from "../float-model.js";
import { actionValue } from "../kernels/action-value.js";

/** A number for each pair. */
export interface PairSigns {
  /** Proved bounds on the numbers. They are NaN where doubles overflow, which settles no sign. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** The numerator of the exact number, over some positive denominator. */
  numerator(pair: number): bigint;
  sign(pair: number): number;
}

/** The leading bits of a denominator that are kept. */
const KEPT_BITS = 128;

/** The vector in doubles. Besides three roundings, an entry x is off by at most 2^-126 (1 + |x|). */
function floatsOf({ nums, den }: Vector): Float64Array {
  const dropped = BigInt(Math.max(bitLength(den) - KEPT_BITS, 0));
  const below = Number(den >> dropped);
  return new Float64Array(nums.map((num) => Number(num >> dropped) / below));
}

/** The numbers sign · (c(a) + γ P(a)·x − x_i), whose exact numerators `compute` gives. */
export function pairSigns(
  table: Table,
  vector: Vector,
  sign: 1 | -1,
  compute: (pair: number) => bigint,
): PairSigns {
  const x = floatsOf(vector);
  const model = floatModelOf(table);
  // The bound allows each entry one rounding. Asking for it at four times the size, and at 2^-60 or
  // more, also covers the further error of `floatsOf`.
  const rounding = roundingBound(table, 4 * largestMagnitude(x) + 2 ** -60);
  const lows = new Float64Array(table.pairCount);
  const highs = new Float64Array(table.pairCount);
  for (let pair = 0; pair < table.pairCount; pair++) {
    const estimate = sign * (actionValue(model, pair, x) - x[table.state[pair]]);
    const allowance = Number.isFinite(estimate) ? rounding(pair) : NaN;
    lows[pair] = estimate - allowance;
    highs[pair] = estimate + allowance;
  }
  const known = new Array<bigint | undefined>(table.pairCount);
  const numerator = (pair: number): bigint => (known[pair] ??= compute(pair));
  return {
    lows,
    highs,
    numerator,
    sign(pair) {
      if (lows[pair] > 0) return 1;
      if (highs[pair] < 0) return -1;
      return numerator(pair) > 0n ? 1 : numerator(pair) < 0n ? -1 : 0;
    },
  };
}

/**
 * The slack or the rate of every pair. Each has proved bounds in doubles, and is made exact, which takes
 * a long product for each of its entries, only when those leave a question open.
 */
import { roundingBound } from "../certificate/rounding.js";
import { bitLength } from "../exact/integer.js";
import type { Vector } from "../exact/vector.js";
import { actionValue } from "../numeric/kernels/action-value.js";
import { largestMagnitude } from "../exact/float.js";
import { floatModelOf } from "../numeric/float-model.js";
import type { Table } from "../model/table.js";

export class PairNumbers {
  private readonly known: (bigint | undefined)[];

  constructor(
    /** Bounds on the true numbers. NaN where doubles overflow, which proves nothing. */
    readonly lows: Float64Array,
    readonly highs: Float64Array,
    private readonly compute: (pair: number) => bigint,
  ) {
    this.known = new Array<bigint | undefined>(lows.length);
  }

  /** The number times a positive scale. */
  exact(pair: number): bigint {
    return (this.known[pair] ??= this.compute(pair));
  }

  sign(pair: number): number {
    if (this.lows[pair] > 0) return 1;
    if (this.highs[pair] < 0) return -1;
    const exact = this.exact(pair);
    return exact > 0n ? 1 : exact < 0n ? -1 : 0;
  }

  pairsWithSign(sign: number): number[] {
    const pairs: number[] = [];
    for (let pair = 0; pair < this.lows.length; pair++)
      if (this.sign(pair) === sign) pairs.push(pair);
    return pairs;
  }
}

/** The leading bits of a denominator that are kept. */
const KEPT_BITS = 128;

/** Each entry within three roundings, or within 2^-126 of it and of 1. */
function floatsOf({ nums, den }: Vector): Float64Array {
  const dropped = BigInt(Math.max(bitLength(den) - KEPT_BITS, 0));
  const below = Number(den >> dropped);
  const floats = new Float64Array(nums.length);
  for (let i = 0; i < nums.length; i++) {
    floats[i] =
      i > 0 && nums[i] === nums[i - 1] ? floats[i - 1] : Number(nums[i] >> dropped) / below;
  }
  return floats;
}

/**
 * Bounds on sign · (c(a) + γ P(a)·x − x_i). The rounding bound is for entries that are one rounding
 * off. Taking it for four times the size, and at least 2^-60, more than covers what `floatsOf` adds.
 */
export function boundsAt(
  table: Table,
  vector: Vector,
  sign: 1 | -1,
): [lows: Float64Array, highs: Float64Array] {
  const x = floatsOf(vector);
  const model = floatModelOf(table);
  const rounding = roundingBound(table, 4 * largestMagnitude(x) + 2 ** -60);
  const [lows, highs] = [new Float64Array(table.pairCount), new Float64Array(table.pairCount)];
  for (let pair = 0; pair < table.pairCount; pair++) {
    const estimate = sign * (actionValue(model, pair, x) - x[table.state[pair]]);
    const allowance = Number.isFinite(estimate) ? rounding(pair) : NaN;
    lows[pair] = estimate - allowance;
    highs[pair] = estimate + allowance;
  }
  return [lows, highs];
}

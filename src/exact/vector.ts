import { gcd, lcm } from "./euclid.js";
import { abs, bitLength } from "./integer.js";
import type { Ratio } from "./ratio.js";

/** Integers over one positive denominator: the form that inner loops want. */
export interface Vector {
  readonly nums: readonly bigint[];
  readonly den: bigint;
}

export function entry({ nums, den }: Vector, index: number): Ratio {
  return { num: nums[index], den };
}

export function entries({ nums, den }: Vector): Ratio[] {
  return nums.map((num) => ({ num, den }));
}

function over(values: readonly Ratio[], den: bigint): Vector {
  return { nums: values.map((x) => (x.den === den ? x.num : x.num * (den / x.den))), den };
}

export function toVector(values: readonly Ratio[]): Vector {
  let den = 1n;
  for (let i = 0; i < values.length; i++) den = lcm(den, values[i].den);
  return over(values, den);
}

/** The least common denominator, unless it is far longer than any one of the values' own. */
export function cheapCommonDenominator(values: readonly Ratio[]): bigint | undefined {
  let largest = 1n;
  for (const { den } of values) if (den > largest) largest = den;
  const limit = largest << BigInt(3 * bitLength(largest) + 256);
  let common = largest;
  let last = largest;
  for (const { den } of values) {
    if (den !== last) common = lcm(common, (last = den));
    if (common > limit) return undefined;
  }
  return common;
}

/** The same values, over one denominator if that is cheap, so that sums of them are quick. */
export function aligned(values: readonly Ratio[]): readonly Ratio[] {
  const den = cheapCommonDenominator(values);
  return den === undefined ? values : entries(over(values, den));
}

/** The same vector over its least denominator. */
export function simplified(vector: Vector): Vector {
  // A common factor divides every running sum, and four such sums seldom share any other.
  let [first, second, third, fourth] = [0n, 0n, 0n, 0n];
  for (const num of vector.nums) fourth += third += second += first += num;
  let factor = [first, second, third, fourth].reduce(gcd, vector.den);

  while (factor !== 1n) {
    const divisor = factor;
    const nums = vector.nums.map((num) => num / divisor);
    // Division truncates towards zero, so the sizes add up only if every one was exact.
    if (totalSize(nums) * divisor === totalSize(vector.nums)) {
      return { nums, den: vector.den / divisor };
    }
    factor = vector.nums.reduce((g, num, i) => gcd(g, num - nums[i] * divisor), divisor);
  }
  return vector;
}

function totalSize(nums: readonly bigint[]): bigint {
  return nums.reduce((total, num) => total + abs(num), 0n);
}

/** Adds multiplier · along.nums to base.nums, and keeps the result over its least denominator. */
export function addToNumerators(base: Vector, multiplier: Ratio, along: Vector): Vector {
  if (multiplier.num === 0n) return base;
  const { num, den } = multiplier;
  const nums = base.nums.map((value, i) => value * den + along.nums[i] * num);
  return simplified({ nums, den: base.den * den });
}

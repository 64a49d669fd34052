import { range } from "../common/data.js";
import { watchMemory } from "../common/memory.js";
import { gcd, lcm } from "./euclid.js";
import { bitLength, log2 } from "./integer.js";
import type { Ratio } from "./ratio.js";

/** Integers over one positive denominator: the form that inner loops want. */
export interface Vector {
  readonly nums: readonly bigint[];
  readonly den: bigint;
}

/** One entry, over the shared denominator. */
export function entry({ nums, den }: Vector, index: number): Ratio {
  return { num: nums[index], den };
}

/** All the entries, each over the shared denominator. */
export function entries({ nums, den }: Vector): Ratio[] {
  return nums.map((num) => ({ num, den }));
}

function numeratorOver(x: Ratio, den: bigint): bigint {
  return x.den === den || x.num === 0n ? x.num : x.num * (den / x.den);
}

/** The values over the least common multiple of their denominators. */
export function toVector(values: readonly Ratio[]): Vector {
  let den = 1n;
  for (let i = 0; i < values.length; i++) den = lcm(den, values[i].den);
  return { nums: values.map((x) => numeratorOver(x, den)), den };
}

/** Values whose denominators have a common multiple that is not much longer than any of them. */
export interface Cluster {
  readonly members: readonly number[];
  readonly den: bigint;
}

/** The most bits by which a cluster's denominator exceeds that of its shortest member. */
export const CLUSTER_BITS = 2048;

/** The values in clusters, shortest first. Raising all to the longest denominator could cost far more. */
export function clustersOf(values: readonly Ratio[]): Cluster[] {
  let lastDen = 1n;
  let lastLength = 1;
  const lengths = values.map(({ den }) =>
    den === lastDen ? lastLength : (lastLength = bitLength((lastDen = den))),
  );
  const order = range(values.length).sort((i, j) => lengths[i] - lengths[j]);
  const clusters: { members: number[]; den: bigint }[] = [];
  let last = 0n;
  for (const i of order) {
    const open = clusters.at(-1);
    const { den } = values[i];
    const shortest = open ? lengths[open.members[0]] : 0;
    const room = shortest + Math.min(32 + shortest / 2, CLUSTER_BITS);
    const common =
      !open || lengths[i] > room ? undefined : den === last ? open.den : lcm(den, open.den);
    if (open && common !== undefined && (common === open.den || bitLength(common) <= room)) {
      open.members.push(i);
      open.den = common;
    } else {
      clusters.push({ members: [i], den });
    }
    last = den;
  }
  return clusters;
}

/** The same values, with those of a cluster over one denominator, so that sums of them are quick. */
export function aligned(values: readonly Ratio[]): readonly Ratio[] {
  if (values.every(({ den }) => den === values[0].den)) return values;
  const result = [...values];
  for (const { members, den } of clustersOf(values)) {
    watchMemory(members.length * (40 + log2(den) / 8));
    for (const i of members) result[i] = { num: numeratorOver(values[i], den), den };
  }
  return result;
}

/** The same vector over its least denominator. */
export function simplified(vector: Vector): Vector {
  const factor = vector.nums.reduce(gcd, vector.den);
  if (factor === 1n) return vector;
  return { nums: vector.nums.map((num) => num / factor), den: vector.den / factor };
}

/**
 * The values divided by `den`, over one denominator. Only their own short denominators are searched
 * for a factor that cancels, since a gcd with a long `den` would cost far more than it saves.
 */
export function dividedBy(values: readonly Ratio[], den: bigint): Vector {
  const vector = simplified(toVector(values));
  return { nums: vector.nums, den: vector.den * den };
}

/** Adds multiplier · along.nums to base.nums, and keeps the result over its least denominator. */
export function addToNumerators(base: Vector, multiplier: Ratio, along: Vector): Vector {
  if (multiplier.num === 0n) return base;
  const { num, den } = multiplier;
  const nums = base.nums.map((value, i) => value * den + along.nums[i] * num);
  return simplified({ nums, den: base.den * den });
}

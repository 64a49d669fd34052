/** Step 4: how far v can move along a direction. */
import { compare, lowestTerms, multiply, type Ratio } from "../exact/ratio.js";
import { addToNumerators, type Vector } from "../exact/vector.js";
import type { Program } from "./program.js";

export interface LongestStep {
  /** θ, the least slack/rate over K, the pairs with a positive rate. */
  readonly theta: Ratio;
  /** The pairs that attain θ, in order. */
  readonly minimizers: readonly number[];
  /** v + θ v̂. */
  readonly nextV: Vector;
}

/** K is never empty here: the state where v̂ is largest has a positive rate under any action. */
export function ratioTest(program: Program, v: Vector, direction: Vector): LongestStep {
  const slacks = program.slacks(v);
  let least: Ratio | undefined;
  let minimizers: number[] = [];
  program.rates(direction).forEach((rate, pair) => {
    if (rate <= 0n) return;
    // slack/rate, but for the factor direction.den / v.den that all pairs share.
    const quotient = { num: slacks[pair], den: rate * program.constraints[pair].bound.den };
    const order = least ? compare(quotient, least) : -1;
    if (order < 0) [least, minimizers] = [quotient, []];
    if (order <= 0) minimizers.push(pair);
  });
  const multiplier = lowestTerms(least as Ratio);
  return {
    theta: multiply(multiplier, { num: direction.den, den: v.den }),
    minimizers,
    nextV: addToNumerators(v, multiplier, direction),
  };
}

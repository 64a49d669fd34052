/** Step 4: how far v can move along a direction. */
import { above } from "../certificate/rounding.js";
import { compare, multiply, type Ratio } from "../exact/ratio.js";
import type { Vector } from "../exact/vector.js";
import type { Program } from "./program.js";

export interface LongestStep {
  /** θ, the least slack/rate over K, the pairs with a positive rate. */
  readonly theta: Ratio;
  /** The pairs that attain θ, in order. */
  readonly minimizers: readonly number[];
  /** θ, as the multiple of the direction's numerators that the move adds to those of v. */
  readonly multiplier: Ratio;
}

/**
 * The pairs of K whose slack/rate is not proved to exceed `bar`, each with that quotient but for the
 * factor direction.den / v.den that all share.
 */
export function quotientsUpTo(
  program: Program,
  v: Vector,
  direction: Vector,
  bar: number,
): Map<number, Ratio> {
  const [slacks, rates] = [program.slacks(v), program.rates(direction)];
  const quotients = new Map<number, Ratio>();
  const most = above(Math.max(bar, 0));
  for (let pair = 0; pair < rates.highs.length; pair++) {
    if (slacks.lows[pair] > above(most * Math.abs(rates.highs[pair])) || rates.sign(pair) <= 0)
      continue;
    quotients.set(pair, {
      num: slacks.exact(pair),
      den: rates.exact(pair) * program.constraints[pair].bound.den,
    });
  }
  return quotients;
}

/** K is never empty here: the state where v̂ is largest has a positive rate under any action. */
export function ratioTest(program: Program, v: Vector, direction: Vector): LongestStep {
  const [slacks, rates] = [program.slacks(v), program.rates(direction)];
  let bar = Infinity;
  for (let pair = 0; pair < rates.lows.length; pair++) {
    if (rates.lows[pair] > 0 && slacks.highs[pair] / rates.lows[pair] < bar)
      bar = slacks.highs[pair] / rates.lows[pair];
  }
  let least: Ratio | undefined;
  let minimizers: number[] = [];
  for (const [pair, quotient] of quotientsUpTo(program, v, direction, bar)) {
    const order = least ? compare(quotient, least) : -1;
    if (order < 0) [least, minimizers] = [quotient, []];
    if (order <= 0) minimizers.push(pair);
  }
  const multiplier = least as Ratio;
  return {
    theta: multiply(multiplier, { num: direction.den, den: v.den }),
    minimizers,
    multiplier,
  };
}

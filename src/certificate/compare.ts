/** The one comparison of numbers with a tolerance: exactly, or in doubles with every bound rounded outwards. */
import { range } from "../common/data.js";
import { gcd } from "../exact/euclid.js";
import { fromFloat, toFloat } from "../exact/float.js";
import { add, compare, max, multiply, negate, shift, ZERO, type Ratio } from "../exact/ratio.js";
import type { Tolerance } from "../question/question.js";
import type { Ball, Bounds, Interval } from "./bounds.js";
import type { Finding } from "./findings.js";
import { above, below } from "./rounding.js";

/** The least and greatest magnitude in an interval. */
export function sizeOf([low, high]: Interval): Interval {
  if (low.num >= 0n) return [low, high];
  return high.num <= 0n ? [negate(high), negate(low)] : [ZERO, max(negate(low), high)];
}

/** The midpoint of an interval. */
export function middle([low, high]: Interval): Ratio {
  return shift(add(low, high), -1);
}

/** Subtraction for entries in turn. They mostly share their long denominators, so the last gcd is kept. */
function subtraction(): (x: Ratio, y: Ratio) => Ratio {
  let last = { xDen: 1n, yDen: 1n, xFactor: 1n, yFactor: 1n, den: 1n };
  return (x, y) => {
    if (x.den !== last.xDen || y.den !== last.yDen) {
      const common = gcd(x.den, y.den);
      const xFactor = y.den / common;
      last = { xDen: x.den, yDen: y.den, xFactor, yFactor: x.den / common, den: x.den * xFactor };
    }
    return { num: x.num * last.xFactor - y.num * last.yFactor, den: last.den };
  };
}

function compareExactly(
  found: Bounds,
  truth: Bounds,
  { absolute, relative, only }: Tolerance,
): Finding {
  const lowDifference = subtraction();
  const highDifference = subtraction();
  const errorAt = (index: number): Interval => {
    const [foundLow, foundHigh] = found.at(index);
    const [trueLow, trueHigh] = truth.at(index);
    const low = lowDifference(foundLow, trueHigh);
    const isPoint = foundLow === foundHigh && trueLow === trueHigh;
    return sizeOf([low, isPoint ? low : highDifference(foundHigh, trueLow)]);
  };
  let lower = ZERO;
  let upper = ZERO;
  let worst = only?.[0] ?? 0;
  let worstError = ZERO;
  let failed = false;
  let undecided = false;
  for (const index of only ?? range(truth.count)) {
    const [least, most] = errorAt(index);
    const sizes = relative.num === 0n ? [ZERO, ZERO] : sizeOf(truth.at(index));
    const [sure, possible] = sizes.map((size) => add(absolute, multiply(relative, size)));
    const fails = compare(least, possible) > 0;
    undecided ||= compare(most, sure) > 0;
    if (fails === failed ? compare(most, worstError) > 0 : fails) {
      worst = index;
      worstError = most;
    }
    failed ||= fails;
    lower = max(lower, least);
    upper = max(upper, most);
  }
  const estimate = (index: number): Ratio => middle(errorAt(index));
  return {
    verdict: failed ? "fail" : undecided ? "undecided" : "pass",
    lower,
    upper,
    worst,
    bounds: errorAt,
    estimate,
    approximate: (index) => toFloat(estimate(index)),
    optimal: (index) => middle(truth.at(index)),
  };
}

function compareInFloats(found: Ball, truth: Ball, tolerance: Tolerance): Finding | undefined {
  const absolute = toFloat(tolerance.absolute);
  const relative = toFloat(tolerance.relative);
  const offset = found.offset - truth.offset;
  const offsets = Math.abs(found.offset) + Math.abs(truth.offset);
  let lower = 0;
  let upper = 0;
  const { only } = tolerance;
  let worst = only?.[0] ?? 0;
  let worstError = 0;
  let failed = false;
  let undecided = false;
  for (let k = 0; k < (only ?? found.centre).length; k++) {
    const i = only ? only[k] : k;
    const doubt = truth.radius + (truth.radii?.[i] ?? 0);
    const radius = found.radius + (found.radii?.[i] ?? 0) + doubt;
    const size = Math.abs(found.centre[i]) + Math.abs(truth.centre[i]) + offsets + radius;
    const error = Math.abs(found.centre[i] - truth.centre[i] + offset);
    const least = below(error - radius, size);
    const most = above(error + radius, size);
    const value = Math.abs(truth.centre[i] + truth.offset);
    const sure = below(absolute + below(relative) * Math.max(below(value - doubt, size), 0));
    const fails = least > above(absolute + above(relative) * above(value + doubt, size));
    if (!(most <= sure)) undecided = true;
    if (fails === failed ? most > worstError : fails) {
      worst = i;
      worstError = most;
    }
    if (fails) failed = true;
    lower = Math.max(lower, least);
    upper = Math.max(upper, most);
  }
  if (!Number.isFinite(upper)) return undefined;
  const approximate = (i: number): number => Math.abs(found.centre[i] - truth.centre[i] + offset);
  return {
    verdict: failed ? "fail" : undecided ? "undecided" : "pass",
    lower: fromFloat(lower),
    upper: fromFloat(upper),
    worst,
    bounds(i) {
      const one = compareInFloats(found, truth, { ...tolerance, only: [i] });
      return one ? [one.lower, one.upper] : [ZERO, fromFloat(Number.MAX_VALUE)];
    },
    estimate: (i) => fromFloat(approximate(i)),
    approximate,
    optimal: (i) => fromFloat(truth.centre[i] + truth.offset),
    optimalFloats: () => truth.centre.map((x) => x + truth.offset),
  };
}

/**
 * Bounds |found − truth| at each entry, and holds that to the tolerance. An entry that is infinite on just
 * one side fails. Returns nothing if doubles overflow.
 */
export function compareBounds(
  found: Bounds,
  truth: Bounds,
  tolerance: Tolerance,
): Finding | undefined {
  const compareFinite = (limits: Tolerance): Finding | undefined =>
    found.ball && truth.ball
      ? compareInFloats(found.ball, truth.ball, limits)
      : compareExactly(found, truth, limits);
  if (!found.infinite && !truth.infinite) return compareFinite(tolerance);

  const only: number[] = [];
  const unbounded: number[] = [];
  for (const i of tolerance.only ?? range(truth.count)) {
    const infinity = truth.infinite?.[i] ?? 0;
    if (infinity !== (found.infinite?.[i] ?? 0)) unbounded.push(i);
    // Zeros that agree are left out, since a relative tolerance leaves them no room for rounding.
    else if (infinity === 0 && !(truth.isZero(i) && found.isZero(i))) only.push(i);
  }
  const finite = compareFinite({ ...tolerance, only });
  if (!finite || unbounded.length === 0) return finite;
  return { ...finite, verdict: "fail", worst: unbounded[0], unbounded };
}

/** Real roots of integer polynomials: finding, comparing and narrowing them, all exactly. */
import { remembering } from "../common/data.js";
import { lcm } from "./euclid.js";
import { abs, log2 } from "./integer.js";
import {
  combination,
  commonFactor,
  dividedBy,
  oddPart,
  signAt,
  valueAt,
  type Polynomial,
} from "./polynomial.js";
import {
  add,
  compare,
  divide,
  leadingBits,
  lowestTerms,
  max,
  min,
  ONE,
  ratio,
  shift,
  subtract,
  times,
  ZERO,
  type Ratio,
} from "./ratio.js";
import { toVector } from "./vector.js";

/**
 * A rational, if the bounds are equal. Otherwise the polynomial is not 0 at either bound, and has one
 * root between them, which is simple.
 */
export interface Root {
  readonly lower: Ratio;
  readonly upper: Ratio;
  readonly polynomial?: Polynomial;
}

/** A rational number as a Root. */
export function rationalRoot(x: Ratio): Root {
  return { lower: x, upper: x };
}

function midpoint({ lower, upper }: Root): Ratio {
  return lowestTerms(shift(add(lower, upper), -1));
}

/** p without its roots at x, and whether their number was odd. */
function deflated(p: Polynomial, x: Ratio): readonly [rest: Polynomial, odd: boolean] {
  const { num, den } = lowestTerms(x);
  let rest = p;
  let odd = false;
  while (signAt(rest, x) === 0) {
    rest = dividedBy(rest, [-num, den]);
    odd = !odd;
  }
  return [rest, odd];
}

/** A common multiple of the binomial coefficients, over each of them. */
const scalesOf = remembering((degree: number): bigint[] => {
  const binomials = [1n];
  for (let k = 1; k <= degree; k++)
    binomials.push((binomials[k - 1] * BigInt(degree + 1 - k)) / BigInt(k));
  const common = binomials.reduce(lcm);
  return binomials.map((binomial) => common / binomial);
});

/** A positive multiple of the coefficients in Bernstein's basis on [0, 1]. */
function bernstein(p: Polynomial): bigint[] {
  const scales = scalesOf(p.length - 1);
  const b = p.map((c, k) => c * scales[k]);
  for (let j = 1; j < b.length; j++) for (let k = b.length - 1; k >= j; k--) b[k] += b[k - 1];
  return b;
}

/** De Casteljau's split: the coefficients on each half of the interval. */
function halves(coefficients: readonly bigint[]): [bigint[], bigint[]] {
  const degree = coefficients.length - 1;
  const row = [...coefficients];
  const left = [coefficients[0] << BigInt(degree)];
  for (let j = 1; j <= degree; j++) {
    for (let k = 0; k <= degree - j; k++) row[k] += row[k + 1];
    left.push(row[0] << BigInt(degree - j));
  }
  return [left, row.map((c, k) => c << BigInt(k))];
}

/** By Descartes' rule, this is the number of roots inside, or exceeds it by an even number. */
function variations(coefficients: readonly bigint[]): number {
  const signs = coefficients.filter((c) => c !== 0n).map((c) => c > 0n);
  return signs.filter((sign, k) => k > 0 && sign !== signs[k - 1]).length;
}

/** Roots that have not come apart by this depth may be one multiple root. */
const SUSPICIOUS_DEPTH = 16;

/** The points in (0, 1) at which p ≠ 0 changes sign: all from `from` to `to`, and perhaps others. */
export function signChanges(
  p: Polynomial,
  from: Ratio = ZERO,
  to: Ratio = ONE,
  isSquareFree: boolean = false,
): Root[] {
  const [polynomial] = deflated(deflated(p, ZERO)[0], ONE);
  const roots: Root[] = [];
  for (
    const open = [{ lower: ZERO, upper: ONE, depth: 0, coefficients: bernstein(polynomial) }];
    open.length > 0;
  ) {
    const [{ lower, upper, depth, coefficients }] = open.splice(-1);
    const count = compare(upper, from) < 0 || compare(lower, to) > 0 ? 0 : variations(coefficients);
    if (count === 1) roots.push({ lower, upper, polynomial });
    if (count <= 1) continue;
    if (depth === SUSPICIOUS_DEPTH && !isSquareFree)
      return signChanges(oddPart(polynomial), from, to, true);
    const middle = midpoint({ lower, upper });
    const [left, right] = halves(coefficients);
    if (right[0] === 0n) {
      const [rest, odd] = deflated(polynomial, middle);
      return [...(odd ? [rationalRoot(middle)] : []), ...signChanges(rest, from, to, isSquareFree)];
    }
    open.push(
      { lower: middle, upper, depth: depth + 1, coefficients: right },
      { lower, upper: middle, depth: depth + 1, coefficients: left },
    );
  }
  return roots;
}

/** How many roots a square-free polynomial has strictly between two numbers. */
export function countRoots(p: Polynomial, lower: Ratio, upper: Ratio): number {
  const { nums, den } = toVector([lower, subtract(upper, lower)]);
  let moved: Polynomial = [];
  let power = 1n;
  for (const c of p.toReversed()) {
    moved = combination([
      [nums[0], moved],
      [nums[1], moved, 1],
      [c, [power]],
    ]);
    power = power * den;
  }
  return signChanges(moved, ZERO, ONE, true).length;
}

/** The same root, on whichever side of x it is. x is strictly between its bounds. */
function splitAt(root: Root, x: Ratio): Root {
  const p = root.polynomial as Polynomial;
  const sign = signAt(p, x);
  if (sign === 0) return rationalRoot(x);
  return sign === signAt(p, root.lower) ? { ...root, lower: x } : { ...root, upper: x };
}

function isInside(x: Ratio, { lower, upper }: Root): boolean {
  return compare(lower, x) < 0 && compare(x, upper) < 0;
}

function widthOf({ lower, upper }: Root): Ratio {
  return subtract(upper, lower);
}

/** Two roots that are this near are tested for being one. */
const NEAR = shift(ONE, -20);

/** Negative, zero or positive as a is below, equal to or above b. */
export function compareRoots(first: Root, second: Root): number {
  let a = first;
  let b = second;
  let tested = false;
  for (;;) {
    if (!a.polynomial && !b.polynomial) return compare(a.lower, b.lower);
    if (compare(a.upper, b.lower) <= 0) return -1;
    if (compare(b.upper, a.lower) <= 0) return 1;
    const wider = compare(widthOf(a), widthOf(b)) >= 0 ? a : b;
    if (a.polynomial && b.polynomial && !tested && compare(widthOf(wider), NEAR) <= 0) {
      // A common factor can have no root where the intervals meet, but that of both.
      const common = commonFactor(a.polynomial, b.polynomial);
      if (signAt(common, max(a.lower, b.lower)) !== signAt(common, min(a.upper, b.upper))) return 0;
      tested = true;
    }
    const other = wider === a ? b : a;
    const narrower = splitAt(wider, other.polynomial ? midpoint(wider) : other.lower);
    [a, b] = wider === a ? [narrower, b] : [a, narrower];
  }
}

/** The same root, with bounds at most `width` apart. Secants guess, and only signs decide. */
export function narrowed(start: Root, width: Ratio): Root {
  let root = start;
  for (let bits = 2; root.polynomial && compare(widthOf(root), width) > 0;) {
    const before = widthOf(root);
    bits = Math.max(
      Math.min(bits, Math.ceil(log2(before.num * width.den) - log2(before.den * width.num))),
      1,
    );
    const [atLower, atUpper] = [root.lower, root.upper].map((x) =>
      leadingBits(valueAt(root.polynomial as Polynomial, x), bits + 8),
    );
    const { num, den } = shift(divide(atLower, subtract(atLower, atUpper)), bits);
    const origin = root.lower;
    const step = shift(before, -bits);
    for (const cell of [num / den, num / den + 1n]) {
      const x = lowestTerms(add(origin, times(step, cell)));
      if (isInside(x, root)) root = splitAt(root, x);
    }
    const hit = compare(widthOf(root), step) <= 0;
    if (!hit) root = splitAt(root, midpoint(root));
    bits = hit ? 2 * bits : bits >> 1;
  }
  return root;
}

/** The root as a rational, if it is one. Its denominator would divide the leading coefficient. */
export function asRational(root: Root): Ratio | undefined {
  if (!root.polynomial) return root.lower;
  const lead = abs(root.polynomial[root.polynomial.length - 1]);
  const near = narrowed(root, ratio(1n, 2n * lead));
  if (!near.polynomial) return near.lower;
  const candidate = ratio((near.upper.num * lead) / near.upper.den, lead);
  return isInside(candidate, near) && signAt(near.polynomial, candidate) === 0
    ? lowestTerms(candidate)
    : undefined;
}

/** Rationals strictly between two roots a < b, the shortest first. They never run out. */
export function* pointsBetween(first: Root, second: Root): Generator<Ratio, never> {
  let a = first;
  let b = second;
  while (compare(a.upper, b.lower) >= 0)
    [a, b] = [a, b].map((root) => narrowed(root, shift(widthOf(root), -1)));
  for (let den = 2n; ; den *= 2n) {
    for (
      let num = ((a.upper.num * den) / a.upper.den + 1n) | 1n;
      compare({ num, den }, b.lower) < 0;
      num += 2n
    )
      yield { num, den };
  }
}

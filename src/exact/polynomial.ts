/** Polynomials with integer coefficients, from the constant term up. The last is never 0, so 0 is []. */
import { gcd } from "./euclid.js";
import { bitLength } from "./integer.js";
import { compare, ZERO, type Ratio } from "./ratio.js";

/** The coefficients, from the constant term up. */
export type Polynomial = readonly bigint[];

/** The polynomial with these coefficients, of which the last ones may be 0. */
export function trimmed(coefficients: readonly bigint[]): Polynomial {
  const length = coefficients.findLastIndex((c) => c !== 0n) + 1;
  return length === coefficients.length ? coefficients : coefficients.slice(0, length);
}

/** Whether p = q. */
export function samePolynomial(p: Polynomial, q: Polynomial): boolean {
  return p.length === q.length && p.every((c, k) => c === q[k]);
}

/** Σ factor · γ^power · p over the terms. */
export function combination(
  terms: readonly (readonly [factor: bigint, p: Polynomial, power?: number])[],
): Polynomial {
  const length = terms.reduce((most, [, p, power = 0]) => Math.max(most, p.length + power), 0);
  const total = new Array<bigint>(length).fill(0n);
  for (const [factor, p, power = 0] of terms) {
    if (factor !== 0n) for (let k = 0; k < p.length; k++) total[k + power] += factor * p[k];
  }
  return trimmed(total);
}

/** p · q. */
export function productOf(p: Polynomial, q: Polynomial): Polynomial {
  return p.length > q.length ? productOf(q, p) : combination(p.map((c, power) => [c, q, power]));
}

function derivative(p: Polynomial): Polynomial {
  return p.slice(1).map((c, k) => c * BigInt(k + 1));
}

/** The greatest common divisor of the coefficients. */
export function content(p: Polynomial): bigint {
  return p.reduceRight(gcd, 0n);
}

/** Without a common factor, and with a positive leading term. */
export function primitive(p: Polynomial): Polynomial {
  const divisor = p[p.length - 1] < 0n ? -content(p) : content(p);
  return divisor === 1n ? p : p.map((c) => c / divisor);
}

/** p / q, if that is a polynomial with integer coefficients. */
export function exactQuotient(p: Polynomial, q: Polynomial): Polynomial | undefined {
  const rest = [...p];
  const lead = q[q.length - 1];
  const quotient: bigint[] = [];
  for (let power = p.length - q.length; power >= 0; power--) {
    const top = rest[power + q.length - 1];
    const c = (quotient[power] = top / lead);
    if (c * lead !== top) return undefined;
    if (c !== 0n) for (let k = 0; k < q.length; k++) rest[power + k] -= c * q[k];
  }
  return rest.every((c) => c === 0n) ? quotient : undefined;
}

/** p / q, for a primitive q that is known to divide p. */
export function dividedBy(p: Polynomial, q: Polynomial): Polynomial {
  const quotient = q.length === 1 && q[0] === 1n ? p : exactQuotient(p, q);
  if (!quotient) throw new Error("a polynomial does not divide another, as it must");
  return quotient;
}

/** p(x). */
export function valueAt(p: Polynomial, { num, den }: Ratio): Ratio {
  let total = p.at(-1) ?? 0n;
  let power = 1n;
  for (let k = p.length - 2; k >= 0; k--) total = total * num + p[k] * (power *= den);
  return { num: total, den: power };
}

/** The sign of p(x): −1, 0 or 1. */
export function signAt(p: Polynomial, x: Ratio): number {
  return compare(valueAt(p, x), ZERO);
}

/** A prime so small that a product of two residues is exact in a double. */
const PRIME = 67_108_859;

/** True only if p and q have no common factor. One would survive modulo a prime that keeps p's degree. */
function coprimeModuloPrime(p: Polynomial, q: Polynomial): boolean {
  const residue = (x: number): number => x - PRIME * Math.round(x / PRIME);
  let [a, b] = [p, q].map((each) => each.map((c) => residue(Number(c % BigInt(PRIME)))));
  if (a[a.length - 1] === 0) return false;
  for (;;) {
    while (b[b.length - 1] === 0) b.pop();
    if (b.length === 0) return a.length === 1;
    // Scaling by a unit changes no common factor, so no division is needed.
    while (a.length >= b.length) {
      const top = a.pop() as number;
      const offset = a.length + 1 - b.length;
      if (top !== 0)
        for (let k = 0; k < a.length; k++)
          a[k] = residue(a[k] * b[b.length - 1] - (k < offset ? 0 : top * b[k - offset]));
    }
    [a, b] = [b, a];
  }
}

/**
 * The greatest common divisor, primitive. At a point over twice as large as any coefficient, the
 * digits of the integers' gcd give it whenever they give a common divisor (Char, Geddes and Gonnet).
 */
export function commonFactor(p: Polynomial, q: Polynomial): Polynomial {
  if (p.length === 0 || q.length === 0)
    return p.length + q.length === 0 ? [] : primitive(p.length === 0 ? q : p);
  if (p.length === 1 || q.length === 1 || coprimeModuloPrime(p, q)) return [1n];
  const a = primitive(p);
  const b = primitive(q);
  for (let bits = Math.max(...[...a, ...b].map(bitLength)) + 16; ; bits *= 2) {
    const at = (each: Polynomial): bigint =>
      each.reduceRight((total, c) => (total << BigInt(bits)) + c, 0n);
    const digits: bigint[] = [];
    for (
      let rest = gcd(at(a), at(b));
      rest !== 0n;
      rest = (rest - digits[digits.length - 1]) >> BigInt(bits)
    ) {
      digits.push(BigInt.asIntN(bits, rest));
    }
    const factor = primitive(digits);
    if (exactQuotient(a, factor) && exactQuotient(b, factor)) return factor;
  }
}

/** The primitive polynomial with each root of p once. */
export function squareFree(p: Polynomial): Polynomial {
  return primitive(dividedBy(p, commonFactor(p, derivative(p))));
}

/** The same for the roots of odd multiplicity, at which p changes sign. */
export function oddPart(p: Polynomial): Polynomial {
  const repeated = commonFactor(p, derivative(p));
  const once = primitive(dividedBy(p, repeated));
  return repeated.length === 1 ? once : dividedBy(once, oddPart(repeated));
}

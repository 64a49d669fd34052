/**
 * Euclid's algorithm for long numbers. The leading 2k bits of a pair fix the quotients that remove
 * its first k bits, so these are found on short numbers and applied all at once (Lehmer's idea,
 * used recursively). Every matrix applied has determinant ±1, so a wrong guess costs only time.
 */
import { abs, bitLength } from "./integer.js";

/** (a, b) becomes (p·a + q·b, r·a + s·b). */
type Matrix = readonly [p: bigint, q: bigint, r: bigint, s: bigint];

interface Reduction {
  readonly a: bigint;
  readonly b: bigint;
  readonly matrix: Matrix;
}

const GUARD_BITS = 6;
/** The bits that one run in doubles removes: twice this, and the guard, fit in 53. */
const FLOAT_BITS = 23;
/** Below this, plain division steps cost less than looking ahead. */
const PLAIN_BITS = 128;
const PLAIN_LIMIT = 1n << BigInt(PLAIN_BITS);
/** Below this size, recursion costs more in matrix products than it saves. */
const RECURSION_BITS = 2048;

function runInFloats(first: number, second: number, floor: number): Matrix {
  let a = first;
  let b = second;
  let p = 1;
  let q = 0;
  let r = 0;
  let s = 1;
  while (b >= floor) {
    const quotient = Math.floor(a / b);
    const nextB = a - quotient * b;
    const nextR = p - quotient * r;
    const nextS = q - quotient * s;
    a = b;
    p = r;
    q = s;
    b = nextB;
    r = nextR;
    s = nextS;
  }
  return [BigInt(p), BigInt(q), BigInt(r), BigInt(s)];
}

/** The steps that remove about `wanted` bits at most, as the leading bits suggest them. */
function lookAhead(a: bigint, b: bigint, size: number, wanted: number): Matrix {
  const removed = Math.min(wanted, size < RECURSION_BITS ? FLOAT_BITS : size >> 2);
  const shift = BigInt(size - 2 * removed - GUARD_BITS);
  return removed <= FLOAT_BITS
    ? runInFloats(Number(a >> shift), Number(b >> shift), 2 ** (removed + GUARD_BITS))
    : reduceBelow(a >> shift, b >> shift, removed + GUARD_BITS).matrix;
}

/** Makes a ≥ b > 0 smaller, while keeping a above 2^floorBits. */
function advance(a: bigint, b: bigint, floorBits: number): Reduction {
  const size = bitLength(a);
  const wanted = size - floorBits - 2;
  if (size > 2 * FLOAT_BITS + GUARD_BITS && wanted > 0) {
    const [p, q, r, s] = lookAhead(a, b, size, wanted);
    const newA = p * a + q * b;
    const newB = r * a + s * b;
    if (newA < a && abs(newB) <= newA) {
      return newB < 0n
        ? { a: newA, b: -newB, matrix: [p, q, -r, -s] }
        : { a: newA, b: newB, matrix: [p, q, r, s] };
    }
  }
  const quotient = a / b;
  return { a: b, b: a - quotient * b, matrix: [0n, 1n, 1n, -quotient] };
}

/** Runs Euclid's algorithm on x ≥ y ≥ 0 until the remainder b is below 2^floorBits. */
function reduceBelow(x: bigint, y: bigint, floorBits: number): Reduction {
  const floor = 1n << BigInt(floorBits);
  let current: Reduction = { a: x, b: y, matrix: [1n, 0n, 0n, 1n] };
  while (current.b >= floor) {
    const { a, b, matrix: m } = advance(current.a, current.b, floorBits);
    const n = current.matrix;
    const matrix: Matrix = [
      m[0] * n[0] + m[1] * n[2],
      m[0] * n[1] + m[1] * n[3],
      m[2] * n[0] + m[3] * n[2],
      m[2] * n[1] + m[3] * n[3],
    ];
    current = { a, b, matrix };
  }
  return current;
}

/** The greatest common divisor, which is never negative. */
export function gcd(x: bigint, y: bigint): bigint {
  let a = abs(x);
  let b = abs(y);
  if (a === 1n || b === 1n) return 1n;
  while (b !== 0n) {
    const remainder = a % b;
    a = b;
    b = remainder;
    while (b > PLAIN_LIMIT) ({ a, b } = advance(a, b, 0));
  }
  return a;
}

/**
 * gcd(x, y) for y > 0, if it is at least y / 2^bits. Euclid's algorithm stops once its remainder is below
 * that, so this takes little time however long x and y are.
 */
export function gcdIfLarge(x: bigint, y: bigint, bits: number): bigint | undefined {
  const { a, b } = reduceBelow(y, abs(x) % y, Math.max(bitLength(y) - bits - 1, 0));
  return b === 0n ? a : undefined;
}

/** The least common multiple of two positive numbers. */
export function lcm(a: bigint, b: bigint): bigint {
  if (a < b) return lcm(b, a);
  return a === b || a % b === 0n ? a : a * (b / gcd(a, b));
}

/** A coincidence this good arises by chance about once in 2^24 tries. */
const CONVINCING_BITS = 24n;

/**
 * Rational reconstruction: a small q > 0 for which q·x is remarkably near a multiple of `modulus`,
 * if there is one. It is only a guess at a denominator, which the caller must confirm.
 */
export function guessDenominator(x: bigint, modulus: bigint): bigint | undefined {
  const { b, matrix } = reduceBelow(modulus, abs(x) % modulus, bitLength(modulus) >> 1);
  const q = abs(matrix[3]);
  return ((b + 1n) * q) << CONVINCING_BITS < modulus ? q : undefined;
}

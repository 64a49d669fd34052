/**
 * What the two lifting methods share. Each produces digits of the solution a step at a time. From
 * time to time fractions are guessed from the digits, and a guess is accepted only if it satisfies
 * the system modulo a large prime. So the work follows the true size of the answer.
 */
import { requireRoomForBits } from "../../common/limits.js";
import type { WorkOptions } from "../../common/work.js";
import { guessDenominator } from "../../exact/euclid.js";
import type { Ratio } from "../../exact/ratio.js";
import type { Vector } from "../../exact/vector.js";
import { applyRow, type Matrix } from "./matrix.js";
import { substitute, substitutionOrder, type Turn } from "./substitution.js";

/** The digits found so far, as a way to guess fractions. */
export interface Digits {
  /** The base, to the power of the digits that count towards the precision. */
  readonly modulus: bigint;
  /** x_i as a multiple of 1/modulus, or as a residue. */
  whole(i: number): bigint;
  /** den · x_i, if that looks like an integer. */
  numerator(i: number, den: bigint): bigint | undefined;
}

/** A way to produce ever more digits of a solution. */
export interface Expansion {
  /** A precision at which the fractions are sure to show. */
  readonly enoughBits: number;
  /** The precision so far. */
  readonly bits: number;
  /** Finds more digits on the way to `precision`, or returns false if this method cannot. */
  extend(precision: number): boolean;
  digits(): Digits;
}

const FIRST_TRY_BITS = 80;
/** An answer that has not shown by this precision is expected to have its full size. */
export const SHORT_ANSWER_BITS = 1024;

/** From this many entries, guesses come closer together. */
const LARGE_SYSTEM = 10_000;

/** The precisions at which to guess, rising geometrically to `enough`. */
function schedule(enough: number, matrix: Matrix): number[] {
  const entries = matrix.reduce((count, { columns }) => count + columns.length + 1, 0);
  // A failed guess costs the same at any size, while surplus digits cost more in a large system.
  const growth = entries < LARGE_SYSTEM ? 2 : 1.25;
  const tries = [enough];
  while (tries[0] / growth > FIRST_TRY_BITS)
    tries.unshift(tries[0] / (tries[0] < 2000 ? 2 : growth));
  return tries;
}

/** x_i · den, read from the digits. If that is not whole, its denominator is a factor that `den` lacks. */
function fromDigits(digits: Digits, i: number, den: bigint): Ratio | undefined {
  const whole = digits.numerator(i, den);
  if (whole !== undefined) return { num: whole, den: 1n };
  const missing = guessDenominator(digits.whole(i) * den, digits.modulus);
  if (missing === undefined) return undefined;
  const num = digits.numerator(i, den * missing);
  return num === undefined ? undefined : { num, den: missing };
}

/** A prime of no special form, so that no model is likely to be built around it. */
const CHECKING_PRIME = 7_310_453_829_164_021_023n;

/**
 * Whether matrix · x = rhs modulo a prime, which a false x does about once in 2^62 times. The
 * certificate multiplies every answer out in full, and on a dense system that is too slow to do twice.
 */
export function solves(matrix: Matrix, rhs: readonly bigint[], { nums, den }: Vector): boolean {
  const residues = nums.map((num) => num % CHECKING_PRIME);
  const unit = den % CHECKING_PRIME;
  return matrix.every(
    (row, i) => (applyRow(row, i, residues) - rhs[i] * unit) % CHECKING_PRIME === 0n,
  );
}

/** The exact solution of matrix · x = rhs, or nothing if the expansion breaks down. */
export function lift(
  matrix: Matrix,
  rhs: readonly bigint[],
  expansion: Expansion,
  { onProgress }: WorkOptions,
): Vector | undefined {
  const total = Math.ceil(expansion.enoughBits);
  const allFromDigits = matrix.map((_, unknown): Turn => ({ unknown }));
  let bySubstitution: Turn[] | undefined;
  for (const precision of schedule(total, matrix)) {
    const long = precision > SHORT_ANSWER_BITS;
    if (long) requireRoomForBits((matrix.length * total) / 2);
    while (expansion.bits < precision) {
      onProgress?.({ phase: "lifting digits", done: Math.max(expansion.bits, 0), total });
      if (!expansion.extend(precision)) return undefined;
    }
    const turns = long ? (bySubstitution ??= substitutionOrder(matrix)) : allFromDigits;
    const digits = expansion.digits();
    // One unknown reveals most of the common denominator, and each later one what is missing.
    const guess = substitute(matrix, turns, {
      target: (row, den) => ({ num: rhs[row] * den, den: 1n }),
      free: (unknown, den) => fromDigits(digits, unknown, den),
      // Substituting a wrong guess would make the numbers longer with every turn.
      mostDen: digits.modulus,
    });
    if (guess && solves(matrix, rhs, guess)) return guess;
  }
  return undefined;
}

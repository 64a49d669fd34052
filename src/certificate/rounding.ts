/** How far a computation in doubles can be from the exact one. Every float bound rests on this. */
import { accuracyOf, type Table } from "../model/table.js";

/** More than any number of underflows can add up to. */
export const TINY = 2 ** -1000;

/**
 * Bounds the error in a slack computed as actionValue(x) − x_i, where every |x_j| ≤ M and nothing
 * overflows. It holds even if each x_j is itself one rounding from the value meant.
 *
 * The data: with ε = accuracyOf(table) and s = |costSize|, the table's doubles move c by at most
 * 2εs, and γ Σ p·x by at most εM. The second term below is that.
 *
 * The arithmetic: let u = 2^-53, and let a row have at most k entries. In c + γ Σ p·x the term c
 * passes one rounding, and each term γ·p·x at most k + 5: one each in γ and x, two products and
 * k + 1 sums. The p sum to at most 1 + ε and |c| ≤ (1 + 2ε)s, so the result is within
 * 1.01·(k + 5)·u·(s + M) of its exact value, and subtracting x_i adds 1.01·u·(s + 3M). The first
 * term below, (k + 10)·2u·(s + 2M), is about twice their total, which covers the rounding of the
 * bound itself and that of adding it. Underflow adds at most 2^-1074·(1 + s + M) an operation,
 * which that spare factor and TINY cover.
 */
export function roundingBound(table: Table, M: number): (pair: number, M?: number) => number {
  const { costSize } = table;
  const arithmetic = (table.longestRow + 10) * 2 ** -52;
  const data = accuracyOf(table);
  const unit = arithmetic + 2 * data;
  const rate = 2 * arithmetic + data;
  // One pair's slack has only its own state and its successors in it, so a bound on those will do.
  return (pair, near = M) => unit * Math.abs(costSize[pair]) + (rate * near + TINY);
}

/** Sixteen roundings' worth: more than any expression passed to `below` or `above` has. */
const SLOP = 2 ** -49;

/** A number at most x's exact value, if x was computed in a few steps from terms up to `size`. */
export function below(x: number, size: number = Math.abs(x)): number {
  return x - (size * SLOP + TINY);
}

/** A number at least x's exact value, on the same terms. */
export function above(x: number, size: number = Math.abs(x)): number {
  return x + (size * SLOP + TINY);
}

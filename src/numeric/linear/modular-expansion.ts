/**
 * Dixon's p-adic lifting: Gaussian elimination modulo a prime p gives the solution's digits in
 * base p, lowest first. No step rounds, so it works however near 1 the discount is.
 */
import { remembering } from "../../common/data.js";
import { LimitError } from "../../common/errors.js";
import { abs, bitLength } from "../../exact/integer.js";
import { reduce } from "../kernels/arithmetic.js";
import type { Digits, Expansion } from "./lifting.js";
import { factor, type FloatSolver } from "./lu.js";
import { applyRow, determinantBits, toFloatMatrix, type Matrix } from "./matrix.js";

/** A minute or two of elimination, and a dense part of about 1 GB. */
const FACTORING_BUDGET = 1e11;
const GUARD_BITS = 64;

class ModularExpansion implements Expansion {
  readonly enoughBits: number;
  private readonly steps: Int32Array[] = [];
  private residual: readonly bigint[];

  constructor(
    private readonly matrix: Matrix,
    rhs: readonly bigint[],
    private readonly solver: FloatSolver,
    private readonly prime: number,
  ) {
    // Cramer's rule: a cofactor is at most the diagonal's product, and so is the determinant.
    const rhsBits = bitLength(rhs.reduce((total, b) => total + abs(b), 0n));
    this.enoughBits = 2 * (determinantBits(matrix) + rhsBits) + GUARD_BITS;
    this.residual = rhs;
  }

  get bits(): number {
    return this.steps.length * Math.log2(this.prime);
  }

  extend(): boolean {
    const prime = BigInt(this.prime);
    const residues = new Float64Array(this.matrix.length);
    this.residual.forEach((r, i) => (residues[i] = Number(r % prime)));
    this.solver.solve(residues);
    this.steps.push(new Int32Array(residues));
    const digits = this.residual.map((_, i) => BigInt(residues[i]));
    this.residual = this.residual.map((r, i) => (r - applyRow(this.matrix[i], i, digits)) / prime);
    return true;
  }

  digits(): Digits {
    const { steps, prime } = this;
    const power = remembering((exponent: number) => BigInt(prime) ** BigInt(exponent));
    const join = (i: number, from: number, count: number): bigint => {
      if (count === 1) return BigInt(steps[from][i]);
      if (count === 2) return BigInt(steps[from][i] + prime * steps[from + 1][i]);
      const low = 1 << (31 - Math.clz32(count - 1));
      return join(i, from, low) + power(low) * join(i, from + low, count - low);
    };
    // A numerator that shows at this precision has half as many digits.
    const short = Math.min(steps.length, (steps.length >> 1) + 4);
    return {
      modulus: power(steps.length),
      whole: (i) => join(i, 0, steps.length),
      numerator(i, den) {
        const modulus = power(short);
        const residue = (join(i, 0, short) * den) % modulus;
        const nearest = residue - ((2n * residue) / modulus) * modulus;
        return abs(nearest) << 32n < modulus ? nearest : undefined;
      },
    };
  }
}

/**
 * Primes for a matrix of `size` rows, largest first. A residue is at most (p + 1)/2 in size and
 * no sum has more than size + 1 products of two, so p² · (size + 2) ≤ 2^54 keeps each sum exact.
 */
export function* primesFor(size: number): Generator<number> {
  for (let candidate = Math.floor(Math.sqrt(2 ** 54 / (size + 2))); candidate > 2; candidate--) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) yield candidate;
  }
}

/** A prime fails when it divides a pivot, which is rare, so many failures mean too much work. */
const MAX_PRIMES = 12;

/** The digits of the solution, in the base of the first prime that divides no pivot. */
export function modularExpansion(matrix: Matrix, rhs: readonly bigint[]): Expansion {
  let tried = 0;
  for (const prime of primesFor(matrix.length)) {
    const residues = toFloatMatrix(matrix, (x) => reduce(Number(x % BigInt(prime)), prime));
    const solver = factor(residues, prime, FACTORING_BUDGET);
    if (solver) return new ModularExpansion(matrix, rhs, solver, prime);
    if (++tried === MAX_PRIMES) break;
  }
  throw new LimitError(
    `a system of ${matrix.length} equations is too large to eliminate and too ill conditioned ` +
      "for floats. A discount further from 1 would make it easier.",
  );
}

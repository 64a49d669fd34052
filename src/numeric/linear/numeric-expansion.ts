/**
 * Numeric lifting, which is long division for a linear system. A solve in floats guesses the next
 * digits of every unknown, and the remainder is kept exactly, so later digits mend a poor guess.
 */
import { largestMagnitude, toFloat } from "../../exact/float.js";
import { abs, log2 } from "../../exact/integer.js";
import { bringDown, subtract, type Division, type Divisor } from "../kernels/long-division.js";
import { run } from "../kernels/run.js";
import { joinDigits, splitDigits } from "./digits.js";
import { divisorOf, limbCount } from "./divisor.js";
import { SHORT_ANSWER_BITS, type Digits, type Expansion } from "./lifting.js";
import { approximateSolver, BUDGETS, solveWork, type Budgets, type FloatSolver } from "./lu.js";
import { determinantBits, toFloatMatrix, type Matrix, type MatrixRow } from "./matrix.js";

/** Below 16 bits a step, p-adic lifting is the quicker. */
const DIGIT_SIZES = [44, 40, 36, 32, 28, 24, 20, 16];
/** The bits of a float solve that are written off, beyond those that conditioning takes. */
const SAFETY_BITS = 5;
/** What a digit costs apart from its solve and its residual, in products: chiefly, joining it to a BigInt. */
const WORK_PER_DIGIT = 100;
const GUARD_BITS = 32;
/** Enough steps at a time that copying the factors to the kernel is a small part of them. */
const BATCH_STEPS = 48;

/**
 * Of the digit sizes that the floats can deliver, the one with the least work for each bit. Longer digits
 * need fewer solves, but leave narrower limbs, and so more of them.
 */
function chooseDigitBits(matrix: Matrix, norm: number, solving: number): number | undefined {
  const sizes = DIGIT_SIZES.filter((bits) => bits + Math.log2(norm) + SAFETY_BITS <= 53);
  const work = sizes.map(() => solving + WORK_PER_DIGIT * matrix.length);
  for (const row of matrix) {
    const terms = row.columns.length + 1;
    const length = log2(row.diagonal) + 1;
    for (let k = 0; k < sizes.length; k++) work[k] += terms * limbCount(row, length, sizes[k]);
  }
  const perBit = work.map((each, k) => each / sizes[k]);
  const least = Math.min(...perBit);
  return least < Infinity ? sizes[perBit.indexOf(least)] : undefined;
}

function divideWith(solver: FloatSolver, divisor: Divisor, division: Division): boolean {
  if (solver.factors) return run("divide", { divisor, factors: solver.factors }, division);
  for (let place = 0; place < division.places.length; place += division.digits.length) {
    bringDown(divisor, division, place);
    solver.solve(division.digits);
    if (!subtract(divisor, division, place)) return false;
  }
  return true;
}

class NumericExpansion implements Expansion {
  /** The digits, highest first. The first `wholeSteps` are those of the integer part. */
  private readonly steps: Float64Array[] = [];
  private readonly wholeSteps: number;
  private readonly rhsDigits: number[][] = [];
  private readonly division: Omit<Division, "places">;

  constructor(
    private readonly divisor: Divisor,
    rhs: readonly bigint[],
    private readonly solverFor: (precision: number) => FloatSolver,
    private readonly digitBits: number,
    readonly enoughBits: number,
  ) {
    // Most rows of a long right side repeat the entry that is smallest in size.
    const common = rhs.reduce((a, b) => (abs(b) < abs(a) ? b : a));
    const commonDigits = splitDigits(common, digitBits);
    for (const b of rhs)
      this.rhsDigits.push(b === common ? commonDigits : splitDigits(b, digitBits));
    this.wholeSteps = this.rhsDigits.reduce((most, digits) => Math.max(most, digits.length), 0);
    this.division = {
      limbs: new Float64Array(divisor.firstLimb[rhs.length]),
      estimate: new Float64Array(rhs.length),
      digits: new Float64Array(rhs.length),
      gathered: new Float64Array(rhs.length),
    };
  }

  get bits(): number {
    return (this.steps.length - this.wholeSteps) * this.digitBits;
  }

  extend(precision: number): boolean {
    const { rhsDigits, steps } = this;
    const size = rhsDigits.length;
    const count = Math.min(Math.ceil((precision - this.bits) / this.digitBits), BATCH_STEPS);
    const places = new Float64Array(count * size);
    for (let at = 0; at < places.length; at += size) {
      const power = this.wholeSteps - 1 - steps.length;
      if (power >= 0) for (let i = 0; i < size; i++) places[at + i] = rhsDigits[i][power] ?? 0;
      steps.push(places.subarray(at, at + size));
    }
    return divideWith(this.solverFor(precision), this.divisor, { ...this.division, places });
  }

  digits(): Digits {
    const { steps, wholeSteps, digitBits, bits } = this;
    // A denominator that shows at this precision has half as many bits, and so need numerators.
    const shortSteps = Math.min(bits / digitBits, Math.ceil((bits / 2 + GUARD_BITS) / digitBits));
    const point = shortSteps * digitBits;
    const shift = BigInt(point);
    const half = 1n << (shift - 1n);
    return {
      modulus: 1n << BigInt(bits),
      whole: (i) => joinDigits(steps, i, steps.length, digitBits),
      numerator(i, den) {
        const scaled = joinDigits(steps, i, wholeSteps + shortSteps, digitBits) * den;
        const near = abs(BigInt.asIntN(point, scaled)) >> 3n <= den;
        return near ? (scaled + half) >> shift : undefined;
      },
    };
  }
}

function timesRow({ diagonal, columns, weights }: MatrixRow, factor: bigint): MatrixRow {
  return { diagonal: diagonal * factor, columns, weights: weights.map((each) => each * factor) };
}

/** Returns nothing if the matrix is too ill conditioned for floats. */
export function numericExpansion(
  matrix: Matrix,
  rhs: readonly bigint[],
  budgets: Budgets = BUDGETS,
): Expansion | undefined {
  // Each row is divided by its diagonal.
  const floats = toFloatMatrix(matrix, (num, { diagonal }) => {
    const entry = Number(num);
    const unit = Number(diagonal);
    return Number.isFinite(entry + unit) ? entry / unit : toFloat({ num, den: diagonal });
  });
  const solver = approximateSolver(floats, budgets.fewSolves);
  // The inverse has no negative entry, so its norm is the largest entry of its product with ones.
  const probe = new Float64Array(matrix.length).fill(1);
  solver.solve(probe);
  const norm = Math.max(1, largestMagnitude(probe));
  const digitBits = chooseDigitBits(matrix, norm, solveWork(solver, floats));
  if (digitBits === undefined) return undefined;
  let forLongAnswer = solver.factors && solver;
  const solverFor = (precision: number): FloatSolver =>
    precision > SHORT_ANSWER_BITS
      ? (forLongAnswer ??= approximateSolver(floats, budgets.manySolves))
      : solver;
  // A digit b of the right side adds up to b · norm / diagonal to a digit of the solution. Where that
  // could overflow a digit, the equation is multiplied until its diagonal is at least the norm.
  const least = BigInt(Math.ceil(norm));
  const base = 1n << BigInt(digitBits);
  const factors = matrix.map(({ diagonal }, i) =>
    diagonal < least && abs(rhs[i]) * least > base * diagonal ? least / diagonal + 1n : 1n,
  );
  const scaled = matrix.map((row, i) => (factors[i] === 1n ? row : timesRow(row, factors[i])));
  const divisor = divisorOf(scaled, digitBits);
  const sides = rhs.map((b, i) => b * factors[i]);
  const enoughBits = 2 * determinantBits(matrix) + 2 * GUARD_BITS;
  return new NumericExpansion(divisor, sides, solverFor, digitBits, enoughBits);
}

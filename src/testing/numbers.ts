/** Random matrices and vectors for the paper's proofs. Each is in Fractions, and prints as text that can be pasted. */
import * as fc from "fast-check";
import type Fraction from "fraction.js";
import { once } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import { fraction, fractions } from "../exact/fraction.js";
import { add, min, ONE, ratio, subtract, divide, ZERO, type Ratio } from "../exact/ratio.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { solveAccelerated } from "../numeric/accelerated.js";
import { fastArithmeticOf } from "../paper-api/arithmetic.js";

/** Limits on the matrices that `arbitrarySubstochastic` makes. */
export interface MatrixConstraints {
  /** The fewest rows. The default is 1. */
  readonly minStates?: number;
  /** The most rows. The default is 5, or `minStates` if that is more. */
  readonly maxStates?: number;
}

/** A Fraction's own text is a repeating decimal, which no function here reads back. */
function printedAsFractions(vector: Fraction[]): Fraction[] {
  const value = (): string => JSON.stringify(vector.map((entry) => entry.toFraction()));
  return Object.defineProperty(vector, fc.toStringMethod, { value });
}

/** Each entry is its weight's share of the row, where `lost` is the weight that leaves the matrix. */
function rowOf(weights: readonly number[], lost: number): Fraction[] {
  const total = BigInt(weights.reduce((sum, weight) => sum + weight, lost) || 1);
  return printedAsFractions(weights.map((weight) => fraction(ratio(BigInt(weight), total))));
}

/**
 * Square matrices with no negative entry, and no row that sums to more than 1. Many entries are 0, and many
 * rows sum to exactly 1. They shrink towards few rows and zeros.
 */
export function arbitrarySubstochastic(
  constraints: MatrixConstraints = {},
): fc.Arbitrary<Fraction[][]> {
  requireOptions(constraints, ["minStates", "maxStates"]);
  const { minStates = 1, maxStates = Math.max(minStates, 5) } = constraints;
  if (![minStates, maxStates].every(Number.isInteger) || minStates < 1 || maxStates < minStates) {
    throw new InputError(
      "minStates and maxStates must be whole numbers, with 1 ≤ minStates ≤ maxStates.",
    );
  }
  const weight = fc.nat(15).map((drawn) => Math.max(drawn - 6, 0));
  const weights = fc.array(weight, { minLength: maxStates, maxLength: maxStates });
  const row = fc.record({ weights, lost: weight });
  // Every row is drawn at full length, so that the matrix stays square when shrinking drops a row.
  return fc
    .array(row, { minLength: minStates, maxLength: maxStates, size: "max" })
    .map((rows) => rows.map(({ weights, lost }) => rowOf(weights.slice(0, rows.length), lost)));
}

/**
 * Feasible vectors of a model, in costs, for the option `start`. They lie on the boundary of the feasible
 * region and inside it, near the optimum and far from it. They shrink towards a constant vector.
 */
export function arbitraryFeasibleStart(mdp: Mdp): fc.Arbitrary<Fraction[]> {
  const model = modelOf(mdp);
  const { arithmetic } = fastArithmeticOf(model);
  const ones = model.states.map(() => ONE);
  const optimum = once(() => solveAccelerated(model.table, {}).values);
  const { length } = ones;
  const offsets = fc.array(fc.integer({ min: -20, max: 20 }), {
    minLength: length,
    maxLength: length,
  });
  const depth = fc.nat(15).map((drawn) => Math.max(drawn - 5, 0));
  return fc.record({ nearOptimum: fc.boolean(), offsets, depth }).map((drawn) => {
    const point = drawn.offsets.map((offset, i) =>
      add(ratio(BigInt(offset)), drawn.nearOptimum ? optimum()[i] : ZERO),
    );
    // Along (1, …, 1) every rate is positive, so the least ratio, of either sign, reaches the boundary.
    const ratios = arithmetic.pairs.map((pair): Ratio =>
      divide(arithmetic.slack(point, pair), arithmetic.rate(ones, pair)),
    );
    const shift = subtract(ratios.reduce(min), ratio(BigInt(drawn.depth)));
    return printedAsFractions(fractions(point.map((entry) => add(entry, shift))));
  });
}

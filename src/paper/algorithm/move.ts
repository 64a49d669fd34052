/**
 * Moving a vector along another, where the result is known to satisfy the equations of H. That takes
 * two long products and a long division for each entry, but most entries follow from the others by
 * those equations, for a few short products. Nothing here is trusted.
 */
import { gcd } from "../../exact/euclid.js";
import { bitLength, quotientOf, sum } from "../../exact/integer.js";
import { ratio, reducedQuotient, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { addToNumerators, type Vector } from "../../exact/vector.js";
import { applyRow, type Matrix } from "../../numeric/linear/matrix.js";
import { substitute, substitutionOrder, type Turn } from "../../numeric/linear/substitution.js";
import type { Program } from "../program.js";
import type { LongestStep } from "../ratio-test.js";
import { basisRows, type Basis } from "./basis.js";

/** Below this many bits, the plain sum is as quick. */
export const SUBSTITUTION_BITS = 256;

const orders = new WeakMap<Basis, Turn[]>();

/** A state outside G has no equation, so it comes first. */
function orderOf(rows: Matrix, basis: Basis): Turn[] {
  if (!orders.has(basis))
    orders.set(
      basis,
      substitutionOrder(rows, (state) => basis[state] === null),
    );
  return orders.get(basis) as Turn[];
}

/** A denominator is reduced in full whenever its length passes a multiple of this. */
const SPARE_BITS = 64;

/**
 * Most of the gcd of `num` and oldDen · newDen. As in fraction-free elimination, nearly all of the old
 * denominator cancels, so that gcd takes a few steps. The rest is slow to find, and is usually 1 or small.
 */
function cancelling(oldDen: bigint, newDen: bigint, num: bigint): bigint {
  const old = gcd(oldDen, num);
  const [before, after] = [oldDen, (oldDen / old) * newDen].map((den) =>
    Math.floor(bitLength(den) / SPARE_BITS),
  );
  return after === before ? old : old * gcd(newDen, num / old);
}

/** The values of `addToNumerators`, given what the constraint of each pair of H equals afterwards. */
function moveWithin(
  program: Program,
  basis: Basis,
  rightSide: (pair: number) => Ratio,
  base: Vector,
  multiplier: Ratio,
  along: Vector,
): Vector {
  if (multiplier.num === 0n || bitLength(base.den) < SUBSTITUTION_BITS)
    return addToNumerators(base, multiplier, along);
  const rows = basisRows(program, basis);
  const turns = orderOf(rows, basis);
  const firsts = turns.flatMap(({ unknown, row }) => (row === undefined ? unknown : []));
  // What cancels from every entry cancels from a sum of some, and seldom much more does.
  const [a, b] = [base, along].map(({ nums }) => sum(firsts.slice(-8).map((i) => nums[i])));
  const factor = cancelling(base.den, multiplier.den, a * multiplier.den + b * multiplier.num);
  const firstDen = (base.den * multiplier.den) / factor;

  let last: { unknown: number; den: bigint; entry: Ratio } | undefined;
  const free = (unknown: number, den: bigint): Ratio => {
    const [own, other] = [base.nums[unknown], along.nums[unknown]];
    if (last?.den === den && base.nums[last.unknown] === own && along.nums[last.unknown] === other)
      return last.entry;
    const num = own * multiplier.den + other * multiplier.num;
    last = {
      unknown,
      den,
      entry: reducedQuotient(den === firstDen ? num : num * quotientOf(den, firstDen), factor),
    };
    return last.entry;
  };
  const target = (row: number, den: bigint): Ratio => times(rightSide(basis[row] as number), den);
  return substitute(rows, turns, { target, free, firstDen }) as Vector;
}

/**
 * Step 3 for the next iteration. One row of B changes, so one more step of Gaussian elimination
 * gives the new direction: ŵ = v̂ − (rate(entering) / g) h, where g = h_k − γ P(entering)·h.
 */
export function pivotDirection(
  program: Program,
  nextBasis: Basis,
  direction: Vector,
  visits: Vector,
  entering: number,
): Vector {
  const constraint = program.constraints[entering];
  const gain = applyRow(constraint, constraint.state, visits.nums);
  const rate = program.rates(direction).exact(entering);
  return moveWithin(program, nextBasis, () => ZERO, direction, ratio(-rate, gain), visits);
}

/** v + θ v̂, at which every pair of H is still tight. */
export function moveValues(
  program: Program,
  basis: Basis,
  v: Vector,
  { multiplier }: LongestStep,
  direction: Vector,
): Vector {
  return moveWithin(
    program,
    basis,
    (pair) => program.constraints[pair].bound,
    v,
    multiplier,
    direction,
  );
}

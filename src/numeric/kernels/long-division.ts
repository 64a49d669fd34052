/**
 * The steps of numeric lifting. A float solve guesses the next digit of every unknown, and the
 * residual is updated exactly, so a slightly wrong digit is mended by the next.
 */
import { solveFactored, type Factors } from "./factors.js";
import { dot, type Float, type Floats, type Int, type Ints } from "./machine.js";

/** A matrix whose rows are split into limbs so short that no sum of limb × digit is rounded. */
export interface Divisor {
  readonly digitBase: Float;
  /** Row i has the entries from start[i] up to start[i + 1]. */
  readonly start: Ints;
  readonly columns: Ints;
  /** Row i has the limbs from firstLimb[i] up to firstLimb[i + 1], lowest first. */
  readonly firstLimb: Ints;
  /** For each limb of each row in turn: that limb of the diagonal, then of each weight. */
  readonly coefficients: Floats;
  readonly limbBase: Floats;
  /** The worth of a row's first limb and of its last, each divided by its diagonal. */
  readonly lowWorth: Floats;
  readonly topWorth: Floats;
  /** The largest last limb of a residual that keeps the next step exact. */
  readonly topLimit: Float;
}

/** The state of a long division, which each step changes. */
export interface Division {
  /** The residual, with as many limbs as each row. The last takes whatever carries up. */
  readonly limbs: Floats;
  /** The residual in floats, with each row divided by its diagonal. */
  readonly estimate: Floats;
  /** The digits of the step in hand. */
  readonly digits: Floats;
  /** Room for the digits that one row multiplies, side by side. Every limb of the row reads them. */
  readonly gathered: Floats;
  /** A digit of each right-hand side for each step, which that step replaces by the solution's. */
  readonly places: Floats;
}

/** Sets the digits to the right-hand side of the float solve, for the step at `place`. */
export function bringDown(divisor: Divisor, division: Division, place: Int): void {
  for (let i = 0; i < division.digits.length; i++) {
    division.digits[i] =
      division.estimate[i] * divisor.digitBase + division.places[place + i] * divisor.lowWorth[i];
  }
}

/**
 * Rounds the digits, and sets the residual r to digitBase · r + (the digits brought down) −
 * matrix · digits. Returns false if a number grew too large to stay exact.
 */
export function subtract(divisor: Divisor, division: Division, place: Int): boolean {
  const digits = division.digits;
  const limbs = division.limbs;
  const coefficients = divisor.coefficients;
  const columns = divisor.columns;
  const gathered = division.gathered;
  for (let i = 0; i < digits.length; i++) {
    digits[i] = Math.floor(digits[i] + 0.5);
    if (!(Math.abs(digits[i]) <= 2 * divisor.digitBase)) return false;
  }
  let at = 0;
  for (let i = 0; i < digits.length; i++) {
    const base = divisor.limbBase[i];
    const last = divisor.firstLimb[i + 1] - 1;
    const first = divisor.start[i];
    const count = divisor.start[i + 1] - first;
    for (let k = 0; k < count; k++) gathered[k] = digits[columns[first + k]];
    let carry = division.places[place + i];
    let leading: Float = 0;
    for (let limb = divisor.firstLimb[i]; limb <= last; limb++) {
      let total = limbs[limb] * divisor.digitBase + carry - coefficients[at++] * digits[i];
      total += dot(coefficients, at, gathered, 0, count);
      at += count;
      carry = limb === last ? 0 : Math.floor(total / base + 0.5);
      limbs[limb] = total - carry * base;
      leading = leading / base + limbs[limb];
    }
    if (!(Math.abs(limbs[last]) <= divisor.topLimit)) return false;
    division.estimate[i] = leading * divisor.topWorth[i];
    division.places[place + i] = digits[i];
  }
  return true;
}

/** A matrix in both forms that a step needs: exact limbs, and factors in floats. */
export interface FactoredDivisor {
  readonly divisor: Divisor;
  readonly factors: Factors;
}

/** Takes every step that `division` has places for. Returns false if one fails. */
export function divide(by: FactoredDivisor, division: Division): boolean {
  for (let place = 0; place < division.places.length; place += division.digits.length) {
    bringDown(by.divisor, division, place);
    solveFactored(by.factors, division.digits);
    if (!subtract(by.divisor, division, place)) return false;
  }
  return true;
}

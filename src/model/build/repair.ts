/** Rows of probabilities that nearly sum to 1, as those of float solvers do. */
import { InputError } from "../../common/errors.js";
import type { Note } from "../../common/notes.js";
import { counted } from "../../common/text.js";
import { option, say, type Wording } from "../../common/wording.js";
import { fromFloat, toFloat } from "../../exact/float.js";
import { abs, sum } from "../../exact/integer.js";
import { briefText, decimalText } from "../../exact/print.js";
import { compare, max, min, ONE, ratio, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { entry, toVector, type Vector } from "../../exact/vector.js";
import type { NumberColumn } from "./number-column.js";

/** How far from 1 a row may sum, unless the caller says otherwise. */
export const DEFAULT_ROW_TOLERANCE: Ratio = { num: 1n, den: 100_000n };
/** The greatest denominator of a simple fraction. */
export const SIMPLE_DENOMINATOR = 10_000n;
/** An entry is taken for a simple fraction when it is within 1/CLOSENESS of it. */
const CLOSENESS = 10n ** 15n;

/** The simple fraction that x rounds. One so close is a convergent of x (Legendre's theorem). */
function simpleFraction({ num, den }: Ratio): Ratio | undefined {
  let a = num;
  let b = den;
  let p = 1n;
  let q = 0n;
  let lastP = 0n;
  let lastQ = 1n;
  for (;;) {
    const quotient = a / b;
    [a, b, p, q, lastP, lastQ] = [b, a % b, quotient * p + lastP, quotient * q + lastQ, p, q];
    if (q > SIMPLE_DENOMINATOR) return undefined;
    if (abs(num * q - p * den) * CLOSENESS <= q * den) return { num: p, den: q };
  }
}

function simpleRow(probabilities: readonly Ratio[]): Vector | undefined {
  const simple: Ratio[] = [];
  for (const probability of probabilities) {
    const fraction = simpleFraction(probability);
    if (!fraction || (fraction.num === 0n && probability.num !== 0n)) return undefined;
    simple.push(fraction);
  }
  const row = toVector(simple);
  return sum(row.nums) === row.den ? row : undefined;
}

/** The probabilities over one denominator, summing to exactly 1 unless they are all 0. */
export function repairedRow(probabilities: readonly Ratio[]): Vector {
  const row = toVector(probabilities);
  const total = sum(row.nums);
  if (total === row.den || total === 0n) return row;
  return simpleRow(probabilities) ?? { nums: row.nums, den: total };
}

/** No gap beyond this is put down to rounding. */
const WIDEST_ROUNDING: Ratio = { num: 1n, den: 50n };
/** What adding up a row in float32 can lose for each entry. */
const FLOAT32_ROUNDING: Ratio = { num: 1n, den: 8_000_000n };

/** A tolerance is offered only if rounding the entries to their last digit could leave the gap. */
function refusal(
  { nums, den }: Vector,
  gap: Ratio,
  adjustable: boolean,
  advice?: Wording,
): InputError {
  const perEntry = max(ratio(1n, 2n * den), FLOAT32_ROUNDING);
  const rounding = min(times(perEntry, BigInt(nums.length)), WIDEST_ROUNDING);
  const flag = say`, or if they were rounded, pass ${option("rowTolerance", decimalText(rounding, 1, "up"))} to divide them by their sum`;
  const offered = adjustable && compare(gap, rounding) <= 0;
  return new InputError(
    say`the probabilities sum to ${briefText({ num: sum(nums), den })}, not 1. Correct them${offered ? flag : ""}.${advice ? [" ", advice] : ""}`,
  );
}

/** Refuses a row in which a probability is below 0. */
export function refuseNegative(probabilities: readonly Ratio[]): void {
  const negative = probabilities.find(({ num }) => num < 0n);
  if (!negative) return;
  throw new InputError(`the probability ${briefText(negative)} is negative. Correct it.`);
}

/** So many outcomes are repaired at once, for an exact note. Later rows wait until they are used. */
export const EAGER_OUTCOMES = 20_000;

/** Accepts or refuses rows, and keeps the account of what repair changes. */
export class RowRepair {
  /** What else a row that sums to less than 1 may mean, in the format that is being read. */
  shortRowAdvice?: string;
  private count = 0;
  private largestChange = ZERO;
  private eagerOutcomes = 0;
  /** The rows that were accepted in doubles, and a bound on the change that each will have. */
  private deferred = 0;
  private deferredChange = 0;
  private readonly floatTolerance: number;

  /** Without a tolerance of the user's, messages do not offer the flag that sets it. */
  constructor(private readonly tolerance?: Ratio) {
    this.floatTolerance = toFloat(tolerance ?? DEFAULT_ROW_TOLERANCE);
  }

  /** The probabilities over one denominator, summing to exactly 1. */
  repair(probabilities: readonly Ratio[], areTransitions: boolean = false): Vector {
    refuseNegative(probabilities);
    const row = toVector(probabilities);
    const gap = { num: abs(sum(row.nums) - row.den), den: row.den };
    if (gap.num === 0n) return row;
    if (compare(gap, this.tolerance ?? DEFAULT_ROW_TOLERANCE) > 0 || compare(gap, ONE) >= 0) {
      const advice = areTransitions ? this.adviceOn(row) : undefined;
      throw refusal(row, gap, this.tolerance !== undefined, advice);
    }

    const repaired = repairedRow(probabilities);
    this.count++;
    probabilities.forEach((old, k) => {
      const { num, den } = entry(repaired, k);
      const change = { num: abs(num * old.den - old.num * den), den: den * old.den };
      this.largestChange = max(this.largestChange, change);
    });
    return repaired;
  }

  private adviceOn({ nums, den }: Vector): Wording | undefined {
    if (sum(nums) < den) return this.shortRowAdvice;
    const mayBeCounts = nums.some((num) => num > den) || nums.every((num) => num % den === 0n);
    return mayBeCounts
      ? say`If they are counts or percentages, pass ${option("normalize", true)}.`
      : undefined;
  }

  /**
   * Refuses a row exactly when `repair` would, but in doubles where they leave no doubt. The computed
   * sum of k numbers near 1 is within (k + 4)·2^-52 of the true one. Returns false for a row of zeros.
   */
  accept(column: NumberColumn, from: number, to: number): boolean {
    const { floats } = column;
    let total = 0;
    let least = 0;
    for (let k = from; k < to; k++) {
      total += floats[k];
      if (floats[k] < least) least = floats[k];
    }
    if (total === 0 && least === 0) return false;
    const mostGap = Math.abs(total - 1) + (to - from + 4) * 2 ** -52;
    const nearOne = least === 0 && mostGap < 0.25;
    if (nearOne && column.plainlySumToOne(from, to)) return true;
    const sure = nearOne && 1.001 * mostGap < this.floatTolerance;
    if (sure && this.eagerOutcomes >= EAGER_OUTCOMES && !column.hasFraction(from, to)) {
      this.deferred++;
      // Dividing by the sum moves an entry by at most the gap, and a simple fraction by 1e-15.
      this.deferredChange = Math.max(this.deferredChange, mostGap, 1e-15);
    } else {
      this.eagerOutcomes += to - from;
      this.repair(column.slice(from, to), true);
    }
    return true;
  }

  notes(code: string, what: string): Note[] {
    if (this.count + this.deferred === 0) return [];
    const most = this.deferred > 0 ? "at most " : "";
    const change = max(this.largestChange, fromFloat(this.deferredChange));
    const message =
      `Repaired ${most}${counted(this.count + this.deferred, "row")} of ${what} that did not sum to exactly 1. ` +
      `The largest change was ${most}${decimalText(change, 2, "up")}.`;
    return [{ code, message }];
  }
}

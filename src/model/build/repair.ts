/** Rows of probabilities that nearly sum to 1, as those of float solvers do. */
import type { Note } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { counted } from "../../common/text.js";
import { abs, sum } from "../../exact/integer.js";
import { briefText, decimalText } from "../../exact/print.js";
import { compare, max, ONE, ZERO, type Ratio } from "../../exact/ratio.js";
import { entry, toVector, type Vector } from "../../exact/vector.js";

export const DEFAULT_ROW_TOLERANCE: Ratio = { num: 1n, den: 100_000n };
const SIMPLE_DENOMINATOR = 10_000n;
/** An entry is taken for a simple fraction when it is within 1/CLOSENESS of it. */
const CLOSENESS = 10n ** 15n;

/** The simple fraction that x rounds. One so close is a convergent of x (Legendre's theorem). */
function simpleFraction({ num, den }: Ratio): Ratio | undefined {
  let [a, b, p, q, lastP, lastQ] = [num, den, 1n, 0n, 0n, 1n];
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

function refusal(total: Ratio, gap: Ratio, adjustable: boolean): InputError {
  const flag = `, or pass --row-tolerance ${decimalText(gap, 1, "up")} to divide them by their sum`;
  const accepted = adjustable && compare(gap, { num: 9n, den: 10n }) <= 0;
  return new InputError(
    `the probabilities sum to ${briefText(total)}, not 1. Correct them${accepted ? flag : ""}.`,
  );
}

export class RowRepair {
  private count = 0;
  private largestChange = ZERO;

  /** Without a tolerance of the user's, messages do not offer the flag that sets it. */
  constructor(private readonly tolerance?: Ratio) {}

  /** The probabilities over one denominator, summing to exactly 1. */
  repair(probabilities: readonly Ratio[]): Vector {
    const negative = probabilities.find(({ num }) => num < 0n);
    if (negative) {
      throw new InputError(`the probability ${briefText(negative)} is negative. Correct it.`);
    }
    const row = toVector(probabilities);
    const total = sum(row.nums);
    if (total === row.den) return row;
    const gap = { num: abs(total - row.den), den: row.den };
    if (compare(gap, this.tolerance ?? DEFAULT_ROW_TOLERANCE) > 0 || compare(gap, ONE) >= 0) {
      throw refusal({ num: total, den: row.den }, gap, this.tolerance !== undefined);
    }

    const repaired = simpleRow(probabilities) ?? { nums: row.nums, den: total };
    this.count++;
    probabilities.forEach((old, k) => {
      const { num, den } = entry(repaired, k);
      const change = { num: abs(num * old.den - old.num * den), den: den * old.den };
      this.largestChange = max(this.largestChange, change);
    });
    return repaired;
  }

  notes(code: string, what: string): Note[] {
    if (this.count === 0) return [];
    const message =
      `Repaired ${counted(this.count, "row")} of ${what} that did not sum to exactly 1. ` +
      `The largest change was ${decimalText(this.largestChange, 2, "up")}.`;
    return [{ code, message }];
  }
}

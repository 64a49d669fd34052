/** Rows of counts or percentages, which the option `normalize` divides by their sums. */
import { InputError } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { option, say } from "../../common/wording.js";
import { sum } from "../../exact/integer.js";
import type { Ratio } from "../../exact/ratio.js";
import { toVector, type Vector } from "../../exact/vector.js";
import type { NumberColumn } from "./number-column.js";
import { refuseNegative } from "./repair.js";

/** The weights over their sum. If they are all 0, they stay so. */
export function normalizedRow(weights: readonly Ratio[]): Vector {
  const { nums, den } = toVector(weights);
  return { nums, den: sum(nums) || den };
}

/** The table divides in doubles, so a sum must be one. */
const GREATEST_SUM = 1e300;

/** Accepts rows of weights, and keeps the range of their sums for the note. */
export class RowSums {
  private least = Infinity;
  private greatest = 0;
  private areWhole = true;

  /** Returns false for a row of zeros. */
  accept(column: NumberColumn, from: number, to: number): boolean {
    let total = 0;
    for (let k = from; k < to; k++) {
      const weight = column.floats[k];
      if (weight < 0) refuseNegative([column.exact(k)]);
      this.areWhole &&= Number.isInteger(weight);
      total += weight;
    }
    if (total === 0) return false;
    if (total > GREATEST_SUM) {
      throw new InputError(`the row sums to more than ${GREATEST_SUM}. Scale it down.`);
    }
    this.least = Math.min(this.least, total);
    this.greatest = Math.max(this.greatest, total);
    return true;
  }

  note(): Note {
    const [least, greatest] = [Math.min(this.least, this.greatest), this.greatest].map((total) =>
      Number(total.toPrecision(6)),
    );
    const sums = least === greatest ? `was ${least}` : `ranged from ${least} to ${greatest}`;
    const message = `Divided each row by its sum, which ${sums}.`;
    const areProbabilities = !this.areWhole && greatest < 2;
    if (!areProbabilities || (least > 0.98 && greatest < 1.02))
      return { code: "rows-normalized", message };
    return assumption(
      "rows-normalized",
      `${message} They look like probabilities and not counts, so an entry may be missing or wrong.`,
      say`Correct the rows, and drop ${option("normalize", true)}.`,
    );
  }
}

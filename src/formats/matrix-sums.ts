/** What the sums of a square matrix say about it, when it is not a matrix of transitions. */
import { InputError } from "../common/errors.js";

/** A sum this near to 1 may be of probabilities that were rounded to two places. */
const ROUNDING = 0.0201;

/** Sums in doubles. They serve only to choose a message or a note. */
export class MatrixSums {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  private readonly diagonal: Float64Array;
  private isNegativeOffDiagonal = false;

  constructor(size: number) {
    this.rows = new Float64Array(size);
    this.columns = new Float64Array(size);
    this.diagonal = new Float64Array(size);
  }

  add(row: number, column: number, entry: number): void {
    this.rows[row] += entry;
    this.columns[column] += entry;
    if (row === column) this.diagonal[row] += entry;
    else if (entry < 0) this.isNegativeOffDiagonal = true;
  }

  /** Whether the columns sum to about `whole`, and the rows do not. A state may lack both. */
  isTransposed(whole: number): boolean {
    const misses = (sum: number): boolean => sum !== 0 && Math.abs(sum / whole - 1) > ROUNDING;
    const fits = (sum: number, i: number): boolean =>
      sum === 0 ? this.rows[i] === 0 : !misses(sum);
    return this.columns.every(fits) && this.rows.some(misses);
  }

  refuseTransposed(): void {
    if (!this.isTransposed(1)) return;
    throw new InputError(
      "the columns sum to 1 and the rows do not, so the matrix seems to be transposed. Give each state's " +
        "probabilities in its own row: exchange from and to, or save P.T, which is t(P) in R.",
    );
  }

  /** Refuses the rates of a chain in continuous time, whose negative diagonal cancels the rest. */
  refuseGenerator(): void {
    const { diagonal } = this;
    const cancel = (sums: Float64Array): boolean =>
      sums.every((sum, i) => Math.abs(sum) <= -0.05 * diagonal[i]);
    if (this.isNegativeOffDiagonal || !diagonal.some((entry) => entry < 0)) return;
    const axis = cancel(this.rows) ? "rows" : cancel(this.columns) ? "columns" : undefined;
    if (!axis) return;
    throw new InputError(
      `this is the generator matrix of a continuous-time chain: its diagonal is negative, and its ${axis} sum to 0. ` +
        "Only discrete time is covered. With q at least the greatest rate of leaving a state, " +
        `I + ${axis === "rows" ? "Q" : "Qᵀ"}/q is a chain with the same stationary distribution and the same probabilities of reaching.`,
    );
  }
}

/**
 * The restricted primal of Section 2, min 1ᵀs subject to A_J x + s = b and x, s ≥ 0, solved by
 * the simplex method on Fractions. The tableau is kept as J changes, so each solve starts warm.
 */
import type Fraction from "fraction.js";
import { range } from "../common/data.js";
import { FRACTIONS } from "./field.js";
import { pivotOn } from "./gaussian.js";

const { zero: ZERO, one: ONE } = FRACTIONS;

function lexicographicOrder(x: readonly Fraction[], y: readonly Fraction[]): number {
  const at = x.findIndex((value, i) => !value.equals(y[i]));
  return at < 0 ? 0 : x[at].compare(y[at]);
}

/** The tableau of the restricted primal, which also gives the solution of its dual, the DRP. */
export class RestrictedPrimal {
  /** Each row is [b | s | x]. The last row holds the reduced costs. */
  private readonly rows: Fraction[][];
  private readonly basic: number[];
  private readonly size: number;
  private readonly columnCount: number;

  constructor(A: readonly (readonly Fraction[])[], b: readonly Fraction[]) {
    this.size = b.length;
    this.columnCount = A[0].length;
    this.basic = range(this.size).map((i) => 1 + i);
    const rows = A.map((row, i) => [b[i], ...b.map((_, k) => (k === i ? ONE : ZERO)), ...row]);
    const costs = rows[0].map((_, j) =>
      this.basic.includes(j) ? ZERO : rows.reduce((total, row) => total.sub(row[j]), ZERO),
    );
    this.rows = [...rows, costs];
  }

  private allowedColumns(tight: readonly number[]): number[] {
    return [...range(this.size).map((i) => 1 + i), ...tight.map((j) => 1 + this.size + j)];
  }

  /** Pivots to an optimum, using only the columns of A that are in `tight`. */
  optimize(tight: readonly number[]): void {
    const allowed = this.allowedColumns(tight);
    for (;;) {
      const column = allowed.find((j) => this.rows[this.size][j].lt(ZERO));
      if (column === undefined) return;
      // The lexicographic rule: the rows of [b | s] are independent, so it never ties or cycles.
      const key = (i: number): Fraction[] =>
        this.rows[i].slice(0, 1 + this.size).map((value) => value.div(this.rows[i][column]));
      const row = range(this.size)
        .filter((i) => this.rows[i][column].gt(ZERO))
        .reduce((best, i) => (lexicographicOrder(key(i), key(best)) < 0 ? i : best));
      pivotOn(FRACTIONS, this.rows, row, column);
      this.basic[row] = column;
    }
  }

  /** 1ᵀs, which is also the optimum of the DRP. */
  objective(): Fraction {
    return this.rows[this.size][0].neg();
  }

  /** λ̂, an optimal solution of the DRP. */
  direction(): Fraction[] {
    return range(this.size).map((i) => ONE.sub(this.rows[this.size][1 + i]));
  }

  /** x. */
  primal(): Fraction[] {
    return range(this.columnCount).map((j) => {
      const row = this.basic.indexOf(1 + this.size + j);
      return row < 0 ? ZERO : this.rows[row][0];
    });
  }

  /**
   * Whether the DRP has no other optimum. Any other is reached by moving the dual along t ≥ 0 on
   * the rows whose basic value is 0, with Tᵀt ≥ 0 on the columns whose reduced cost is 0. Some
   * t ≠ 0 does that exactly when the DRP max 1ᵀt, −Tᵀt ≤ 0, −t ≤ 0, t ≤ 1 has a positive optimum.
   */
  directionIsUnique(tight: readonly number[]): boolean {
    const degenerate = range(this.size).filter((i) => this.rows[i][0].n === 0n);
    if (degenerate.length === 0) return true;
    const active = this.allowedColumns(tight).filter(
      (j) => this.rows[this.size][j].n === 0n && !this.basic.includes(j),
    );
    const cone = degenerate.map((i) => [
      ...active.map((j) => this.rows[i][j].neg()),
      ...degenerate.map((k) => (k === i ? ONE.neg() : ZERO)),
    ]);
    const search = new RestrictedPrimal(
      cone,
      degenerate.map(() => ONE),
    );
    search.optimize(range(cone[0].length));
    return search.objective().n === 0n;
  }
}

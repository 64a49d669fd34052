/** Gaussian elimination on Fractions: the reference that every faster solver is tested against. */
import type Fraction from "fraction.js";
import { fraction, ratioOf } from "../../exact/fraction.js";
import { ratio, ZERO } from "../../exact/ratio.js";
import { toVector, type Vector } from "../../exact/vector.js";
import type { Matrix } from "./matrix.js";

/** Scales one row so that its entry in `column` is 1, and clears that column in the others. */
export function pivotOn(rows: Fraction[][], row: number, column: number): void {
  const pivot = rows[row][column];
  rows[row] = rows[row].map((value) => value.div(pivot));
  rows.forEach((other, i) => {
    const factor = other[column];
    if (i === row || factor.n === 0n) return;
    rows[i] = other.map((value, j) => value.sub(factor.mul(rows[row][j])));
  });
}

export function solveByElimination(matrix: Matrix, rhs: readonly bigint[]): Vector {
  const size = matrix.length;
  const rows = matrix.map(({ diagonal, columns, weights }, i) => {
    const row = new Array<Fraction>(size + 1).fill(fraction(ZERO));
    row[i] = fraction(ratio(diagonal));
    columns.forEach((column, k) => (row[column] = fraction(ratio(-weights[k]))));
    row[size] = fraction(ratio(rhs[i]));
    return row;
  });
  for (let i = 0; i < size; i++) pivotOn(rows, i, i);
  return toVector(rows.map((row) => ratioOf(row[size])));
}

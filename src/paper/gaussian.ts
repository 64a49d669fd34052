/** Gaussian elimination, in any field. */
import type { Field } from "./field.js";

/** Scales one row so that its entry in `column` is 1, and clears that column in the others. */
export function pivotOn<N>(field: Field<N>, rows: N[][], row: number, column: number): void {
  const { zero, subtract, multiply, divide, compare } = field;
  const pivot = rows[row].map((entry) => divide(entry, rows[row][column]));
  rows.forEach((other, i) => {
    if (i === row || compare(other[column], zero) === 0) return;
    rows[i] = other.map((entry, j) => subtract(entry, multiply(other[column], pivot[j])));
  });
  rows[row] = pivot;
}

/**
 * The x with A x = b. The diagonal of A must dominate its rows or its columns, as that of I − γP
 * does. Then no pivot is 0, so no rows need to be swapped.
 */
export function solveByElimination<N>(
  field: Field<N>,
  A: readonly (readonly N[])[],
  b: readonly N[],
): N[] {
  const rows = A.map((row, i) => [...row, b[i]]);
  for (let i = 0; i < rows.length; i++) pivotOn(field, rows, i, i);
  return rows.map((row) => row[rows.length]);
}

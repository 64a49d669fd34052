import { log2 } from "../../exact/integer.js";

/** Row i of a matrix, standing for diagonal · x_i − Σ weights[k] · x[columns[k]]. */
export interface MatrixRow {
  readonly diagonal: bigint;
  /** Distinct, and never i itself. */
  readonly columns: readonly number[];
  /** Positive. */
  readonly weights: readonly bigint[];
}

/**
 * I − γP with each row scaled to integers, or the transpose of such a matrix. Its diagonal
 * dominates, so it is invertible and elimination may take the diagonal in any order.
 */
export type Matrix = readonly MatrixRow[];

/** A row of the identity matrix. */
export const IDENTITY_ROW: MatrixRow = { diagonal: 1n, columns: [], weights: [] };

/** Row i times x. */
export function applyRow(row: MatrixRow, i: number, x: readonly bigint[]): bigint {
  const { columns, weights } = row;
  let total = row.diagonal * x[i];
  for (let k = 0; k < columns.length; k++) {
    if (x[columns[k]] !== 0n) total -= weights[k] * x[columns[k]];
  }
  return total;
}

/** The matrix with its rows as columns. */
export function transpose(matrix: Matrix): Matrix {
  const rows = matrix.map(({ diagonal }) => ({
    diagonal,
    columns: [] as number[],
    weights: [] as bigint[],
  }));
  matrix.forEach(({ columns, weights }, i) => {
    columns.forEach((column, k) => {
      rows[column].columns.push(i);
      rows[column].weights.push(weights[k]);
    });
  });
  return rows;
}

/** An upper estimate of log2 det: for these matrices, det is at most the diagonal's product. */
export function determinantBits(matrix: Matrix): number {
  return matrix.reduce((bits, row) => bits + log2(row.diagonal), 0);
}

/** The same shape of matrix in doubles, which hold approximations or residues. */
export interface FloatMatrix {
  readonly size: number;
  readonly diagonal: Float64Array;
  /** Row i has the entries from start[i] up to start[i + 1]. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** The matrix with each entry converted to a double. */
export function toFloatMatrix(
  matrix: Matrix,
  convert: (value: bigint, row: MatrixRow) => number,
): FloatMatrix {
  const size = matrix.length;
  const start = new Int32Array(size + 1);
  matrix.forEach((row, i) => (start[i + 1] = start[i] + row.columns.length));
  const diagonal = new Float64Array(size);
  const columns = new Int32Array(start[size]);
  const weights = new Float64Array(start[size]);
  matrix.forEach((row, i) => {
    diagonal[i] = convert(row.diagonal, row);
    for (let k = 0; k < row.columns.length; k++) {
      columns[start[i] + k] = row.columns[k];
      weights[start[i] + k] = convert(row.weights[k], row);
    }
  });
  return { size, diagonal, start, columns, weights };
}

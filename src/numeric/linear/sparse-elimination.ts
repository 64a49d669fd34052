/**
 * The sparse stage of Gaussian elimination. It takes the diagonal pivot that can cause the least
 * fill (Markowitz's rule), again and again, until what remains is better treated as dense.
 */
import FlatQueue from "flatqueue";
import { invert, reduce } from "../kernels/arithmetic.js";
import type { Factors, PivotLists } from "../kernels/factors.js";
import type { FloatMatrix } from "./matrix.js";

class GrowingLists {
  readonly start: number[] = [0];
  readonly index: number[] = [];
  readonly value: number[] = [];

  finish(): PivotLists {
    const { start, index, value } = this;
    return {
      start: new Int32Array(start),
      index: new Int32Array(index),
      value: new Float64Array(value),
    };
  }
}

/** Dense loops are far quicker for each entry. Shares from 0.1 to 0.15 measure best. */
const DENSE_SHARE = 0.125;

/** The part of the matrix that is not yet eliminated. */
class ActiveRows {
  readonly diagonal: Float64Array;
  readonly columns: number[][] = [];
  readonly weights: number[][] = [];
  /** The rows that have, or had until they were eliminated, an entry in each column. */
  readonly users: number[][];
  readonly userCount: Int32Array;
  readonly eliminated: Uint8Array;
  /** Where each column stands in the pivot row, from 1, and 0 if it does not. */
  readonly slot: Int32Array;
  private readonly seen: Float64Array;
  /** The entries visited so far. */
  work = 0;

  constructor({ size, diagonal, start, columns, weights }: FloatMatrix) {
    this.diagonal = diagonal.slice();
    this.users = Array.from({ length: size }, () => []);
    for (let i = 0; i < size; i++) {
      this.columns.push([]);
      this.weights.push([]);
      for (let k = start[i]; k < start[i + 1]; k++) {
        this.columns[i].push(columns[k]);
        this.weights[i].push(weights[k]);
        this.users[columns[k]].push(i);
      }
    }
    this.userCount = Int32Array.from(this.users, (rows) => rows.length);
    this.eliminated = new Uint8Array(size);
    this.slot = new Int32Array(size);
    this.seen = new Float64Array(size);
  }

  fill(i: number): number {
    return this.columns[i].length * this.userCount[i];
  }

  /** Removes the entry of row i in `column`, and returns it. */
  take(i: number, column: number): number {
    const columns = this.columns[i];
    const weights = this.weights[i];
    const at = columns.indexOf(column);
    const weight = weights[at];
    columns[at] = columns[columns.length - 1];
    weights[at] = weights[weights.length - 1];
    columns.pop();
    weights.pop();
    return weight;
  }

  /** Adds `factor` times the pivot row, whose columns are marked in `slot`, to row i. */
  addPivotRow(i: number, pivot: number, factor: number): void {
    const { slot, seen } = this;
    const columns = this.columns[i];
    const weights = this.weights[i];
    const pivotColumns = this.columns[pivot];
    const pivotWeights = this.weights[pivot];
    const stamp = (this.work += 1 + columns.length + pivotColumns.length);
    for (let k = 0; k < columns.length; k++) {
      const at = slot[columns[k]];
      if (at === 0) continue;
      weights[k] += factor * pivotWeights[at - 1];
      seen[at - 1] = stamp;
    }
    for (let k = 0; k < pivotColumns.length; k++) {
      if (seen[k] === stamp) continue;
      const column = pivotColumns[k];
      if (column === i) {
        this.diagonal[i] -= factor * pivotWeights[k];
        continue;
      }
      columns.push(column);
      weights.push(factor * pivotWeights[k]);
      this.users[column].push(i);
      this.userCount[column]++;
    }
  }

  denseMatrix(core: readonly number[], prime: number): Float64Array {
    const matrix = new Float64Array(core.length ** 2);
    core.forEach((row, i) => (this.slot[row] = i));
    core.forEach((row, i) => {
      matrix[i * core.length + i] = reduce(this.diagonal[row], prime);
      this.columns[row].forEach((column, k) => {
        matrix[i * core.length + this.slot[column]] = -reduce(this.weights[row][k], prime);
      });
    });
    return matrix;
  }
}

/**
 * The factors, but for the core's matrix, which is still to be factored. Returns nothing if a pivot
 * has no reciprocal, or the whole would take over `budget` steps.
 */
export function eliminateSparse(
  matrix: FloatMatrix,
  prime: number,
  budget: number,
): Factors | undefined {
  const rows = new ActiveRows(matrix);
  const queue = new FlatQueue<number>();
  // A row whose fill has grown keeps its old place, until it comes to the front.
  const queued = new Float64Array(matrix.size).fill(Infinity);
  const offer = (i: number): void => {
    if (rows.fill(i) < queued[i]) queue.push(i, (queued[i] = rows.fill(i)));
  };
  for (let i = 0; i < matrix.size; i++) offer(i);
  const pivots: number[] = [];
  const reciprocals: number[] = [];
  const lower = new GrowingLists();
  const upper = new GrowingLists();

  while (queue.length > 0) {
    const fill = queue.peekValue() as number;
    const pivot = queue.pop() as number;
    if (rows.eliminated[pivot] || fill !== queued[pivot]) continue;
    if (fill !== rows.fill(pivot)) {
      queue.push(pivot, (queued[pivot] = rows.fill(pivot)));
      continue;
    }
    if (fill > (DENSE_SHARE * (matrix.size - pivots.length)) ** 2) break;
    const reciprocal = invert(reduce(rows.diagonal[pivot], prime), prime);
    // Later pivots seldom cost less than this one, so a hopeless case shows early.
    const expected = rows.work + (fill * (matrix.size - pivots.length)) / 3;
    if (Number.isNaN(reciprocal) || expected > budget) return undefined;
    rows.eliminated[pivot] = 1;
    pivots.push(pivot);
    reciprocals.push(reciprocal);

    const columns = rows.columns[pivot];
    const weights = rows.weights[pivot];
    for (let k = 0; k < columns.length; k++) {
      rows.slot[columns[k]] = k + 1;
      upper.index.push(columns[k]);
      upper.value.push((weights[k] = reduce(weights[k], prime)));
    }
    for (const user of rows.users[pivot]) {
      if (rows.eliminated[user]) continue;
      const factor = reduce(reduce(rows.take(user, pivot), prime) * reciprocal, prime);
      rows.addPivotRow(user, pivot, factor);
      lower.index.push(user);
      lower.value.push(factor);
      offer(user);
    }
    for (const column of columns) {
      rows.slot[column] = 0;
      rows.userCount[column]--;
      offer(column);
    }
    lower.start.push(lower.index.length);
    upper.start.push(upper.index.length);
  }

  const core: number[] = [];
  for (let i = 0; i < matrix.size; i++) if (!rows.eliminated[i]) core.push(i);
  if (rows.work + core.length ** 3 / 12 > budget) return undefined;
  return {
    prime,
    pivots: new Int32Array(pivots),
    reciprocals: new Float64Array(reciprocals),
    lower: lower.finish(),
    upper: upper.finish(),
    core: new Int32Array(core),
    coreMatrix: rows.denseMatrix(core, prime),
    coreValues: new Float64Array(core.length),
  };
}

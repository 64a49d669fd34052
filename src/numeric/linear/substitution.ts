/**
 * An equation with one unknown left gives that unknown for a few short products. In a sparse system
 * most unknowns follow in this way from the rest, which alone need a long product with their digits.
 */
import FlatQueue from "flatqueue";
import { reducedQuotient, type Ratio } from "../../exact/ratio.js";
import type { Vector } from "../../exact/vector.js";
import type { Matrix } from "./matrix.js";

/** One unknown, in the order in which they are found. */
export interface Turn {
  readonly unknown: number;
  /** A row in which all else is known by this turn, if there is one. */
  readonly row?: number;
}

/**
 * An order of the unknowns in which many follow from a single row. Those that are given come first.
 * Then the row with the fewest unknowns left is completed, again and again.
 */
export function substitutionOrder(
  matrix: Matrix,
  isGiven: (unknown: number) => boolean = () => false,
): Turn[] {
  const known = Uint8Array.from(matrix, (_, i) => Number(isGiven(i)));
  const turns: Turn[] = [];
  const users = matrix.map((_, i) => [i]);
  const lacking = new Int32Array(matrix.length);
  const queue = new FlatQueue<number>();
  matrix.forEach(({ columns }, i) => {
    if (known[i]) return void turns.push({ unknown: i });
    for (const column of columns) {
      if (known[column]) continue;
      users[column].push(i);
      lacking[i]++;
    }
    queue.push(i, ++lacking[i]);
  });

  const learn = (unknown: number, row: number): void => {
    if (known[unknown]) return;
    known[unknown] = 1;
    turns.push({ unknown, row: lacking[row] === 1 ? row : undefined });
    for (const user of users[unknown]) if (--lacking[user] > 0) queue.push(user, lacking[user]);
  };
  while (turns.length < matrix.length) {
    const row = queue.pop() as number;
    if (lacking[row] === 0) continue;
    learn(row, row);
    for (const column of matrix[row].columns) learn(column, row);
  }
  return turns;
}

/** The x(unknown) that makes row i equal to `target`. Only the other entries of x are asked for. */
export function isolate(
  matrix: Matrix,
  i: number,
  unknown: number,
  target: Ratio,
  x: (j: number) => bigint,
): Ratio {
  const { diagonal, columns, weights } = matrix[i];
  let rest = unknown === i ? 0n : -diagonal * x(i);
  let coefficient = diagonal;
  for (let k = 0; k < columns.length; k++) {
    if (columns[k] === unknown) coefficient = -weights[k];
    else rest += weights[k] * x(columns[k]);
  }
  const { num, den } = target;
  return den === 1n
    ? reducedQuotient(rest + num, coefficient)
    : reducedQuotient(rest * den + num, coefficient * den);
}

/** Where `substitute` gets its numbers. Each is returned times `den`, the common denominator so far. */
export interface Sources {
  /** The right side of a row. */
  target(row: number, den: bigint): Ratio;
  /** An unknown that no row gives, in lowest terms, or nothing if it cannot be had. */
  free(unknown: number, den: bigint): Ratio | undefined;
  readonly firstDen?: bigint;
  readonly mostDen?: bigint;
}

/**
 * Finds the unknowns in turn, over one denominator that is enlarged whenever an unknown needs it.
 * Returns nothing if `free` does, or if the denominator passes `mostDen`.
 */
export function substitute(
  matrix: Matrix,
  turns: readonly Turn[],
  { target, free, firstDen = 1n, mostDen }: Sources,
): Vector | undefined {
  const nums = new Array<bigint>(matrix.length);
  // The denominator's growth since the first unknown, which is short, and what it was when each
  // unknown was last brought up to date.
  const growths = new Array<bigint>(matrix.length);
  let den = firstDen;
  let growth = 1n;
  const numerator = (i: number): bigint => {
    if (growths[i] !== growth) {
      nums[i] *= growth / growths[i];
      growths[i] = growth;
    }
    return nums[i];
  };
  for (const { unknown, row } of turns) {
    const scaled =
      row === undefined
        ? free(unknown, den)
        : isolate(matrix, row, unknown, target(row, den), numerator);
    if (scaled === undefined) return undefined;
    if (scaled.den !== 1n) {
      den *= scaled.den;
      if (unknown !== turns[0].unknown) growth *= scaled.den;
    }
    if (mostDen !== undefined && den > mostDen) return undefined;
    nums[unknown] = scaled.num;
    growths[unknown] = growth;
  }
  return { nums: matrix.map((_, i) => numerator(i)), den };
}

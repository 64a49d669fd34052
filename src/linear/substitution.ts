/**
 * An equation with one unknown left gives that unknown for a few short products. In a sparse system
 * most unknowns follow in this way from the rest, which alone need a long product with their digits.
 */
import FlatQueue from "flatqueue";
import { ratio, type Ratio } from "../exact/ratio.js";
import type { Matrix } from "./matrix.js";

export interface Turn {
  readonly unknown: number;
  /** A row in which all else is known by this turn, if there is one. */
  readonly row?: number;
}

/** Every unknown once. Rows are completed one at a time, always the one that lacks the fewest. */
export function substitutionOrder(matrix: Matrix): Turn[] {
  const users = matrix.map((_, i) => [i]);
  matrix.forEach(({ columns }, i) => columns.forEach((column) => users[column].push(i)));
  const lacking = matrix.map(({ columns }) => columns.length + 1);
  const known = new Uint8Array(matrix.length);
  const queue = new FlatQueue<number>();
  lacking.forEach((count, i) => queue.push(i, count));

  const turns: Turn[] = [];
  while (turns.length < matrix.length) {
    const row = queue.pop() as number;
    if (lacking[row] === 0) continue;
    for (const unknown of [row, ...matrix[row].columns]) {
      if (known[unknown]) continue;
      known[unknown] = 1;
      turns.push({ unknown, row: lacking[row] === 1 ? row : undefined });
      for (const user of users[unknown]) if (--lacking[user] > 0) queue.push(user, lacking[user]);
    }
  }
  return turns;
}

/** The x(unknown) that makes row i equal to `target`. Only the other entries of x are asked for. */
export function isolate(
  matrix: Matrix,
  i: number,
  unknown: number,
  target: bigint,
  x: (j: number) => bigint,
): Ratio {
  const { diagonal, columns, weights } = matrix[i];
  let rest = unknown === i ? target : target - diagonal * x(i);
  let coefficient = diagonal;
  for (let k = 0; k < columns.length; k++) {
    if (columns[k] === unknown) coefficient = -weights[k];
    else rest += weights[k] * x(columns[k]);
  }
  return ratio(rest, coefficient);
}

/** Guesses of an occupancy in doubles, and of how far its residual spreads, for the certificate to prove. */
import type { Bounds } from "../../certificate/bounds.js";
import {
  encloseShares,
  encloseVisits,
  imbalanceOf,
  sizesOf,
} from "../../certificate/occupancy-bounds.js";
import { once } from "../../common/data.js";
import { largestMagnitude } from "../../exact/float.js";
import { gather, indexesWhere, runStarts } from "../../model/column.js";
import type { Table } from "../../model/table.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { policyMatrix } from "../../numeric/float-solve.js";
import { oneOffSolver } from "../../numeric/linear/lu.js";
import type { FloatMatrix } from "../../numeric/linear/matrix.js";

/** A claim is tried as it stands, and then after each of this many corrections. */
const CORRECTIONS = 2;
/** A float solve is accurate only against its largest entry, so none is let fall below this share of it. */
const LEAST_SHARE = 2 ** -16;

function transposed({ size, diagonal, start, columns, weights }: FloatMatrix): FloatMatrix {
  const count = start[size];
  const flipped = {
    size,
    diagonal,
    start: runStarts(columns.subarray(0, count), size),
    columns: new Int32Array(count),
    weights: new Float64Array(count),
  };
  const place = flipped.start.slice();
  for (let row = 0; row < size; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) {
      flipped.columns[place[columns[k]]] = row;
      flipped.weights[place[columns[k]]++] = weights[k];
    }
  }
  return flipped;
}

/** Solves with I − γP or its transpose, without the row and column of `anchor`, where the answer is 0. */
function solversOf(
  table: Table,
  anchor?: number,
): Record<"forwards" | "backwards", (rhs: Float64Array) => Float64Array> {
  const states = indexesWhere(table.stateCount, (state) => state !== anchor);
  const position = new Int32Array(table.stateCount).fill(-1);
  states.forEach((state, k) => (position[state] = k));
  const matrix = once(() => policyMatrix(floatModelOf(table), states, position));
  const solve = oneOffSolver();
  const solverOf = (of: () => FloatMatrix) => (rhs: Float64Array) => {
    const x = gather(rhs, states);
    solve(of(), x);
    return rhs.map((_, state) => x[position[state]] ?? 0);
  };
  return { backwards: solverOf(matrix), forwards: solverOf(once(() => transposed(matrix()))) };
}

/** Ever narrower bounds on the discounted visits, beginning around `near`. */
export function* boundVisits(
  table: Table,
  source: Float64Array,
  near: Float64Array,
): Generator<Bounds | undefined> {
  // Where the process begins in every state, the visits themselves show how far a residual spreads.
  if (!source.includes(0)) yield encloseVisits(table, source, near, near);
  const { forwards } = solversOf(table);
  let x = near;
  for (let round = 0; round < CORRECTIONS; round++) {
    const change = forwards(imbalanceOf(table, x, source).residual);
    x = x.map((each, state) => each + change[state]);
    const sizes = sizesOf(imbalanceOf(table, x, source));
    const least = LEAST_SHARE * largestMagnitude(sizes);
    yield encloseVisits(table, source, x, forwards(sizes.map((size) => size + least)));
  }
}

/** Ever narrower bounds on the stationary distribution of a chain with one closed class, which has `members`. */
export function* boundShares(
  table: Table,
  members: readonly number[],
  near: Float64Array,
): Generator<Bounds | undefined> {
  // The state with the greatest share is likely to be reached the soonest.
  const anchor = members.reduce((a, b) => (near[b] > near[a] ? b : a));
  const { forwards, backwards } = solversOf(table, anchor);
  const steps = backwards(new Float64Array(near.length).fill(1));
  let x = near[anchor] > 0 ? near : near.map((_, state) => Number(state === anchor));
  for (let round = 0; ; round++) {
    yield encloseShares(table, x, anchor, steps);
    if (round === CORRECTIONS) return;
    const change = forwards(imbalanceOf(table, x).residual);
    x = x.map((each, state) => each + change[state]);
  }
}

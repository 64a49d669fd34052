/** Exact occupancies, from the transposed system of a policy. The certificate proves them. */
import { endsOf, untilRecurrent, type Shares, type Source } from "../../certificate/occupancy.js";
import { range } from "../../common/data.js";
import type { WorkOptions } from "../../common/work.js";
import { sum } from "../../exact/integer.js";
import { multiply, ONE, ratio, sumOf, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { toVector } from "../../exact/vector.js";
import { constraintOf } from "../../model/constraint.js";
import type { Table } from "../../model/table.js";
import { requireRoomToSolve } from "../../numeric/effort.js";
import { IDENTITY_ROW, transpose } from "../../numeric/linear/matrix.js";
import { solveByComponents } from "../../numeric/linear/solve-system.js";

/** The x with x = source + γ Pᵀx. At an anchor that equation is dropped, and x is a multiple of the source. */
export function solveVisits(
  table: Table,
  source: Source,
  options: WorkOptions,
  anchors: ReadonlySet<number> = new Set(),
): Ratio[] {
  requireRoomToSolve(table);
  const states = range(table.stateCount);
  const rows = states.map((state) => constraintOf(table, state));
  const matrix = transpose(rows).map((row, state) => (anchors.has(state) ? IDENTITY_ROW : row));
  const scaled = solveByComponents(matrix, states.map(source), options);
  return scaled.map((x, state) => times(x, rows[state].scale));
}

/** The long-run shares of time. Within a closed class they are in proportion to the visits between returns. */
export function solveShares(table: Table, start: Source, options: WorkOptions): Shares {
  const { classes, canStop } = endsOf(table);
  const entering =
    classes.length + Number(canStop) > 1
      ? solveVisits(untilRecurrent(table, classes), start, options)
      : undefined;
  const weights = classes.map((members) =>
    entering ? sumOf(members.map((i) => entering[i])) : ONE,
  );
  const anchors = new Set(classes.filter((_, k) => weights[k].num > 0n).map(([anchor]) => anchor));
  const all = new Set(classes.map(([anchor]) => anchor));
  const visits = solveVisits(table, (state) => (anchors.has(state) ? ONE : ZERO), options, all);

  const shares = visits.map(() => ZERO);
  classes.forEach((members, k) => {
    if (!anchors.has(members[0])) return;
    const { nums } = toVector(members.map((state) => visits[state]));
    const each = multiply(weights[k], ratio(1n, sum(nums)));
    members.forEach((state, place) => (shares[state] = times(each, nums[place])));
  });
  return { shares, entering };
}

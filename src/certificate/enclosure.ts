/**
 * Exact bounds on the optimal values, from any vector. With δ = Tv − v, every state has
 *
 *     v + min δ / (1 − γ)  ≤  v*  ≤  v + max δ / (1 − γ),
 *
 * where 0 counts among the δ if any row can stop.
 */
import { range } from "../common/data.js";
import { divide, max, min, ONE, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import type { Table } from "../model/table.js";
import { exactSlack, proveStep } from "./bellman.js";
import { requireUnchanged, seal } from "./gate.js";

/** centre + low ≤ v* ≤ centre + high. */
export interface Enclosure {
  readonly table: Table;
  readonly centre: readonly Ratio[];
  readonly low: Ratio;
  readonly high: Ratio;
  /** The sign of each slack, if the centre is the optimum itself. */
  readonly signs?: Int8Array;
}

/** An enclosure around values that need not be optimal. */
export interface RoughEnclosure extends Enclosure {
  /** The slack of each pair at the centre. */
  readonly slacks: readonly Ratio[];
}

/** The bounds above, around any values. The table's discount is below 1. */
export function enclose(table: Table, values: readonly Ratio[]): RoughEnclosure {
  requireUnchanged(table);
  seal(table, values);
  const centre = aligned(values);
  const slacks = range(table.pairCount).map((a) =>
    exactSlack(table, a, centre[table.state[a]], centre),
  );
  const gaps = centre.map((_, state) =>
    slacks.slice(table.firstPair[state], table.firstPair[state + 1]).reduce(min),
  );
  if (table.mayStop) gaps.push(ZERO);
  const [low, high] = [gaps.reduce(min), gaps.reduce(max)].map((gap) =>
    divide(gap, subtract(ONE, table.discount)),
  );
  return { table, centre, slacks, low, high };
}

/** The solver is not trusted: its values must satisfy Bellman's equation. */
export function exactEnclosure(table: Table, values: readonly Ratio[]): Enclosure {
  return { table, centre: values, low: ZERO, high: ZERO, signs: proveStep(table, values, values) };
}

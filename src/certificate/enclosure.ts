/**
 * Exact bounds on the optimal values, from any vector. With δ = Tv − v, every state has
 *
 *     v + min δ / (1 − γ)  ≤  v*  ≤  v + max δ / (1 − γ),
 *
 * where 0 counts among the δ if any row can stop.
 */
import { divide, max, min, ONE, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { slacksAt } from "../model/constraint.js";
import { pairsOf, type Table } from "../model/table.js";

/** centre + low ≤ v* ≤ centre + high. */
export interface Enclosure {
  readonly table: Table;
  readonly centre: readonly Ratio[];
  /** The slack of each pair at the centre. */
  readonly slacks: readonly Ratio[];
  readonly low: Ratio;
  readonly high: Ratio;
}

export function enclose(table: Table, centre: readonly Ratio[]): Enclosure {
  const slacks = slacksAt(table, centre);
  const gaps = centre.map((_, state) => {
    const own = pairsOf(table, state).map((pair) => slacks[pair]);
    // At the optimum the signs tell the least slack, which spares comparing long numbers.
    const notPositive = own.filter((slack) => slack.num <= 0n);
    return (notPositive.length > 0 ? notPositive : own).reduce(min);
  });
  if (table.mayStop) gaps.push(ZERO);
  const [low, high] = [gaps.reduce(min), gaps.reduce(max)].map((gap) =>
    divide(gap, subtract(ONE, table.discount)),
  );
  return { table, centre, slacks, low, high };
}

/** The solver is not trusted: its values must give an enclosure of width 0. */
export function exactEnclosure(table: Table, values: readonly Ratio[]): Enclosure {
  const enclosure = enclose(table, values);
  if (enclosure.low.num === 0n && enclosure.high.num === 0n)
    return { ...enclosure, low: ZERO, high: ZERO };
  throw new Error("the exact values do not satisfy Bellman's equation");
}

/**
 * The proofs of an occupancy, which is where a policy spends its time. Each table here has one pair for
 * each state. Under a discount, the expected visits from a start μ are the one solution of
 *
 *     x = μ + γ Pᵀx.
 *
 * The long-run shares of time solve x = Pᵀx. That fixes them within each closed class up to a factor,
 * and a class's total is the probability of entering it.
 */
import { add, compare, multiply, ONE, sumOf, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { endComponents } from "../model/graph.js";
import { costOf, rowOf, type Table } from "../model/table.js";
import { withStatesEnded } from "../model/variants.js";
import { refusal, requireUnchanged, seal } from "./gate.js";

/** How often the process begins in each state. */
export type Source = (state: number) => Ratio;

function isBalanced(table: Table, source: Source, given: readonly Ratio[]): boolean {
  requireUnchanged(table);
  seal(table, given);
  const x = aligned(given);
  const arriving = x.map((): Ratio[] => []);
  x.forEach(({ num, den }, state) => {
    if (num === 0n) return;
    const { next, weights, total } = rowOf(table, state);
    const common = den * total;
    next.forEach((to, k) => arriving[to].push({ num: num * weights[k], den: common }));
  });
  return x.every((own, state) => {
    const inflow = multiply(table.discount, sumOf(arriving[state]));
    return compare(own, add(source(state), inflow)) === 0;
  });
}

/** Proves that these are the expected discounted visits. At a discount of 1, every state must lead to a stop. */
export function proveVisits(table: Table, source: Source, visits: readonly Ratio[]): void {
  if (!isBalanced(table, source, visits)) throw refusal("the visits do not balance");
}

/** The paper's duality: the visits pay in all what the values promise at the start. */
export function proveEqualObjectives(
  table: Table,
  source: Source,
  visits: readonly Ratio[],
  values: readonly Ratio[],
): void {
  const primal = sumOf(aligned(visits).map((x, state) => multiply(x, costOf(table, state))));
  const dual = sumOf(aligned(values).map((v, state) => multiply(v, source(state))));
  if (compare(primal, dual) !== 0) throw refusal("the primal and dual objectives differ");
}

/** Where a chain can end up: its closed classes, each in order of state, and whether it can stop. */
export function endsOf(table: Table): { classes: number[][]; canStop: boolean } {
  const classes = endComponents(table, () => true).classes.map((members) =>
    members.toSorted((a, b) => a - b),
  );
  return { classes: classes.sort(([a], [b]) => a - b), canStop: table.stops.includes(1) };
}

/** The chain that stops on entering a closed class. Its visits there are the chances of entering. */
export function untilRecurrent(table: Table, classes: readonly number[][]): Table {
  const recurrent = new Set(classes.flat());
  return withStatesEnded(table, (state) => recurrent.has(state));
}

/** A solver's long-run shares, with the visits of `untilRecurrent` if there are several ends. */
export interface Shares {
  readonly shares: readonly Ratio[];
  readonly entering?: readonly Ratio[];
}

/** Proves that these are the long-run shares of time from a start. The table's discount is 1. */
export function proveShares(table: Table, start: Source, { shares, entering }: Shares): void {
  if (!isBalanced(table, () => ZERO, shares)) throw refusal("the shares are not stationary");
  const { classes, canStop } = endsOf(table);
  if (entering) proveVisits(untilRecurrent(table, classes), start, entering);
  else if (classes.length + Number(canStop) > 1) throw refusal("the classes are not weighed");
  for (const members of classes) {
    const totalOf = (x: readonly Ratio[]): Ratio => sumOf(members.map((state) => x[state]));
    if (compare(totalOf(shares), entering ? totalOf(entering) : ONE) !== 0)
      throw refusal("a closed class has the wrong share");
  }
}

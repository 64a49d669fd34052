/**
 * The Markov chain of one policy, and its long-run behaviour. I − P is singular, so one state of each
 * closed class is made its anchor, whose unknown is given. The other rows are then independent.
 */
import { once } from "../../common/data.js";
import type { WorkOptions } from "../../common/work.js";
import {
  add,
  compare,
  divide,
  lowestTerms,
  ONE,
  ratio,
  sumOf,
  times,
  ZERO,
  type Ratio,
} from "../../exact/ratio.js";
import { IDENTITY_ROW, type Matrix } from "../../numeric/linear/matrix.js";
import { solveByComponents } from "../../numeric/linear/solve-system.js";
import { constraintOf, type Constraint } from "../../model/constraint.js";
import { endComponents } from "../../model/graph.js";
import { rowOf, type Table } from "../../model/table.js";

/** Exact long-run averages and relative totals under one policy. */
export class Chain {
  /** The states of each closed class, with the anchor first. */
  readonly classes: readonly (readonly number[])[];
  private readonly constraints: readonly Constraint[];
  private readonly matrix: Matrix;
  /** For each state of a closed class, the number of that class. For any other, −1. */
  private readonly classOf: Int32Array;
  private readonly anchors: ReadonlySet<number>;
  /** From each state of a closed class, the expected steps to its anchor. */
  private readonly steps = once(() => this.untilAnchor(this.constraints.map(() => ONE)));

  constructor(
    private readonly table: Table,
    private readonly policy: Int32Array,
    private readonly options: WorkOptions,
  ) {
    const { classes } = endComponents(table, (pair) => policy[table.state[pair]] === pair);
    // The same class must always have the same anchor, or improvement could cycle.
    this.classes = classes.map((members) => members.toSorted((a, b) => a - b));
    this.anchors = new Set(this.classes.map(([anchor]) => anchor));
    this.classOf = new Int32Array(policy.length).fill(-1);
    this.classes.forEach((members, k) => members.forEach((state) => (this.classOf[state] = k)));
    this.constraints = Array.from(policy, (pair) => constraintOf(table, pair));
    this.matrix = this.constraints.map((row, state) =>
      this.anchors.has(state) ? IDENTITY_ROW : row,
    );
  }

  /** The x with x = source + P x away from the anchors, where it is `atAnchor`. */
  private solve(
    source: (state: number) => Ratio,
    atAnchor: (state: number) => Ratio,
    matrix: Matrix = this.matrix,
  ): Ratio[] {
    const rhs = this.constraints.map(({ scale }, state) =>
      this.anchors.has(state) ? atAnchor(state) : times(source(state), scale),
    );
    return rhs.every(({ num }) => num === 0n) ? rhs : solveByComponents(matrix, rhs, this.options);
  }

  /** Within the closed classes: the expected total of `payoffs` until the anchor is reached. */
  private untilAnchor(payoffs: readonly Ratio[]): Ratio[] {
    const recurs = (state: number): boolean => this.classOf[state] >= 0;
    const within = this.matrix.map((row, state) => (recurs(state) ? row : IDENTITY_ROW));
    return this.solve(
      (state) => (recurs(state) ? payoffs[state] : ZERO),
      () => ZERO,
      within,
    );
  }

  /** The total of `first` at the anchor and `after` from its successors on: one whole round trip. */
  private roundTrip(anchor: number, first: Ratio, after: readonly Ratio[]): Ratio {
    const { next, weights, total } = rowOf(this.table, this.policy[anchor]);
    return add(
      first,
      divide(sumOf(next.map((state, k) => times(after[state], weights[k]))), ratio(total)),
    );
  }

  /** P* payoffs: the long-run average from each state. */
  average(payoffs: readonly Ratio[]): Ratio[] {
    const totals = this.untilAnchor(payoffs);
    const averages = this.classes.map(([anchor]) => {
      const total = this.roundTrip(anchor, payoffs[anchor], totals);
      return total.num === 0n
        ? ZERO
        : lowestTerms(divide(total, this.roundTrip(anchor, ONE, this.steps())));
    });
    const [first = ZERO] = averages;
    const alike =
      averages.every((each) => compare(each, first) === 0) &&
      !this.policy.some((pair) => this.table.stops[pair]);
    return alike
      ? payoffs.map(() => first)
      : this.solve(
          () => ZERO,
          (anchor) => averages[this.classOf[anchor]],
        );
  }

  /** The x with x = payoffs + P x that is 0 at the anchors. The payoffs must average 0. */
  relativeTotal(payoffs: readonly Ratio[]): Ratio[] {
    return this.solve(
      (state) => payoffs[state],
      () => ZERO,
    );
  }
}

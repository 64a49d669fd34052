import { requireWithinLimit } from "../../common/limits.js";
import { gcd } from "../../exact/euclid.js";
import { lowestTerms, type Ratio } from "../../exact/ratio.js";
import { IndexColumn, IntegerColumn, runStarts } from "../column.js";
import type { Row, Table } from "../table.js";

/** The same row with each successor once. */
function merged(row: Row): Row {
  const { next } = row;
  const distinct =
    next.length <= 8
      ? next.every((state, k) => next.indexOf(state) === k)
      : next.every((state, k) => k === 0 || next[k - 1] < state);
  if (distinct) return row;
  const sums = new Map<number, bigint>();
  next.forEach((state, k) => sums.set(state, (sums.get(state) ?? 0n) + row.weights[k]));
  return { next: [...sums.keys()], weights: [...sums.values()], total: row.total };
}

/** Collects pairs into a Table, one at a time. */
export class TableWriter {
  private readonly state = new IndexColumn();
  private readonly action = new IndexColumn();
  private readonly costNum = new IntegerColumn();
  private readonly costDen = new IntegerColumn();
  private readonly total = new IntegerColumn();
  private readonly firstEntry = new IndexColumn();
  private readonly next = new IndexColumn();
  private readonly weight = new IntegerColumn();
  private readonly endings = new Map<number, Row>();
  private mayStop = false;

  constructor() {
    this.firstEntry.push(0);
  }

  /** Successors may repeat, and weights may be 0. */
  add(state: number, action: number, cost: Ratio, row: Row, ending?: Row): void {
    const { next, weights, total } = merged(row);
    requireWithinLimit("state-action pairs", this.state.length + 1);
    requireWithinLimit("transitions", this.next.length + next.length);
    if (ending) this.endings.set(this.state.length, ending);

    let common = ending ? 1n : total;
    for (let k = 0; k < weights.length && common !== 1n; k++) common = gcd(weights[k], common);
    let stop = total;
    for (let k = 0; k < next.length; k++) {
      if (weights[k] === 0n) continue;
      stop -= weights[k];
      this.next.push(next[k]);
      this.weight.push(common === 1n ? weights[k] : weights[k] / common);
    }
    this.mayStop ||= stop !== 0n;
    const { num, den } = lowestTerms(cost);
    this.state.push(state);
    this.action.push(action);
    this.costNum.push(num);
    this.costDen.push(den);
    this.total.push(total / common);
    this.firstEntry.push(this.next.length);
  }

  /** The states of the pairs so far. */
  states(): Int32Array {
    return this.state.view();
  }

  /** The pairs stand in the order added, so the result is sound only if that was by state. */
  finish(stateCount: number, discount: Ratio): Table {
    const { costNum, costDen, total, weight, endings, mayStop } = this;
    const state = this.state.view();
    return {
      stateCount,
      pairCount: state.length,
      discount,
      firstPair: runStarts(state, stateCount),
      state,
      action: this.action.view(),
      costNum,
      costDen,
      total,
      firstEntry: this.firstEntry.view(),
      next: this.next.view(),
      weight,
      mayStop,
      endings,
    };
  }
}

/** The pairs of a model as they were written: in any order, with rows that may need repair. */
import { requireWithinLimit } from "../../common/limits.js";
import { sum } from "../../exact/integer.js";
import { ratio, type Ratio } from "../../exact/ratio.js";
import type { NumberMode } from "../../exact/read.js";
import { IndexColumn } from "../column.js";
import type { Row } from "../table.js";
import { NumberColumn } from "./number-column.js";

/** As a next state: the process ends. */
export const STOP = -1;

/** One way in which a pair can turn out. */
export interface Outcome {
  /** A state's id, or STOP. */
  readonly next: number;
  readonly probability: Ratio;
}

/** As a next state: the process ends, although the outcome names `state`. It is its own inverse. */
export function endingAt(state: number): number {
  return -2 - state;
}

/** Columns with an entry for each outcome, and columns with one for each pair. */
export class Written {
  /** For each outcome: a state's id, STOP, or `endingAt` an id. */
  readonly next = new IndexColumn();
  readonly probability: NumberColumn;
  /** Paid with an outcome, on top of its pair's payoff. It is empty if no outcome has one. */
  readonly outcomePayoff: NumberColumn;

  readonly state = new IndexColumn();
  readonly action = new IndexColumn();
  readonly payoff: NumberColumn;
  /** Each pair has the outcomes from `from` up to `to`. */
  readonly from = new IndexColumn();
  readonly to = new IndexColumn();

  constructor(
    mode?: NumberMode,
    /** Whether the probabilities are only weights, each row of which is divided by its sum. */
    readonly areWeights: boolean = false,
  ) {
    this.probability = new NumberColumn(mode);
    this.outcomePayoff = new NumberColumn(mode);
    this.payoff = new NumberColumn(mode);
  }

  reserve(pairs: number, outcomes: number, withOutcomePayoffs: boolean): void {
    for (const column of [this.state, this.action, this.payoff, this.from, this.to]) {
      column.reserve(pairs);
    }
    for (const column of [this.next, this.probability]) column.reserve(outcomes);
    if (withOutcomePayoffs) this.outcomePayoff.reserve(outcomes);
  }

  /** Appends a pair, whose payoff is the next in that column. */
  addPair(state: number, action: number, from: number, to: number): void {
    requireWithinLimit("state-action pairs", this.state.length + 1);
    requireWithinLimit("transitions", to);
    this.state.push(state);
    this.action.push(action);
    this.from.push(from);
    this.to.push(to);
    this.payoff.padTo(this.state.length);
  }

  /** Appends a pair in exact numbers. Its outcomes must sum to 1, or there must be none. */
  addExactPair(state: number, action: number, payoff: Ratio, outcomes: readonly Outcome[]): void {
    const from = this.next.length;
    this.addOutcomes(outcomes);
    this.payoff.pushRatio(payoff);
    this.addPair(state, action, from, this.next.length);
  }

  /** The same pairs, with each outcome that ends at a state leading on to it instead. */
  carryingOn(): Written {
    const next = new IndexColumn();
    for (const target of this.next.view()) next.push(target < STOP ? endingAt(target) : target);
    return Object.assign(new Written(), this, { next });
  }

  addOutcomes(outcomes: readonly Outcome[]): void {
    for (const { next, probability } of outcomes) {
      this.next.push(next);
      this.probability.pushRatio(probability);
    }
  }
}

/** The outcomes of a row, with the rest of its probability on STOP. */
export function outcomesOf({ next, weights, total }: Row): Outcome[] {
  const outcomes = next.map((id, k) => ({ next: id, probability: ratio(weights[k], total) }));
  return [...outcomes, { next: STOP, probability: ratio(total - sum(weights), total) }];
}

/** Value iteration from zero, replayed in doubles. */
import { indexesWhere } from "../model/column.js";
import { actionValue, type FloatTable } from "../numeric/kernels/action-value.js";
import { run } from "../numeric/kernels/run.js";
import { largestMagnitude } from "../exact/float.js";
import { floatModelOf } from "../numeric/float-model.js";
import { selectPairs, type Table } from "../model/table.js";

/** A replay may touch this many numbers, or make the least number of sweeps if that is more. */
const REPLAY_WORK = 2e7;
const LEAST_SWEEPS = 100;
const MOST_SWEEPS = 200_000;
/** The error is taken to shrink by one factor a sweep, once it departs from that by no more than this. */
const SETTLED = 1e-9;

/**
 * Value iteration, one sweep at a time. After a while each sweep only shrinks the error by a fixed factor,
 * and any number of further sweeps can then be skipped.
 */
export class Replay {
  /** The sweeps made so far. */
  count = 0;
  values: Float64Array;
  /** The largest distance of a value from the optimum. */
  error: number;
  /** The most that the last sweep changed a value. */
  change = Infinity;
  /** The factor by which each sweep shrinks the error, once that has settled. */
  rate?: number;
  /** How far the last sweep was from shrinking the error by one factor, as a share of it. */
  private departure = 1;
  private before: Float64Array;
  private budget: number;
  /** The pairs that can still be the best, and the span of the errors when they were chosen. */
  private pairs: FloatTable;
  private reach = Infinity;
  private readonly size: number;
  /** How much worse each pair is than its state's best, at the optimum. */
  private readonly slacks: Float64Array;

  constructor(
    private readonly table: Table,
    private readonly optimum: Float64Array,
    private readonly radius: number,
    private readonly inPlace: boolean,
  ) {
    const model = floatModelOf(table);
    this.pairs = model;
    const worth = model.cost.map((_, pair) => actionValue(model, pair, optimum));
    const best = new Float64Array(optimum.length).fill(Infinity);
    table.state.forEach((state, pair) => (best[state] = Math.min(best[state], worth[pair])));
    this.slacks = worth.map((x, pair) => x - best[table.state[pair]]);
    this.values = new Float64Array(optimum.length);
    this.before = new Float64Array(optimum.length);
    this.error = this.size = largestMagnitude(optimum);
    this.budget = Math.min(
      Math.max(REPLAY_WORK / (model.next.length + model.cost.length), LEAST_SWEEPS),
      MOST_SWEEPS,
    );
  }

  /** Drops each pair whose slack is more than the span of the errors, since it can never be the best again. */
  private narrow(low: number, high: number): void {
    const span =
      this.inPlace || this.table.mayStop ? Math.max(high, 0) - Math.min(low, 0) : high - low;
    if (!(span < this.reach / 8 && this.pairs.cost.length > 1.25 * this.values.length)) return;
    this.reach = span;
    const { table, slacks } = this;
    const kept = indexesWhere(table.pairCount, (pair) => slacks[pair] <= span + 2 * this.radius);
    if (kept.length < 0.8 * this.pairs.cost.length)
      this.pairs = floatModelOf(selectPairs(table, kept));
  }

  get isSpent(): boolean {
    return this.budget <= 0;
  }

  /** Returns false once the budget is spent. */
  sweep(): boolean {
    if (this.isSpent) return false;
    this.budget--;
    const { optimum, values, before } = this;
    before.set(values);
    const progress = new Float64Array(5);
    const task = { model: this.pairs, optimum, before, inPlace: Number(this.inPlace) };
    run("replaySweep", task, { values, progress });
    const [low, high, change, rate, departure] = progress;
    this.narrow(low, high);
    this.count++;
    this.error = Math.max(-low, high);
    this.change = change;
    this.departure = departure / this.error;
    const noise = (1 - rate) * this.radius + 2 ** -50 * this.size;
    const settled =
      rate > 0 &&
      rate < 1 &&
      departure <= SETTLED * (1 - rate) * this.error + noise &&
      this.departure < 1e-6;
    this.rate = settled ? rate : undefined;
    return true;
  }

  /** Skips so many sweeps. The rate must have settled. */
  skip(sweeps: number): void {
    const factor = (this.rate as number) ** sweeps;
    this.values = this.values.map((x, i) => this.optimum[i] + factor * (x - this.optimum[i]));
    this.count += sweeps;
    this.error *= factor;
    this.change *= factor;
  }

  /** The sweeps that bring the error to `goal`, at the settled rate. */
  sweepsTo(goal: number): number {
    return Math.log(goal / this.error) / Math.log(this.rate as number);
  }
}

/** Value iteration from zero, replayed in doubles. */
import type { FloatTable } from "../kernels/action-value.js";
import { largestMagnitude } from "../model/float-model.js";
import { bestValue, largestGap } from "./evidence.js";

/** A replay may touch this many numbers, or make the least number of sweeps if that is more. */
const REPLAY_WORK = 2e7;
const LEAST_SWEEPS = 80;
const MOST_SWEEPS = 200_000;
/** The error is taken to shrink by one factor a sweep, once it departs from that by no more than this. */
const SETTLED = 1e-9;

export class Replay {
  count = 0;
  values: Float64Array;
  error: number;
  /** The most that the last sweep changed a value. */
  change = Infinity;
  /** The factor by which each sweep shrinks the error, once that has settled. */
  rate?: number;
  /** How far the last sweep was from shrinking the error by one factor, as a share of it. */
  departure = 1;
  private before: Float64Array;
  private budget: number;

  constructor(
    private readonly model: FloatTable,
    private readonly optimum: Float64Array,
    private readonly doubt: number,
    private readonly inPlace: boolean,
  ) {
    [this.values, this.before] = [
      new Float64Array(optimum.length),
      new Float64Array(optimum.length),
    ];
    this.error = largestMagnitude(optimum);
    this.budget = Math.min(
      Math.max(REPLAY_WORK / (model.next.length + model.cost.length), LEAST_SWEEPS),
      MOST_SWEEPS,
    );
  }

  /** Returns false once the budget is spent. */
  sweep(): boolean {
    if (this.budget-- <= 0) return false;
    const { model, optimum, values, before } = this;
    before.set(values);
    let [along, square] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      values[i] = bestValue(model, i, this.inPlace ? values : before);
      along += (values[i] - optimum[i]) * (before[i] - optimum[i]);
      square += (before[i] - optimum[i]) ** 2;
    }
    const rate = along / square;
    let departure = 0;
    for (let i = 0; i < values.length; i++) {
      departure = Math.max(
        departure,
        Math.abs(values[i] - optimum[i] - rate * (before[i] - optimum[i])),
      );
    }
    this.count++;
    this.error = largestGap(values, optimum);
    this.change = largestGap(values, before);
    this.departure = departure / this.error;
    const noise = (1 - rate) * this.doubt + 2 ** -50 * largestMagnitude(optimum);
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

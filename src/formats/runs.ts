/** Which pair each of a builder's outcomes belongs to, before the pairs are closed. */
import { IndexColumn } from "../model/column.js";

/** A run is some consecutive outcomes of one pair. A pair may have several runs, anywhere. */
export class Runs {
  readonly state = new IndexColumn();
  readonly action = new IndexColumn();
  /** Each run has the outcomes from the end of the one before, up to this. */
  readonly end = new IndexColumn();

  get count(): number {
    return this.end.length;
  }

  from(run: number): number {
    return run === 0 ? 0 : this.end.values[run - 1];
  }

  /** Gives this pair the outcomes since the last call, up to `end`. */
  extend(state: number, action: number, end: number): void {
    const last = this.end.length - 1;
    if (last >= 0 && this.state.values[last] === state && this.action.values[last] === action) {
      this.end.values[last] = end;
      return;
    }
    this.state.push(state);
    this.action.push(action);
    this.end.push(end);
  }
}

/** Failing numbers in doubles, as costs: values, or action values. A diagnosis is no verdict, so floats may find it. */
import type { Findings } from "../certificate/findings.js";
import type { Question } from "../certificate/question.js";
import type { Claimed } from "../claim/numbers.js";
import { once } from "../common/data.js";
import { largestMagnitude, toFloat } from "../exact/float.js";
import { actionValue, type FloatTable } from "../numeric/kernels/action-value.js";
import { bestValue } from "../numeric/kernels/replay.js";
import { improveState } from "../numeric/kernels/sweeps.js";
import { floatModelOf } from "../numeric/float-model.js";
import type { Table } from "../model/table.js";

export class Evidence {
  readonly claimed: Float64Array;
  /** The largest error, and the largest optimal value. */
  readonly error: number;
  readonly size: number;
  /** Tx − x. The error spreads everywhere, but this stays where the fault is. */
  readonly residual: Float64Array;
  readonly largestResidual: number;
  /** The model that the claim was meant for. */
  readonly operator: FloatTable;

  constructor(
    readonly table: Table,
    readonly numbers: Claimed,
    readonly optimum: Float64Array,
    /** How far `optimum` can be from the truth. */
    readonly doubt: number,
    readonly byPair: boolean,
  ) {
    this.claimed = numbers.floats;
    this.operator = floatModelOf(table);
    this.error = largestGap(this.claimed, optimum);
    this.size = largestMagnitude(optimum);
    this.residual = this.residualUnder(this.operator);
    this.largestResidual = largestMagnitude(this.residual);
  }

  stateOf(index: number): number {
    return this.byPair ? this.table.state[index] : index;
  }

  /** Numbers like the claim's as one for each state. */
  byState(x: Float64Array): Float64Array {
    if (!this.byPair) return x;
    const least = new Float64Array(this.table.stateCount).fill(Infinity);
    x.forEach(
      (value, pair) =>
        (least[this.table.state[pair]] = Math.min(least[this.table.state[pair]], value)),
    );
    return least;
  }

  /** For each number of the claim, the pair that another model would work it out from. */
  pairsUnder(model: FloatTable): Int32Array {
    if (this.byPair) return this.table.state.map((_, pair) => pair);
    const guess = { values: this.claimed, policy: model.firstPair.slice(0, -1) };
    for (let state = 0; state < this.claimed.length; state++) improveState(model, state, guess);
    return guess.policy;
  }

  residualUnder(model: FloatTable): Float64Array {
    const { claimed } = this;
    const next = this.byState(claimed);
    return claimed.map(
      (x, i) => (this.byPair ? actionValue(model, i, next) : bestValue(model, i, next)) - x,
    );
  }

  /** The share of the error that is left if the claim was meant to be `predicted`. */
  leftBy(predicted: Float64Array): number {
    return (largestGap(this.claimed, predicted) + this.doubt) / this.error;
  }

  /** The share of the residual that is left if the claim was meant to solve another model. */
  leftUnder(model: FloatTable): number {
    const noise = 2 ** -51 * largestMagnitude(this.claimed);
    return (largestMagnitude(this.residualUnder(model)) + noise) / this.largestResidual;
  }

  /** The indexes where the claim is furthest below and furthest above the optimum. */
  readonly extremes = once((): readonly [number, number] => {
    const gap = (i: number): number => this.claimed[i] - this.optimum[i];
    let [lowest, highest] = [0, 0];
    for (let i = 1; i < this.claimed.length; i++) {
      if (gap(i) < gap(lowest)) lowest = i;
      if (gap(i) > gap(highest)) highest = i;
    }
    return [lowest, highest];
  });

  /** The share of the error that the best constant leaves. Many faults are nearly one. */
  leftByConstant(): number {
    const [low, high] = this.extremes().map((i) => this.claimed[i] - this.optimum[i]);
    return ((high - low) / 2 + this.doubt) / this.error;
  }
}

export function largestGap(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const gap = Math.abs(a[i] - b[i]);
    if (!(gap <= largest)) largest = Math.max(largest, gap);
  }
  return largest;
}

/** How many of the numbers differ from each other and from 0, counted no further than `enough`. */
export function distinctCount(numbers: Iterable<number>, enough: number): number {
  const seen = new Set<string>();
  let last = 0;
  for (const x of numbers) {
    if (x !== 0 && x !== last && seen.add((last = x).toPrecision(7)).size >= enough) break;
  }
  return seen.size;
}

export function evidenceOf({
  question,
  findings,
}: {
  question: Question;
  findings: Findings;
}): Evidence | undefined {
  const { criterion, table, actionTable } = question;
  if (criterion === "horizon" || criterion === "average") return undefined;
  const part = findings.values?.verdict === "fail" ? "values" : "q";
  const [numbers, comparison] = [question[part], findings[part]];
  if (!numbers || comparison?.verdict !== "fail" || (part === "q" && actionTable)) return undefined;
  const optimum =
    comparison.optimalFloats?.() ?? numbers.floats.map((_, i) => toFloat(comparison.optimal(i)));
  const evidence = new Evidence(table, numbers, optimum, toFloat(findings.radius), part === "q");
  return evidence.error + evidence.size + evidence.largestResidual < 1e150 ? evidence : undefined;
}

/** Where values are close together, any smooth change is nearly a constant. A fit must do far better. */
export function beatsConstant(evidence: Evidence, unexplained: number): boolean {
  return unexplained <= evidence.leftByConstant() / 30;
}

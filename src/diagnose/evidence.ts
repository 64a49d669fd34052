/** The failing numbers of a claim, in doubles and as costs. A diagnosis is no verdict, so floats may find it. */
import type { Finding, Findings } from "../certificate/findings.js";
import { leadsToInfinity } from "../certificate/reachability.js";
import { once, range } from "../common/data.js";
import { largestMagnitude, toFloat } from "../exact/float.js";
import { indexesWhere } from "../model/column.js";
import { selectPairs, type Table } from "../model/table.js";
import { withStatesEnded } from "../model/variants.js";
import { floatModelOf } from "../numeric/float-model.js";
import { actionValue, type FloatTable } from "../numeric/kernels/action-value.js";
import { bestValue } from "../numeric/kernels/replay.js";
import type { Claimed } from "../question/numbers.js";
import type { ReachabilitySetting, Setting } from "../question/problem.js";
import { stageOf, type Question, type Tolerance } from "../question/question.js";
import { isShort } from "./short-numbers.js";
import { applied, bellman, expectedNext, greatest, least, type Update } from "./update.js";

/** A cause must explain all but this share of the error. */
export const MOST_UNEXPLAINED = 0.01;
/** A stopping rule leaves no value that would still change by more than this share of the largest. */
export const LOOSEST_RULE = 1e-3;

/** Outside this range of sizes, the squares that a fit adds up would overflow or vanish. */
const LEAST_SIZE = 1e-140;
const MOST_SIZE = 1e140;
/** A number is fitted to at most so many entries of the claim, and then tested on all of them. */
const SAMPLE_SIZE = 48;
const MOST_FITTING_STEPS = 40;

/** The first part of a claim whose numbers fail. Under a horizon, it is that part's worst stage. */
export interface FailingNumbers {
  readonly part: "values" | "q" | "gain";
  readonly finding: Finding;
  readonly numbers: Claimed;
  /** The right numbers, or the best estimate of them. */
  readonly optimum: Float64Array;
  /** Relative values have no one right answer, so their `optimum` is only each of them after one update. */
  readonly isRelative: boolean;
}

/** Returns nothing if no numbers fail, or if they are too large or too small to study in doubles. */
export function failingNumbers(question: Question, findings: Findings): FailingNumbers | undefined {
  const part = (["values", "q", "gain"] as const).find((key) => findings[key]?.verdict === "fail");
  const finding = part && findings[part];
  if (!finding) return undefined;
  const given = part === "gain" ? question.gain : stageOf(question, finding.stage)[part];
  if (!given || finding.unbounded) return undefined;
  // The claim is now infinite just where the optimum is, and both stand as 0 there.
  const { infinite } = given;
  const numbers = infinite
    ? { ...given, floats: given.floats.map((x, i) => (infinite[i] ? 0 : x)) }
    : given;
  const optimum =
    finding.optimalFloats?.() ?? numbers.floats.map((_, i) => toFloat(finding.optimal(i)));
  const size = largestMagnitude(numbers.floats) + largestMagnitude(optimum);
  const fits = size > LEAST_SIZE && size + toFloat(finding.upper) < MOST_SIZE;
  const isRelative = part === "values" && question.form.parts.includes("gain");
  return fits ? { part, finding, numbers, optimum, isRelative } : undefined;
}

/**
 * The number within [low, high] that brings the residuals nearest to 0, in the sense of least squares.
 * It takes Gauss-Newton steps from `start`, on the index `worst` and an even sample of the others.
 */
export function fitNumber(
  residualAt: (x: number) => (index: number) => number,
  { count, worst }: { count: number; worst: number },
  { start, low, high }: { start: number; low: number; high: number },
): number {
  const size = Math.min(count, SAMPLE_SIZE);
  const sample = [worst, ...range(size).map((k) => Math.floor((k * count) / size))];
  let x = start;
  for (let step = 0; step < MOST_FITTING_STEPS; step++) {
    const nudge = 1e-6 * (Math.abs(x) || 1);
    const here = residualAt(x);
    const near = residualAt(x + nudge);
    let along = 0;
    let square = 0;
    for (const index of sample) {
      const residual = here(index);
      const slope = (near(index) - residual) / nudge;
      along += slope * residual;
      square += slope * slope;
    }
    const last = x;
    x = Math.min(Math.max(x - along / square, low), high);
    if (!(Math.abs(x - last) > 1e-13 * Math.abs(x))) break;
  }
  return x;
}

/** Failing values or action values, beside the optimum and Bellman's equation. */
export class Evidence {
  readonly numbers: Claimed;
  readonly claimed: Float64Array;
  readonly optimum: Float64Array;
  /** Whether the numbers are action values, one for each pair, and not one value for each state. */
  readonly byPair: boolean;
  /** The largest error. */
  readonly error: number;
  /** The largest optimal value, in absolute size. */
  readonly size: number;
  /** What one update would add to each number. An error spreads, but this stays where the fault is. */
  readonly residual: Float64Array;
  readonly largestResidual: number;
  /** The model that the claim was meant for. */
  readonly operator: FloatTable;
  /** The index of the largest residual. */
  private readonly worst: number;
  private readonly claimSize: number;

  constructor(
    readonly table: Table,
    { numbers, optimum, part }: FailingNumbers,
    /** How far `optimum` can be from the truth. */
    readonly radius: number,
  ) {
    const claimed = numbers.floats;
    const operator = floatModelOf(table);
    this.numbers = numbers;
    this.claimed = claimed;
    this.optimum = optimum;
    this.operator = operator;
    this.byPair = part === "q";
    this.error = largestGap(claimed, optimum);
    this.size = largestMagnitude(optimum);
    this.claimSize = largestMagnitude(claimed);
    const next = this.byState(claimed);
    const updated = this.byPair ? actionValue : bestValue;
    this.residual = claimed.map((x, i) => updated(operator, i, next) - x);
    this.largestResidual = largestMagnitude(this.residual);
    this.worst = this.residual.findIndex((x) => Math.abs(x) === this.largestResidual);
  }

  /** The state that an index of the claim belongs to. */
  stateOf(index: number): number {
    return this.byPair ? this.table.state[index] : index;
  }

  /** One value for each state, from numbers that are laid out like the claim's. */
  byState(x: Float64Array): Float64Array {
    if (!this.byPair) return x;
    const { state, stateCount } = this.table;
    const best = new Float64Array(stateCount).fill(Infinity);
    x.forEach((value, pair) => (best[state[pair]] = Math.min(best[state[pair]], value)));
    return best;
  }

  /** The residual at each index, under Bellman's update with this change. */
  residualUnder(change: Partial<Update>): (index: number) => number {
    const { claimed, byPair, operator } = this;
    const updated = applied({ ...bellman(operator), ...change }, claimed, byPair);
    return (index) => updated(index) - claimed[index];
  }

  /** The share of the residual that a changed update leaves. It stops counting once that is too much. */
  leftUnder(change: Partial<Update>): number {
    const residual = this.residualUnder(change);
    const limit = MOST_UNEXPLAINED * this.largestResidual;
    let left = Math.abs(residual(this.worst));
    for (let i = 0; i < this.claimed.length && left <= limit; i++)
      left = Math.max(left, Math.abs(residual(i)));
    // Numbers that are all near 0 are nearly a fixed point of many updates, so they must agree more closely.
    return (left + 2 ** -51 * this.claimSize) / Math.min(this.largestResidual, this.claimSize);
  }

  /** Fits the one number that a changed update has. Returns nothing if a constant would do nearly as well. */
  fit(
    changeAt: (x: number) => Partial<Update>,
    search: Parameters<typeof fitNumber>[2],
  ): { value: number; unexplained: number } | undefined {
    const indexes = { count: this.claimed.length, worst: this.worst };
    const value = fitNumber((x) => this.residualUnder(changeAt(x)), indexes, search);
    const unexplained = this.leftUnder(changeAt(value));
    return this.beatsConstant(unexplained) ? { value, unexplained } : undefined;
  }

  /** Whether the optimum is known too roughly to compare the claim with it. The residual is still exact. */
  get isRough(): boolean {
    return this.radius > (MOST_UNEXPLAINED / 10) * this.error;
  }

  /** The update whose fixed point is `factor` times the optimum. */
  timesFactor(factor: number): Partial<Update> {
    const { operator } = this;
    return {
      lookAhead: (pair, valueOf) =>
        factor * operator.cost[pair] + operator.discount * expectedNext(operator, pair, valueOf),
      choose: factor < 0 ? greatest : least,
    };
  }

  /** The share of the error that is left if the claim was meant to be `factor` times the optimum. */
  leftByMultiple(factor: number): number {
    if (this.isRough && this.operator.discount < 1) return this.leftUnder(this.timesFactor(factor));
    const predicted = this.optimum.map((x) => factor * x);
    return (largestGap(this.claimed, predicted) + this.radius) / this.error;
  }

  /** The indexes where the claim is furthest below and furthest above the optimum. */
  readonly extremes = once((): readonly [number, number] => {
    const gap = (i: number): number => this.claimed[i] - this.optimum[i];
    let lowest = 0;
    let highest = 0;
    for (let i = 1; i < this.claimed.length; i++) {
      if (gap(i) < gap(lowest)) lowest = i;
      if (gap(i) > gap(highest)) highest = i;
    }
    return [lowest, highest];
  });

  /** The share of the error that is left once the best constant is added to every number. */
  leftByConstant(): number {
    const [low, high] = this.extremes().map((i) => this.claimed[i] - this.optimum[i]);
    return ((high - low) / 2 + this.radius) / this.error;
  }

  /** Whether the error, the residual or a wrong number is short, which an iteration seldom leaves. */
  looksChosen(): boolean {
    const { claimed, optimum, error, largestResidual } = this;
    const isPinned = (x: number, i: number): boolean =>
      Math.abs(x - optimum[i]) > (1 - MOST_UNEXPLAINED) * error && x === Number(x.toPrecision(3));
    return isShort(error) || isShort(largestResidual) || claimed.some(isPinned);
  }

  /** Where values are close together, any smooth change is nearly a constant, so a fit must do far better. */
  beatsConstant(unexplained: number): boolean {
    return unexplained <= this.leftByConstant() / 30;
  }
}

/** The largest |a[i] − b[i]|, which is NaN if any is. */
export function largestGap(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** The greatest number less the least. */
export function spanOf(numbers: Float64Array): number {
  return numbers.reduce((a, b) => Math.max(a, b)) - numbers.reduce((a, b) => Math.min(a, b));
}

/** The multiple of b that is nearest to a, in the sense of least squares. */
export function bestMultiple(a: Float64Array, b: Float64Array): number {
  let along = 0;
  let square = 0;
  for (let i = 0; i < a.length; i++) {
    along += a[i] * b[i];
    square += b[i] * b[i];
  }
  return along / square;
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

/** The table whose optimum is the finite values: each infinite state stops, and no other has an infinite pair. */
function finitePart(
  { table, property }: Question<ReachabilitySetting>,
  infinite: Uint8Array,
): Table {
  const query = { ...property, table };
  const isKept = (pair: number): boolean =>
    infinite[table.state[pair]] === 1 || !leadsToInfinity(query, infinite, pair);
  const ended = withStatesEnded(table, (state) => infinite[state]);
  return selectPairs(ended, indexesWhere(table.pairCount, isKept));
}

/** Whether the right values are a fixed point of Bellman's update. */
export function isFixedPoint({ criterion }: Setting): boolean {
  return criterion !== "horizon" && criterion !== "average";
}

/** The evidence, where the right numbers are a fixed point of Bellman's update and doubles can hold them. */
export function evidenceOf(
  { question, findings }: { question: Question; findings: Findings },
  failing: FailingNumbers | undefined = failingNumbers(question, findings),
): Evidence | undefined {
  const { table, actionTable } = question;
  if (!isFixedPoint(question)) return undefined;
  if (!failing || (failing.part === "q" && actionTable)) return undefined;
  const { infinite } = failing.numbers;
  if (infinite && failing.part === "q") return undefined;
  const evidence = new Evidence(
    infinite && question.criterion === "until" ? finitePart(question, infinite) : table,
    failing,
    toFloat(findings.radius),
  );
  return evidence.largestResidual < MOST_SIZE ? evidence : undefined;
}

/** The error that a number may have, as a double, given its optimal value. */
export function allowanceOf({ absolute, relative }: Tolerance): (optimal: number) => number {
  const fixed = toFloat(absolute);
  const share = toFloat(relative);
  return (optimal) => fixed + (share && share * Math.abs(optimal));
}

/**
 * The paper's linear program on integers. This is the part of the fast arithmetic that the lemmas
 * rely on. Each constraint is scaled to integers, and a vector's entries share one denominator, so
 * that multiplying out runs no gcd.
 */
import { range } from "../../common/data.js";
import { requireRoom } from "../../common/memory.js";
import { option, say } from "../../common/wording.js";
import type { Ratio } from "../../exact/ratio.js";
import { entries, toVector, type Vector } from "../../exact/vector.js";
import { constraintOf, type Constraint } from "../../model/constraint.js";
import type { Table } from "../../model/table.js";
import { withoutCosts } from "../../model/variants.js";
import type { Field } from "../../paper/field.js";
import {
  pairsIn,
  type Basis,
  type Move,
  type Names,
  type Program,
} from "../../paper/3.0-program.js";
import { applyRow, IDENTITY_ROW } from "../linear/matrix.js";
import { pairSigns, type PairSigns } from "./pair-signs.js";
import * as exact from "../../exact/ratio.js";

/** The rational numbers, not kept in lowest terms. */
const RATIOS: Field<Ratio> = { ...exact, zero: exact.ZERO, one: exact.ONE };

type Ratios = readonly Ratio[];

/** A row of B, multiplied by `scale` so that its entries are integers. */
export type BasisRow = Omit<Constraint, "state" | "bound">;

const OUTSIDE_G: BasisRow = { ...IDENTITY_ROW, scale: 1n };

/** `compute`, remembering its results for the last few vectors, which an iteration asks about often. */
function rememberingLast<T>(count: number, compute: (x: Ratios) => T): (x: Ratios) => T {
  const known = new Map<Ratios, T>();
  return (x) => {
    if (!known.has(x)) {
      if (known.size === count) known.delete(known.keys().next().value as Ratios);
      known.set(x, compute(x));
    }
    return known.get(x) as T;
  };
}

/** The program of a discounted table. paper/3.0-program.ts says what each method means. */
export class IntegerProgram implements Program<Ratio> {
  readonly field = RATIOS;
  readonly stateCount: number;
  readonly pairs: readonly number[];
  protected readonly constraints: readonly Constraint[];
  /** A vector as integers over one denominator. */
  protected readonly integers = rememberingLast(6, toVector);
  protected readonly slacks: (v: Ratios) => PairSigns;
  protected readonly rates: (direction: Ratios) => PairSigns;

  constructor(
    table: Table,
    readonly names: Names<Ratio>,
  ) {
    const bytes = 300 * (table.pairCount + table.next.length);
    requireRoom(bytes, "the paper's linear program", say`Use ${option("method", "accelerated")}.`);
    this.stateCount = table.stateCount;
    this.pairs = range(table.pairCount);
    this.constraints = this.pairs.map((pair) => constraintOf(table, pair));
    const costless = withoutCosts(table);
    this.slacks = rememberingLast(2, (v) => {
      const x = this.integers(v);
      return pairSigns(table, x, 1, (pair) => this.slackNumerator(x, pair));
    });
    this.rates = rememberingLast(3, (direction) => {
      const x = this.integers(direction);
      return pairSigns(costless, x, -1, (pair) => this.rateNumerator(x, pair));
    });
  }

  /** rate(a), times scale · x.den. */
  protected rateNumerator(x: Vector, pair: number): bigint {
    return applyRow(this.constraints[pair], this.stateOf(pair), x.nums);
  }

  /** slack(a), times scale · bound.den · x.den. */
  private slackNumerator(x: Vector, pair: number): bigint {
    const { num, den } = this.constraints[pair].bound;
    const left = this.rateNumerator(x, pair);
    return num * x.den - (den === 1n ? left : left * den);
  }

  protected rowsOf(H: Basis): BasisRow[] {
    return H.map((pair) => (pair === null ? OUTSIDE_G : this.constraints[pair]));
  }

  stateOf(pair: number): number {
    return this.constraints[pair].state;
  }

  slack(v: Ratios, pair: number): Ratio {
    const x = this.integers(v);
    const { scale, bound } = this.constraints[pair];
    return { num: this.slackNumerator(x, pair), den: scale * bound.den * x.den };
  }

  rate(direction: Ratios, pair: number): Ratio {
    const x = this.integers(direction);
    const num = this.rateNumerator(x, pair);
    return num === 0n ? exact.ZERO : { num, den: this.constraints[pair].scale * x.den };
  }

  slackSigns(v: Ratios): (pair: number) => number {
    return this.slacks(v).sign;
  }

  rateSigns(direction: Ratios): (pair: number) => number {
    return this.rates(direction).sign;
  }

  timesBTransposed(H: Basis, y: Ratios): Ratios {
    const rows = this.rowsOf(H);
    const x = this.integers(y);
    // Row i of B is rows[i] divided by its scale, so that division is done on y_i.
    const z = toVector(rows.map(({ scale }, i) => exact.reducedQuotient(x.nums[i], scale)));
    const nums = rows.map(({ diagonal }, i) => diagonal * z.nums[i]);
    rows.forEach(({ columns, weights }, i) => {
      for (let k = 0; k < columns.length; k++) nums[columns[k]] -= weights[k] * z.nums[i];
    });
    return entries({ nums, den: x.den * z.den });
  }

  /**
   * Let d = nextV − (v + θ v̂). If the pairs of H are tight at both points and have the rate 0, then
   * B d is 0 on G. B is invertible, so d = 0 exactly when d is 0 outside G, and only those states
   * need products of long numbers. Most of them have the same entries as their neighbour.
   */
  arrives({ v, H, direction, theta, nextV }: Move<Ratio>): boolean {
    const signs = [this.slackSigns(v), this.slackSigns(nextV), this.rateSigns(direction)];
    const keepsH = pairsIn(H).every((pair) => signs.every((sign) => sign(pair) === 0));
    const vectors = [v, direction, nextV].map(this.integers);
    const [from, along, to] = vectors;
    let last = -1;
    return H.every((pair, i) => {
      if (keepsH && pair !== null) return true;
      if (last >= 0 && vectors.every(({ nums }) => nums[i] === nums[last])) return true;
      last = i;
      const change = { num: to.nums[i] * from.den - from.nums[i] * to.den, den: from.den * to.den };
      const isOne = along.nums[i] === along.den;
      return exact.compare(change, isOne ? theta : exact.multiply(theta, direction[i])) === 0;
    });
  }
}

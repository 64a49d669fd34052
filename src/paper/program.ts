/**
 * The linear program of Section 3, and its notation. For a pair a = (i, u):
 *
 *     slack(a) = c(a) + γ P(a)·v − v_i        rate(a) = v̂_i − γ P(a)·v̂
 *
 * Both are kept as integer numerators, whose signs are those of the true values.
 */
import { requireDiscounted } from "../claim/problem.js";
import { range } from "../common/data.js";
import { divide, min, ONE, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import type { Vector } from "../exact/vector.js";
import { applyRow } from "../linear/matrix.js";
import { constraintOf, type Constraint } from "../model/constraint.js";
import { describePair, type Model } from "../model/model.js";
import { costOf } from "../model/table.js";

/** A step and its checks look at the last direction, this one and the next. */
const REMEMBERED_VECTORS = 3;

export class Program {
  readonly stateCount: number;
  readonly constraints: readonly Constraint[];
  private readonly knownSlacks = new Map<Vector, readonly bigint[]>();
  private readonly knownRates = new Map<Vector, readonly bigint[]>();

  constructor(readonly model: Model) {
    this.stateCount = model.table.stateCount;
    this.constraints = range(model.table.pairCount).map((a) => constraintOf(model.table, a));
  }

  stateOf(pair: number): number {
    return this.constraints[pair].state;
  }

  describe(pair: number): string {
    return `(${describePair(this.model, pair)})`;
  }

  /** slack(a) for every pair, times scale · bound.den · v.den. */
  slacks(v: Vector): readonly bigint[] {
    return this.forEveryPair(this.knownSlacks, v, (constraint) => {
      const { num, den } = constraint.bound;
      const left = applyRow(constraint, constraint.state, v.nums);
      return num * v.den - (den === 1n ? left : left * den);
    });
  }

  /** rate(a) for every pair, times scale · direction.den. */
  rates(direction: Vector): readonly bigint[] {
    return this.forEveryPair(this.knownRates, direction, (constraint) =>
      applyRow(constraint, constraint.state, direction.nums),
    );
  }

  private forEveryPair(
    known: Map<Vector, readonly bigint[]>,
    vector: Vector,
    compute: (constraint: Constraint) => bigint,
  ): readonly bigint[] {
    if (!known.has(vector)) {
      if (known.size === REMEMBERED_VECTORS) known.delete(known.keys().next().value as Vector);
      known.set(vector, this.constraints.map(compute));
    }
    return known.get(vector) as readonly bigint[];
  }

  /** J, the pairs whose slack is exactly 0. */
  tightPairs(v: Vector): number[] {
    const tight: number[] = [];
    this.slacks(v).forEach((slack, pair) => slack === 0n && tight.push(pair));
    return tight;
  }

  /** The slack of one pair, as a number. */
  slack(v: Vector, pair: number): Ratio {
    const { scale, bound } = this.constraints[pair];
    return { num: this.slacks(v)[pair], den: scale * bound.den * v.den };
  }

  leastCost(): Ratio {
    const { table } = this.model;
    return range(table.pairCount).reduce((low, a) => min(low, costOf(table, a)), costOf(table, 0));
  }

  /** A value at which, in every state alike, all constraints hold and none is tight. */
  interiorLevel(): Ratio {
    const least = this.leastCost();
    if (least.num > 0n) return ZERO;
    return divide(subtract(least, ONE), subtract(ONE, this.model.table.discount));
  }
}

const programs = new WeakMap<Model, Program>();

export function programOf(model: Model): Program {
  requireDiscounted(model);
  if (!programs.has(model)) programs.set(model, new Program(model));
  return programs.get(model) as Program;
}

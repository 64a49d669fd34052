/**
 * The linear program of Section 3, and its notation. For a pair a = (i, u):
 *
 *     slack(a) = c(a) + γ P(a)·v − v_i        rate(a) = v̂_i − γ P(a)·v̂
 *
 * Their exact forms are integer numerators, whose signs are those of the true values.
 */
import { requireDiscounted } from "../claim/problem.js";
import { range } from "../common/data.js";
import { requireRoom } from "../common/memory.js";
import { divide, min, ONE, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import type { Vector } from "../exact/vector.js";
import { applyRow } from "../numeric/linear/matrix.js";
import { constraintOf, type Constraint } from "../model/constraint.js";
import { describePair, type Model } from "../model/model.js";
import { costOf, type Table } from "../model/table.js";
import { withoutCosts } from "../model/variants.js";
import { boundsAt, PairNumbers } from "./pair-numbers.js";

/** A step and its checks look at the last direction, this one and the next. */
const REMEMBERED_VECTORS = 3;

function remembered(
  known: Map<Vector, PairNumbers>,
  vector: Vector,
  compute: () => PairNumbers,
): PairNumbers {
  if (!known.has(vector)) {
    if (known.size === REMEMBERED_VECTORS) known.delete(known.keys().next().value as Vector);
    known.set(vector, compute());
  }
  return known.get(vector) as PairNumbers;
}

export class Program {
  readonly stateCount: number;
  readonly constraints: readonly Constraint[];
  private readonly free: Table;
  private readonly knownSlacks = new Map<Vector, PairNumbers>();
  private readonly knownRates = new Map<Vector, PairNumbers>();

  constructor(readonly model: Model) {
    const { table } = model;
    requireRoom(
      300 * (table.pairCount + table.next.length),
      "the paper's linear program",
      "Use --method accelerated.",
    );
    this.stateCount = table.stateCount;
    this.constraints = range(table.pairCount).map((a) => constraintOf(table, a));
    this.free = withoutCosts(table);
  }

  stateOf(pair: number): number {
    return this.constraints[pair].state;
  }

  describe(pair: number): string {
    return `(${describePair(this.model, pair)})`;
  }

  /** slack(a) for every pair. The exact numbers are times scale · bound.den · v.den. */
  slacks(v: Vector): PairNumbers {
    return remembered(
      this.knownSlacks,
      v,
      () =>
        new PairNumbers(...boundsAt(this.model.table, v, 1), (pair) => {
          const { num, den } = this.constraints[pair].bound;
          const left = this.leftSide(pair, v);
          return num * v.den - (den === 1n ? left : left * den);
        }),
    );
  }

  /** rate(a) for every pair. The exact numbers are times scale · direction.den. */
  rates(direction: Vector): PairNumbers {
    return remembered(
      this.knownRates,
      direction,
      () =>
        new PairNumbers(...boundsAt(this.free, direction, -1), (pair) =>
          this.leftSide(pair, direction),
        ),
    );
  }

  private leftSide(pair: number, { nums }: Vector): bigint {
    return applyRow(this.constraints[pair], this.stateOf(pair), nums);
  }

  /** J, the pairs whose slack is exactly 0. */
  tightPairs(v: Vector): number[] {
    return this.slacks(v).pairsWithSign(0);
  }

  /** The slack of one pair, as a number. */
  slack(v: Vector, pair: number): Ratio {
    const { scale, bound } = this.constraints[pair];
    return { num: this.slacks(v).exact(pair), den: scale * bound.den * v.den };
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

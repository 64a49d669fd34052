/**
 * The fast arithmetic for the paper's algorithm. It gives the same numbers as paper/3.0-plain-arithmetic.ts, and the
 * lemmas check every one of them.
 */
import { above } from "../../certificate/rounding.js";
import { compare, multiply, ONE, ratio, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { addToNumerators, entries, toVector, type Vector } from "../../exact/vector.js";
import type { Arithmetic, Basis, LongestStep } from "../../paper/3.0-program.js";
import { transpose, type Matrix } from "../linear/matrix.js";
import { solveByComponents } from "../linear/solve-system.js";
import { moveWithin } from "./move.js";
import { IntegerProgram } from "./program.js";

type Ratios = readonly Ratio[];

/** A solve is quickest when its answer is whole, so `likelyDen` is multiplied in beforehand. */
function solve(matrix: Matrix, rhs: readonly bigint[], likelyDen: bigint): Vector {
  const unit = ratio(likelyDen);
  const scaled = rhs.map((b): Ratio => (b === 0n ? ZERO : b === 1n ? unit : times(unit, b)));
  const { nums, den } = toVector(solveByComponents(matrix, scaled));
  return { nums, den: den * likelyDen };
}

/** The arithmetic of a discounted table. paper/3.0-program.ts says what each method means. */
export class FastArithmetic extends IntegerProgram implements Arithmetic<Ratio> {
  /** The last H that was solved for, and the h of one state under it. The next v̂ follows from them. */
  private last?: { H: Basis; direction: Ratios; visits?: { k: number; h: Ratios } };

  solveDirection(H: Basis): Ratios {
    const { last } = this;
    const changed = last && H.flatMap((pair, i) => (pair === last.H[i] ? [] : i));
    if (last && changed?.length === 0) return last.direction;
    const entering = changed?.length === 1 ? H[changed[0]] : null;
    const outsideG = (): Ratio[] => H.map((pair) => (pair === null ? ONE : ZERO));
    const direction = entries(
      last && entering !== null
        ? this.pivot(last.H, H, entering)
        : toVector(solveByComponents(this.rowsOf(H), outsideG())),
    );
    this.last = { H, direction };
    return direction;
  }

  /**
   * When one row of B changes, one more step of Gaussian elimination gives the new direction:
   * v̂ − (rate(entering) / g) h, where g = h_k − γ P(entering)·h.
   */
  private pivot(H: Basis, nextH: Basis, entering: number): Vector {
    const direction = this.integers(this.solveDirection(H));
    const h = this.integers(this.solveVisits(H, this.stateOf(entering)));
    const rate = this.rateNumerator(direction, entering);
    const g = this.rateNumerator(h, entering);
    return moveWithin(this.rowsOf(nextH), nextH, () => ZERO, direction, ratio(-rate, g), h);
  }

  /** The solutions with B or Bᵀ have nearly the denominator of v̂, which is about det B. */
  private likelyDen(H: Basis): bigint {
    return this.solveDirection(H)[0].den;
  }

  solveValues(policy: readonly number[]): Ratios {
    const costs = policy.map((pair) => this.constraints[pair].bound);
    return entries(toVector(solveByComponents(this.rowsOf(policy), costs)));
  }

  solveMultipliers(H: Basis): Ratios {
    const rows = this.rowsOf(H);
    const ones = H.map(() => 1n);
    const { nums, den } = solve(transpose(rows), ones, this.likelyDen(H));
    return rows.map(({ scale }, i) => ({ num: nums[i] * scale, den }));
  }

  solveVisits(H: Basis, k: number): Ratios {
    const den = this.likelyDen(H);
    const last = this.last as NonNullable<typeof this.last>;
    if (last.visits?.k !== k) {
      const rows = this.rowsOf(H);
      const unit = rows.map(({ scale }, i) => (i === k ? scale : 0n));
      last.visits = { k, h: entries(solve(rows, unit, den)) };
    }
    return last.visits.h;
  }

  move(v: Ratios, theta: Ratio, direction: Ratios): Ratios {
    const from = this.integers(v);
    const along = this.integers(direction);
    const multiplier = multiply(theta, { num: from.den, den: along.den });
    return entries(addToNumerators(from, multiplier, along));
  }

  longestStep(v: Ratios, direction: Ratios, H: Basis = v.map(() => null)): LongestStep<Ratio> {
    const { multiplier, minimizers } = this.leastQuotient(v, direction, this.pairs);
    const from = this.integers(v);
    const along = this.integers(direction);
    const bound = (pair: number): Ratio => this.constraints[pair].bound;
    return {
      theta: multiply(multiplier, { num: along.den, den: from.den }),
      minimizers,
      nextV: entries(moveWithin(this.rowsOf(H), H, bound, from, multiplier, along)),
    };
  }

  leastRatio(v: Ratios, direction: Ratios, except: readonly number[]): Ratio | undefined {
    const excepted = new Set(except);
    const others = this.pairs.filter((pair) => !excepted.has(pair));
    const { multiplier, minimizers } = this.leastQuotient(v, direction, others);
    if (minimizers.length === 0) return undefined;
    return multiply(multiplier, { num: this.integers(direction).den, den: this.integers(v).den });
  }

  /** The least slack/rate over those of K `among` these, as the multiple of v̂'s numerators that is added to those of v. */
  private leastQuotient(
    v: Ratios,
    direction: Ratios,
    among: readonly number[],
  ): { multiplier: Ratio; minimizers: number[] } {
    const slacks = this.slacks(v);
    const rates = this.rates(direction);
    // Doubles bound θ from above, and only the pairs that might be within that bound are made exact.
    let most = Infinity;
    for (const pair of among) {
      const quotient = slacks.highs[pair] / rates.lows[pair];
      if (rates.lows[pair] > 0 && quotient < most) most = quotient;
    }
    most = above(most);
    let multiplier: Ratio | undefined;
    let minimizers: number[] = [];
    for (const pair of among) {
      const tooFar = slacks.lows[pair] > above(most * Math.abs(rates.highs[pair]));
      if (tooFar || rates.sign(pair) <= 0) continue;
      const den = rates.numerator(pair) * this.constraints[pair].bound.den;
      const quotient = { num: slacks.numerator(pair), den };
      const order = multiplier ? compare(quotient, multiplier) : -1;
      if (order < 0) {
        multiplier = quotient;
        minimizers = [];
      }
      if (order <= 0) minimizers.push(pair);
    }
    return { multiplier: multiplier as Ratio, minimizers };
  }
}

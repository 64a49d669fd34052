/**
 * Exact bounds on the optimal values, from any vector. With δ = Tv − v, every state has
 *
 *     v + min δ / (1 − γ)  ≤  v*  ≤  v + max δ / (1 − γ),
 *
 * where 0 counts among the δ if any row can stop.
 */
import type { WorkOptions } from "../common/work.js";
import { fromFloat } from "../exact/float.js";
import {
  add,
  divide,
  max,
  min,
  multiply,
  ONE,
  ratio,
  shift,
  subtract,
  ZERO,
  type Ratio,
} from "../exact/ratio.js";
import { slacksAt } from "../model/constraint.js";
import { pairsOf, type Table } from "../model/table.js";
import { solveAccelerated } from "../solve/discounted/accelerated.js";
import { firstGuess, floatSolve } from "../solve/float-solve.js";
import { exponentOf, magnified } from "../solve/discounted/magnify.js";

/** centre + low ≤ v* ≤ centre + high. */
export interface Enclosure {
  readonly table: Table;
  readonly centre: readonly Ratio[];
  /** The slack of each pair at the centre. */
  readonly slacks: readonly Ratio[];
  readonly low: Ratio;
  readonly high: Ratio;
}

export function enclose(table: Table, centre: readonly Ratio[]): Enclosure {
  const slacks = slacksAt(table, centre);
  const gaps = centre.map((_, state) => {
    const own = pairsOf(table, state).map((pair) => slacks[pair]);
    // At the optimum the signs tell the least slack, which spares comparing long numbers.
    const notPositive = own.filter((slack) => slack.num <= 0n);
    return (notPositive.length > 0 ? notPositive : own).reduce(min);
  });
  if (table.mayStop) gaps.push(ZERO);
  const [low, high] = [gaps.reduce(min), gaps.reduce(max)].map((gap) =>
    divide(gap, subtract(ONE, table.discount)),
  );
  return { table, centre, slacks, low, high };
}

/** The solver is not trusted: its values must give an enclosure of width 0. */
export function exactEnclosure(table: Table, options: WorkOptions): Enclosure {
  const enclosure = enclose(table, solveAccelerated(table, options).values);
  if (enclosure.low.num === 0n && enclosure.high.num === 0n)
    return { ...enclosure, low: ZERO, high: ZERO };
  throw new Error("the exact values do not satisfy Bellman's equation");
}

/** Nearer 1 than this, a float solve gains nothing. */
const MOST_DISCOUNT = 1 - 2 ** -42;
const ACCURACY = 2 ** -46;
/** A new centre is rounded this many bits below the residual that it is to remove. */
const KEPT_BITS = 64;

/** A new enclosure, usually some 40 bits narrower, around a centre that floats corrected. */
export function refine({ table, centre, slacks, low, high }: Enclosure): Enclosure {
  // Adding one constant to every value removes the mean residual exactly, at any discount.
  const constant = table.mayStop ? ZERO : shift(add(low, high), -1);
  const remainder = subtract(ONE, table.discount);
  const perStep = (x: Ratio): Ratio => multiply(x, remainder);
  const drift = perStep(constant);
  const exponent = exponentOf([low, high].map((end) => perStep(subtract(end, constant))));

  const costs = slacks.map((slack) => subtract(slack, drift));
  const model = magnified(table, costs, exponent, MOST_DISCOUNT);
  const guess = firstGuess(model);
  floatSolve(model, guess, ACCURACY);

  const rounded = (x: Ratio): Ratio => {
    const { num, den } = shift(x, KEPT_BITS - exponent);
    return shift(ratio(num / den), exponent - KEPT_BITS);
  };
  const corrected = centre.map((value, state) => {
    const correction = Number.isFinite(guess.values[state]) ? guess.values[state] : 0;
    return rounded(add(add(value, constant), shift(fromFloat(correction), exponent)));
  });
  return enclose(table, corrected);
}

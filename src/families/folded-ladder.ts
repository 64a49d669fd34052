import { InputError } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import {
  add,
  divide,
  multiply,
  ONE,
  ratio,
  shift,
  subtract,
  ZERO,
  type Ratio,
} from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import type { Outcome } from "../model/build/written.js";
import type { Mdp } from "../model/mdp.js";
import { readDiscount } from "../model/options.js";
import { builderFor, surely, wholeParameter } from "./parameters.js";

/** The options of `foldedLadder`. */
export interface FoldedLadderOptions {
  /** k. */
  readonly levels: number;
  /** Above 0 and below 1. The default is 1/2. */
  readonly discount?: Numeric;
}

/**
 * A model of 2k + 2 states and two actions on which the primal-dual algorithm takes 2^k + 2k + 1
 * iterations. State 2j is a_j and state 2j + 1 is b_j. docs/long-runs.md has the proof.
 */
export function foldedLadder(options: FoldedLadderOptions): Mdp {
  requireOptions(options, ["levels", "discount"]);
  const { discount = "1/2" } = options;
  const levels = wholeParameter("levels", options.levels, 1, 10_000);
  const gamma = readDiscount(discount);
  if (gamma.num === 0n || gamma.num === gamma.den) {
    throw new InputError("there is no such ladder. Give a discount above 0 and below 1.");
  }
  const builder = builderFor(2 * levels + 2, 2);
  const whole = (x: number): Ratio => ratio(BigInt(x));
  const addWithCopy = (state: number, cost: Ratio, outcomes: readonly Outcome[]): void => {
    builder.add(state, 0, cost, outcomes);
    builder.add(state, 1, add(cost, ONE), outcomes);
  };

  addWithCopy(0, whole(levels + 5), surely(0));
  addWithCopy(1, ONE, surely(1));
  for (let j = 1, fold = ONE; j <= levels; j++) {
    fold = multiply(fold, shift(gamma, -2));
    const toll = j === 1 ? divide(multiply(gamma, whole(levels + 2)), subtract(ONE, gamma)) : ZERO;
    const below = [2 * j - 2, 2 * j - 1];
    builder.add(2 * j, 0, whole(j + 1), surely(below[0]));
    builder.add(2 * j, 1, add(whole(j + 1), toll), surely(below[1]));
    const evenly = below.map((next) => ({ next, probability: shift(ONE, -1) }));
    addWithCopy(2 * j + 1, subtract(add(whole(j + 1), shift(toll, -1)), fold), evenly);
  }
  return builder.finish({ discount, objective: "minimize" });
}

import { InputError, within } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import { add, divide, multiply, ONE, shift, subtract, ZERO } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { readDiscount } from "../model/options.js";
import { builderFor, surely } from "./parameters.js";

/** The options of `stoppingTrap`. */
export interface StoppingTrapOptions {
  /** The threshold of the stopping rule to defeat. The default is 1e-6. */
  readonly threshold?: Numeric;
  /** The default is 0.9999. */
  readonly discount?: Numeric;
}

/**
 * Defeats value iteration from 0 that stops when a sweep changes no value by more than
 * `threshold`. State 1 earns half of that for ever, so the rule stops after two sweeps with an
 * error near threshold / (2(1 − γ)), and cashes in at state 0 for about half of what waiting earns.
 */
export function stoppingTrap(options: StoppingTrapOptions = {}): Mdp {
  requireOptions(options, ["threshold", "discount"]);
  const { threshold = "1e-6", discount = "0.9999" } = options;
  const gamma = readDiscount(discount);
  const trickle = shift(
    within("threshold", () => readRatio(threshold)),
    -1,
  );
  if (trickle.num <= 0n || gamma.num === 0n || gamma.num === gamma.den) {
    throw new InputError(
      "there is no such trap. Give a threshold above 0, and a discount above 0 and below 1.",
    );
  }
  const waiting = divide(multiply(gamma, trickle), subtract(ONE, gamma));
  const twoSweeps = multiply(multiply(gamma, trickle), add(ONE, gamma));
  const builder = builderFor(3, ["cash", "wait"]);
  builder.add(0, 0, shift(add(waiting, twoSweeps), -1), surely(2));
  builder.add(0, 1, ZERO, surely(1));
  builder.add(1, 1, trickle, surely(1));
  builder.add(2, 1, ZERO, surely(2));
  return builder.finish({ discount, objective: "maximize" });
}

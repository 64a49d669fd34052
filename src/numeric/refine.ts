import type { RoughEnclosure } from "../certificate/enclosure.js";
import { fromFloat } from "../exact/float.js";
import { add, multiply, ONE, ratio, shift, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { firstGuess, floatSolve } from "./float-solve.js";
import { properPolicy } from "./proper-policy.js";
import { exponentOf, magnified } from "./magnify.js";

/** Nearer 1 than this, a float solve gains nothing. */
const MOST_DISCOUNT = 1 - 2 ** -42;
const ACCURACY = 2 ** -46;
/** A new centre is rounded this many bits below the residual that it is to remove. */
const KEPT_BITS = 64;

/** A centre that floats corrected, whose enclosure is usually some 40 bits narrower. */
export function refine({ table, centre, slacks, low, high }: RoughEnclosure): Ratio[] {
  // Adding one constant to every value removes the mean residual exactly, at any discount.
  const constant = table.mayStop ? ZERO : shift(add(low, high), -1);
  const remainder = subtract(ONE, table.discount);
  const perStep = (x: Ratio): Ratio => multiply(x, remainder);
  const drift = perStep(constant);
  const exponent = exponentOf([low, high].map((end) => perStep(subtract(end, constant))));

  const costs = slacks.map((slack) => subtract(slack, drift));
  const model = magnified(table, costs, exponent, MOST_DISCOUNT);
  const guess = firstGuess(model);
  floatSolve(model, guess, ACCURACY, { otherStart: () => properPolicy(table) });

  const rounded = (x: Ratio): Ratio => {
    const { num, den } = shift(x, KEPT_BITS - exponent);
    return shift(ratio(num / den), exponent - KEPT_BITS);
  };
  return centre.map((value, state) => {
    const correction = Number.isFinite(guess.values[state]) ? guess.values[state] : 0;
    return rounded(add(add(value, constant), shift(fromFloat(correction), exponent)));
  });
}

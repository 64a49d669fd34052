/** The paper's Examples 1 and 2, at a discount that a user gave or with γ left as a symbol. */
import type Fraction from "fraction.js";
import { InputError, within } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import { combination, productOf, signAt, squareFree } from "../exact/polynomial.js";
import { ratio } from "../exact/ratio.js";
import {
  negatedFunction,
  rationalFunction,
  type RationalFunction,
} from "../exact/rational-function.js";
import { toFraction, type Numeric } from "../exact/read.js";
import { signChanges } from "../exact/roots.js";
import { agrees, runExamples, type Examples } from "../paper/3.2-examples.js";
import { FRACTIONS, type Field } from "../paper/field.js";

function add(f: RationalFunction, g: RationalFunction): RationalFunction {
  const numerator = combination([
    [1n, productOf(f.numerator, g.denominator)],
    [1n, productOf(g.numerator, f.denominator)],
  ]);
  return rationalFunction(numerator, productOf(f.denominator, g.denominator));
}

/** Rational functions of γ. Two of them can be compared only if the order is the same on all of (0, 1). */
export const FORMULAS: Field<RationalFunction> = {
  zero: rationalFunction([]),
  one: rationalFunction([1n]),
  add,
  subtract: (f, g) => add(f, negatedFunction(g)),
  multiply: (f, g) =>
    rationalFunction(productOf(f.numerator, g.numerator), productOf(f.denominator, g.denominator)),
  divide: (f, g) =>
    rationalFunction(productOf(f.numerator, g.denominator), productOf(f.denominator, g.numerator)),
  compare(f, g) {
    const { numerator, denominator } = add(f, negatedFunction(g));
    if (numerator.length === 0) return 0;
    const both = productOf(numerator, denominator);
    if (signChanges(squareFree(both)).length === 0) return signAt(both, ratio(1n, 2n));
    throw new Error("a comparison depends on the discount");
  },
};

function checked<N>(field: Field<N>, gamma: N, iterations: number): Examples<N> {
  const examples = runExamples(field, gamma, iterations);
  if (agrees(field, examples)) return examples;
  throw new Error("a computed number differs from its closed form");
}

/** The examples at one discount. Every number in them has been compared with its closed form. */
export function paperExamples(discount: Numeric, iterations: number): Examples<Fraction> {
  const gamma = within("the discount", () => toFraction(discount));
  if (gamma.gte(FRACTIONS.zero) && gamma.lt(FRACTIONS.one))
    return checked(FRACTIONS, gamma, iterations);
  throw new InputError(
    say`the discount is ${gamma.toFraction()}, and the paper's examples need a discount below 1, and not below 0. Give one, or pass ${option("symbolic", true)}.`,
  );
}

/** The same algorithms and lemmas, run on formulas in γ. */
export function symbolicExamples(iterations: number): Examples<RationalFunction> {
  return checked(FORMULAS, rationalFunction([0n, 1n]), iterations);
}

/** Rational functions of γ as numbers. One is below another only if that is proved for all of (0, 1). */
import {
  combination,
  productOf,
  signAt,
  squareFree,
  trimmed,
  type Polynomial,
} from "../../exact/polynomial.js";
import { ratio, type Ratio } from "../../exact/ratio.js";
import { rationalFunction, type RationalFunction } from "../../exact/rational-function.js";
import { signChanges } from "../../exact/roots.js";

export class Formula implements RationalFunction {
  static readonly GAMMA = new Formula([0n, 1n]);
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;

  constructor(numerator: Polynomial, denominator: Polynomial = [1n]) {
    ({ numerator: this.numerator, denominator: this.denominator } = rationalFunction(
      trimmed(numerator),
      denominator,
    ));
  }

  static of({ num, den }: Ratio): Formula {
    return new Formula([num], [den]);
  }

  plus(other: Formula, factor: bigint = 1n): Formula {
    const [own, others] = [
      productOf(this.numerator, other.denominator),
      productOf(other.numerator, this.denominator),
    ];
    return new Formula(
      combination([
        [1n, own],
        [factor, others],
      ]),
      productOf(this.denominator, other.denominator),
    );
  }

  minus(other: Formula): Formula {
    return this.plus(other, -1n);
  }

  times(other: Formula): Formula {
    return new Formula(
      productOf(this.numerator, other.numerator),
      productOf(this.denominator, other.denominator),
    );
  }

  over(other: Formula): Formula {
    return new Formula(
      productOf(this.numerator, other.denominator),
      productOf(this.denominator, other.numerator),
    );
  }

  /** The sign that it has throughout (0, 1). It is an error if there is no one such sign. */
  sign(): number {
    if (this.numerator.length === 0) return 0;
    const both = productOf(this.numerator, this.denominator);
    if (signChanges(squareFree(both)).length > 0)
      throw new Error("a comparison depends on the discount");
    return signAt(both, ratio(1n, 2n));
  }
}

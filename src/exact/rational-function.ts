/** Quotients of integer polynomials in γ. */
import { gcd, lcm } from "./euclid.js";
import {
  combination,
  commonFactor,
  content,
  dividedBy,
  exactQuotient,
  primitive,
  productOf,
  samePolynomial,
  valueAt,
  type Polynomial,
} from "./polynomial.js";
import { divide, type Ratio } from "./ratio.js";

/** In lowest terms, with the denominator's lowest term positive. */
export interface RationalFunction {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
}

/** above / below, brought to lowest terms. */
export function rationalFunction(above: Polynomial, below: Polynomial = [1n]): RationalFunction {
  const common = commonFactor(above, below);
  const [numerator, denominator] = [above, below].map((p) => dividedBy(p, common));
  const size = gcd(content(denominator), content(numerator));
  const unit = (denominator.find((c) => c !== 0n) as bigint) < 0n ? -size : size;
  return {
    numerator: numerator.map((c) => c / unit),
    denominator: denominator.map((c) => c / unit),
  };
}

/** Whether f = g. Both must be in lowest terms. */
export function sameFunction(f: RationalFunction, g: RationalFunction): boolean {
  return samePolynomial(f.numerator, g.numerator) && samePolynomial(f.denominator, g.denominator);
}

/** −f. */
export function negatedFunction({ numerator, denominator }: RationalFunction): RationalFunction {
  return { numerator: numerator.map((c) => -c), denominator };
}

/** f(x), where the denominator is not 0 at x. */
export function functionAt({ numerator, denominator }: RationalFunction, x: Ratio): Ratio {
  return divide(valueAt(numerator, x), valueAt(denominator, x));
}

/** The numerators over one denominator, which is a product of factors of the functions' own. */
export function overOneDenominator(functions: readonly RationalFunction[]): {
  numerators: Polynomial[];
  denominator: Polynomial;
} {
  const distinct = new Map(functions.map(({ denominator }) => [denominator.join(), denominator]));
  let common: Polynomial = [1n];
  let scale = 1n;
  for (const own of [...distinct.values()].sort((p, q) => q.length - p.length)) {
    const bare = primitive(own);
    if (!exactQuotient(common, bare))
      common = productOf(common, dividedBy(bare, commonFactor(common, bare)));
    scale = lcm(scale, content(own));
  }
  const denominator = combination([[common[0] < 0n ? -scale : scale, common]]);
  const factors = new Map(Array.from(distinct, ([key, own]) => [key, dividedBy(denominator, own)]));
  return {
    numerators: functions.map((f) =>
      productOf(f.numerator, factors.get(f.denominator.join()) as Polynomial),
    ),
    denominator,
  };
}

/** As users see it: the numerator of 0 is [0], and not []. */
export function withZeroTerm({ numerator, denominator }: RationalFunction): RationalFunction {
  return { numerator: numerator.length > 0 ? numerator : [0n], denominator };
}

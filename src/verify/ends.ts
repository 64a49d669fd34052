/** Bounds on one number, as users get them. */
import type Fraction from "fraction.js";
import type { Finding } from "../certificate/findings.js";
import { fraction } from "../exact/fraction.js";
import { compare } from "../exact/ratio.js";

/** The two ends of the bounds on one number. They are equal after an exact solve. */
export interface Ends<V = Fraction> {
  readonly lower: V;
  readonly upper: V;
}

/** The ends, in lowest terms. */
export function ends({ lower, upper }: Pick<Finding, "lower" | "upper">): Ends {
  const reduced = fraction(lower);
  return { lower: reduced, upper: compare(lower, upper) === 0 ? reduced : fraction(upper) };
}

/**
 * A number that a person typed has few digits, and one that a computation left has many. So a fitted
 * number is named as a solver's setting only if it is short.
 */

/** Whether x has at most three significant digits, as nearly as doubles can tell. */
export function isShort(x: number): boolean {
  return Math.abs(Number(x.toPrecision(3)) - x) <= 1e-7 * Math.abs(x);
}

/** How near a fit must come to a number of one digit, and of two, as a share of it. */
const NEAR_ENOUGH = [3e-3, 3e-4];

/** The number of one or two digits that a fitted x stands for, or its reciprocal such as 1/3 or 1/16. */
export function shortNumberNear(x: number): number | undefined {
  for (const [k, share] of NEAR_ENOUGH.entries()) {
    const short = Number(x.toPrecision(k + 1));
    if (Math.abs(short - x) <= share * Math.abs(x)) return short;
  }
  const reciprocal = Number((1 / x).toPrecision(2));
  return Math.abs(reciprocal * x - 1) < 1e-6 ? 1 / reciprocal : undefined;
}

/**
 * Whether bounds are narrow enough for the checker to reach a verdict. This follows the rule in
 * docs/certificate.md, and is only a forecast: a fault here can make the checker refuse, and no more.
 */
import { exactSlack } from "../../certificate/bellman.js";
import type { Interval } from "../../certificate/bounds.js";
import { stepInFloats } from "../../certificate/float-step.js";
import { queryOf } from "../../certificate/reachability-judge.js";
import { leadsToInfinity } from "../../certificate/reachability.js";
import { once, range } from "../../common/data.js";
import { toFloat } from "../../exact/float.js";
import {
  add,
  compare,
  max,
  multiply,
  negate,
  subtract,
  ZERO,
  type Ratio,
} from "../../exact/ratio.js";
import type { Question, Tolerance } from "../../question/question.js";
import type { Bracket } from "./brackets.js";
import type { StatedNumbers } from "./statement.js";

/** Bounds on each of some numbers. */
interface Ranges extends Pick<Bracket, "at" | "low" | "high" | "infinite"> {
  /** How far each double may be from its bound, beyond a few roundings. */
  doubt?(index: number): number;
  readonly nan?: Uint8Array;
}

/** What the checker can conclude. "open" says that the bounds lie on both sides of the tolerance. */
export type Forecast = "pass" | "fail" | "open";

function exactForecast([a, b]: Interval, [low, high]: Interval, tolerance: Tolerance): Forecast {
  const within = (error: Ratio, size: Ratio): boolean =>
    compare(error, add(tolerance.absolute, multiply(tolerance.relative, size))) <= 0;
  if (within(max(subtract(b, low), subtract(high, a)), max(ZERO, max(low, negate(high)))))
    return "pass";
  return within(max(subtract(a, high), subtract(low, b)), max(high, negate(low))) ? "open" : "fail";
}

/** Compares claimed numbers with true ones. Doubles settle those that are far from the tolerance. */
export function forecast(claimed: Ranges, truth: Ranges, tolerance: Tolerance): Forecast {
  const absolute = toFloat(tolerance.absolute);
  const relative = toFloat(tolerance.relative);
  const of = (i: number): Forecast => {
    if (claimed.nan?.[i]) return "fail";
    if (claimed.infinite?.[i] || truth.infinite?.[i])
      return claimed.infinite?.[i] && truth.infinite?.[i] ? "pass" : "fail";
    const low = truth.low[i];
    const high = truth.high[i];
    const size = Math.max(high, -low, claimed.high[i], -claimed.low[i]);
    const margin =
      (1 + relative) * (2 ** -46 * (size + absolute) + (truth.doubt?.(i) ?? 0) + 1e-300);
    const most = Math.max(claimed.high[i] - low, high - claimed.low[i]);
    const least = Math.max(claimed.low[i] - high, low - claimed.high[i]);
    const excess = most - absolute - relative * Math.max(0, low, -high);
    const surely = least - absolute - relative * Math.max(high, -low);
    if (size < 1e300 && excess < -margin) return "pass";
    if (size < 1e300 && surely > margin) return "fail";
    if (size < 1e300 && excess > margin && surely < -margin) return "open";
    return exactForecast(claimed.at(i), truth.at(i), tolerance);
  };
  let found: Forecast = "pass";
  for (const index of tolerance.only ?? range(truth.low.length)) {
    const own = of(index);
    if (own === "fail") return own;
    if (own === "open") found = own;
  }
  return found;
}

/** Claimed numbers, as ranges of width 0. */
export function claimedRanges({ floats, exact, infinite, nan }: StatedNumbers): Ranges {
  const at = (index: number): Interval => {
    const number = exact(index);
    return [number, number];
  };
  return { at, low: floats, high: floats, infinite, nan };
}

/** Bounds on the action values, from those on the values. */
export function actionRanges(question: Question, values: Bracket): Ranges {
  const { table } = question;
  const [low, high] = [values.low, values.high].map((side) => stepInFloats(table, side));
  const sides = once(() =>
    [0, 1].map((end) => range(table.stateCount).map((i) => values.at(i)[end])),
  );
  const at = (pair: number): Interval => [
    exactSlack(table, pair, ZERO, sides()[0]),
    exactSlack(table, pair, ZERO, sides()[1]),
  ];
  const doubt = (pair: number): number => 2 * Math.max(low.rounding(pair), high.rounding(pair));
  const { infinite } = values;
  if (!infinite || question.criterion !== "until") return { at, low: low.q, high: high.q, doubt };
  const query = queryOf(question);
  const marks = table.stops.map((_, pair) => Number(leadsToInfinity(query, infinite, pair)));
  return { at, low: low.q, high: high.q, doubt, infinite: marks };
}

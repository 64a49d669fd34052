/** The one form in which every criterion says what it has proved of the true numbers. */
import { fromFloat, largestMagnitude } from "../exact/float.js";
import { add, compare, negate, shift, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import type { Distribution } from "../model/model.js";
import type { Claimed } from "../question/numbers.js";
import { expectedAt } from "../question/problem.js";
import { above } from "./rounding.js";

/** Proved bounds on one number. */
export type Interval = readonly [low: Ratio, high: Ratio];

/** Doubles with their error: each true number lies within `radius` of centre + offset. */
export interface Ball {
  readonly centre: Float64Array;
  readonly offset: number;
  readonly radius: number;
  /** Where some numbers are known far more closely than others: how much further each may lie. */
  readonly radii?: Float64Array;
}

/** Proved bounds on a cost for each state, or for each pair. They have width 0 after an exact solve. */
export interface Bounds {
  readonly count: number;
  at(index: number): Interval;
  /** Whether an entry is proved to be exactly 0. */
  isZero(index: number): boolean;
  /** 1 if the first entry is surely the greater, −1 if it surely is not, and otherwise 0. */
  order(a: number, b: number): number;
  /** Half the greatest width. There is none if doubles have overflowed. */
  radius(): Ratio | undefined;
  /** 1 or −1 where the cost is infinite, with that sign. The entry means nothing there. */
  readonly infinite?: Int8Array;
  /** The same bounds in doubles. Two that both have this are compared in doubles. */
  readonly ball?: Ball;
}

/** Each entry lies between its centre + low and its centre + high. */
export function exactBounds(
  count: number,
  centre: (index: number) => Ratio,
  [low, high]: Interval = [ZERO, ZERO],
): Bounds {
  const width = subtract(high, low);
  const at = (index: number): Interval => {
    const middle = centre(index);
    return [add(middle, low), add(middle, high)];
  };
  return {
    count,
    at,
    isZero: (index) => at(index).every(({ num }) => num === 0n),
    order(a, b) {
      const excess = subtract(centre(a), centre(b));
      if (compare(excess, width) > 0) return 1;
      return compare(excess, negate(width)) <= 0 ? -1 : 0;
    },
    radius: () => shift(width, -1),
  };
}

/** The same for centres that are in a list. */
export function listBounds(centre: readonly Ratio[], spread?: Interval): Bounds {
  return exactBounds(centre.length, (index) => centre[index], spread);
}

/** Each entry lies in its ball. */
export function floatBounds(ball: Ball): Bounds {
  const { centre, offset, radius, radii } = ball;
  const reach = (further: number = 0): Ratio => add(fromFloat(radius), fromFloat(further));
  return {
    count: centre.length,
    ball,
    at(index) {
      const middle = add(fromFloat(centre[index]), fromFloat(offset));
      const half = reach(radii?.[index]);
      return [subtract(middle, half), add(middle, half)];
    },
    isZero: (i) => centre[i] === 0 && offset === 0 && radius === 0 && (radii?.[i] ?? 0) === 0,
    order(a, b) {
      const margin = above(2 * radius + (radii ? radii[a] + radii[b] : 0));
      if (centre[a] - centre[b] > margin) return 1;
      return centre[b] - centre[a] > margin ? -1 : 0;
    },
    radius() {
      const further = radii ? largestMagnitude(radii) : 0;
      return Number.isFinite(radius + further) ? reach(further) : undefined;
    },
  };
}

/** A claimed number is within one rounding of its double, which the comparison allows for. */
export function claimedBounds({ floats, exact, infinite }: Claimed): Bounds {
  const centre = infinite ? floats.map((x, i) => (infinite[i] ? 0 : x)) : floats;
  return {
    ...exactBounds(floats.length, exact),
    infinite: infinite && Int8Array.from(infinite, (mark, i) => mark && Math.sign(floats[i])),
    ball: { centre, offset: 0, radius: 0 },
  };
}

/** The ball that holds everything from centre + low to centre + high. Each end may be a few roundings out. */
export function ballAround(centre: Float64Array, low: number, high: number): Ball {
  const radius = above((high - low) / 2, Math.abs(low) + Math.abs(high));
  return { centre, offset: (low + high) / 2, radius };
}

/** The bounds, with these signs of infinite costs if there is any. */
export function withInfinities(bounds: Bounds, infinite?: Int8Array): Bounds {
  return infinite?.some((sign) => sign !== 0) ? { ...bounds, infinite } : bounds;
}

/** The bounds on one number: the expected value at a start. */
export function boundsAtStart({ at, infinite }: Bounds, start: Distribution): Bounds {
  const [low, high] = [0, 1].map((end) => expectedAt(start, (state) => at(state)[end]));
  const sign = [...start.keys()].map((state) => infinite?.[state]).find(Boolean);
  return { ...listBounds([ZERO], [low, high]), infinite: sign ? Int8Array.of(sign) : undefined };
}

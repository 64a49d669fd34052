/** A pair as it was written, made exact. This defines the model; the doubles only approach it. */
import { gcd } from "../../exact/euclid.js";
import { add, lowestTerms, ratio, times, ZERO } from "../../exact/ratio.js";
import type { ExactPair, Row } from "../table.js";
import { normalizedRow } from "./normalize.js";
import { repairedRow } from "./repair.js";
import type { Written } from "./written.js";

/** Each successor once, in the order of its first outcome. */
function rowFrom(next: number[], weights: bigint[], total: bigint): Row {
  if (next.length <= 8 && next.every((state, k) => next.indexOf(state) === k)) {
    return { next, weights, total };
  }
  const sums = new Map<number, bigint>();
  next.forEach((state, k) => sums.set(state, (sums.get(state) ?? 0n) + weights[k]));
  return { next: [...sums.keys()], weights: [...sums.values()], total };
}

function inLowestTerms(row: Row): Row {
  let common = row.total;
  for (let k = 0; k < row.weights.length && common !== 1n; k++)
    common = gcd(row.weights[k], common);
  if (common === 1n) return row;
  return { next: row.next, weights: row.weights.map((w) => w / common), total: row.total / common };
}

/** The cost is the expected payoff, in the sign that it was written with. */
export function exactPair(written: Written, pair: number, place?: Int32Array): ExactPair {
  const from = written.from.values[pair];
  const to = written.to.values[pair];
  const rowOf = written.areWeights ? normalizedRow : repairedRow;
  const { nums, den: total } = rowOf(written.probability.slice(from, to));
  const goes = { next: [] as number[], weights: [] as bigint[] };
  let paid = ZERO;
  for (let k = from; k < to; k++) {
    const weight = nums[k - from];
    const next = written.next.values[k];
    if (weight === 0n) continue;
    if (k < written.outcomePayoff.length)
      paid = add(paid, times(written.outcomePayoff.exact(k), weight));
    if (next < 0) continue;
    goes.next.push(place ? place[next] : next);
    goes.weights.push(weight);
  }
  const own = written.payoff.exact(pair);
  const cost = lowestTerms(paid.num === 0n ? own : add(own, ratio(paid.num, paid.den * total)));
  return { cost, row: inLowestTerms(rowFrom(goes.next, goes.weights, total)) };
}

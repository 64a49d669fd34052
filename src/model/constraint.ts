/** The paper's linear program: maximise 1ᵀv subject to one constraint for each pair. */
import { range } from "../common/data.js";
import { gcd } from "../exact/euclid.js";
import { add, sumOf, times, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { costOf, rowOf, type Table } from "./table.js";

/** v_i − γ P(a)·v ≤ c(a), multiplied by `scale` so that the left side has integer entries. */
export interface Constraint {
  /** The left side is diagonal · v_i − Σ weights[k] · v[columns[k]]. */
  readonly diagonal: bigint;
  readonly columns: readonly number[];
  readonly weights: readonly bigint[];
  readonly state: number;
  readonly scale: bigint;
  /** scale · c(a). */
  readonly bound: Ratio;
}

/** The constraint that this pair puts on the values. */
export function constraintOf(table: Table, pair: number): Constraint {
  const { discount } = table;
  const state = table.state[pair];
  const row = rowOf(table, pair);
  const products = row.weights.map((weight) => weight * discount.num);
  const common = products.reduce(gcd, row.total * discount.den);
  const scale = (row.total * discount.den) / common;

  let diagonal = scale;
  const columns: number[] = [];
  const weights: bigint[] = [];
  products.forEach((product, k) => {
    if (row.next[k] === state) {
      diagonal -= product / common;
    } else if (product !== 0n) {
      columns.push(row.next[k]);
      weights.push(product / common);
    }
  });
  const cost = costOf(table, pair);
  const cancelled = gcd(scale, cost.den);
  const bound = { num: cost.num * (scale / cancelled), den: cost.den / cancelled };
  return { diagonal, columns, weights, state, scale, bound };
}

/** slack(a) = c(a) + γ P(a)·v − v_i. It is quickest if v has been `aligned`. */
export function slackOf(table: Table, pair: number, v: readonly Ratio[]): Ratio {
  const { num: factor, den: unit } = table.discount;
  const { cost, row } = table.exact(pair);
  const scale = row.total * unit;
  const expected = sumOf(row.next.map((state, k) => times(v[state], row.weights[k] * factor)));
  const change = add(expected, times(v[table.state[pair]], -scale));
  const den = change.den * scale;
  if (cost.den === 1n) return { num: change.num + cost.num * den, den };
  return { num: change.num * cost.den + cost.num * den, den: den * cost.den };
}

/** For each pair, by how much these values are within its constraint. */
export function slacksAt(table: Table, values: readonly Ratio[]): Ratio[] {
  const v = aligned(values);
  return range(table.pairCount).map((pair) => slackOf(table, pair, v));
}

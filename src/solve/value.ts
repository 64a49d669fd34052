/** A value as users get it, which under some criteria can be infinite. */
import type Fraction from "fraction.js";
import type { Costs } from "../certificate/solved-judge.js";
import { fraction } from "../exact/fraction.js";
import type { Ratio } from "../exact/ratio.js";
import { signed, type Distribution, type Model } from "../model/model.js";
import { expectedAt } from "../question/problem.js";

/** An exact number, or an infinity as JSON spells it. */
export type Value = Fraction | "Infinity" | "-Infinity";

/** How a vector becomes Fractions. A report that shows few of them reduces only those. */
export type Reduce = (values: readonly Ratio[]) => Fraction[];

/** An infinite cost of this sign, in the model's own sign. */
export function infinity({ objective }: Model, sign: number): Value {
  return sign > 0 === (objective === "minimize") ? "Infinity" : "-Infinity";
}

/** Costs as values in the model's own sign. */
export function valuesOf(model: Model, { values, infinite }: Costs, reduce: Reduce): Value[] {
  const finite = reduce(values.map((value) => signed(model, value)));
  return infinite ? finite.map((x, i) => (infinite[i] ? infinity(model, infinite[i]) : x)) : finite;
}

/** The expected value at the start. Null if it has none, since the start mixes both infinities. */
export function valueAtStart(
  model: Model,
  start: Distribution,
  { values, infinite }: Costs,
): Value | null {
  const signs = new Set([...start.keys()].map((state) => infinite?.[state] || []).flat());
  if (signs.size > 0) return signs.size > 1 ? null : infinity(model, [...signs][0]);
  const cost = expectedAt(start, (state) => values[state]);
  return fraction(signed(model, cost));
}

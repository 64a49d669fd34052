/** The constraints of Section 3's linear program, at a point that a user gives. */
import type Fraction from "fraction.js";
import { fractions } from "../exact/fraction.js";
import type { Numeric } from "../exact/read.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { tightPairs } from "../paper/3.0-program.js";
import { fastArithmeticOf, vectorOf } from "./arithmetic.js";
import { serializable } from "./present.js";
import { labelsOf, type Pair } from "./labels.js";

/** The room that one pair's constraint has left. It is negative if the constraint is broken. */
export interface Slack {
  readonly pair: Pair;
  readonly slack: Fraction;
}

/** c + γ P v − v_i for each pair, by state and then action. v is in costs, and need not be feasible. */
export function slacks(mdp: Mdp, v: ArrayLike<Numeric>): Slack[] {
  const chosen = fastArithmeticOf(modelOf(mdp));
  const { model, arithmetic } = chosen;
  const point = vectorOf(chosen, "v", v);
  const all = fractions(arithmetic.pairs.map((pair) => arithmetic.slack(point, pair)));
  return all.map((slack, pair) => serializable({ pair: labelsOf(model, pair), slack }));
}

/** The paper's J(v): the pairs whose slack at v is exactly 0. */
export function tightSet(mdp: Mdp, v: ArrayLike<Numeric>): Pair[] {
  const chosen = fastArithmeticOf(modelOf(mdp));
  const tight = tightPairs(chosen.arithmetic, vectorOf(chosen, "v", v));
  return tight.map((pair) => labelsOf(chosen.model, pair));
}

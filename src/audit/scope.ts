/** The models that a solver promises to handle, and how any other model is brought among them. */
import { range } from "../common/data.js";
import { InputError, requireFlags } from "../common/errors.js";
import { quote } from "../common/text.js";
import { wholeParameter } from "../families/parameters.js";
import { withRewards, type Draft } from "./draw.js";

/** What a solver promises to handle. Every model that it is sent keeps to this, shrunk ones too. */
export interface Scope {
  /** Every number of a model is exactly a float32, and the default tolerance is 2⁻¹⁰, about 1e-3. */
  readonly float32?: boolean;
  /** The fewest states that a model may have, up to 100. */
  readonly minStates?: number;
  /** The most states that a model may have. */
  readonly maxStates?: number;
  /** The largest discount that a model may have, from 0 to 1. */
  readonly maxDiscount?: number;
  /** No reward is below 0. */
  readonly nonNegative?: boolean;
}

/** The names of the options that make a scope. */
export const SCOPE = ["float32", "minStates", "maxStates", "maxDiscount", "nonNegative"] as const;

/** The default tolerance for a solver in float32, which is 2⁻¹⁰ and so a float32 itself. */
export const FLOAT32_TOLERANCE = "0.0009765625";

/** The scope among an audit's options, once it is checked. It has only the limits that were set. */
export function readScope(options: Scope): Scope {
  const { minStates = 1, maxStates = 100, maxDiscount = 1 } = options;
  requireFlags(options, ["float32", "nonNegative"]);
  wholeParameter("the smallest number of states", minStates, 1);
  wholeParameter("the largest number of states", maxStates, 1);
  if (minStates > Math.min(maxStates, 100)) {
    const limit =
      maxStates < 100 ? "the largest number of states" : "the size of the largest model";
    throw new InputError(
      `the smallest number of states is ${minStates}. Give at most ${Math.min(maxStates, 100)}, which is ${limit}.`,
    );
  }
  if (!(typeof maxDiscount === "number" && maxDiscount >= 0 && maxDiscount <= 1))
    throw new InputError(
      `the largest discount is ${quote(maxDiscount)}. Give a number from 0 to 1.`,
    );
  return Object.fromEntries(
    SCOPE.flatMap((name) => ((options[name] ?? false) === false ? [] : [[name, options[name]]])),
  );
}

/** The number of states in the scope that is nearest to `count`. */
export function statesWithin(
  count: number,
  { minStates = 1, maxStates = Infinity }: Scope,
): number {
  return Math.min(Math.max(count, minStates), maxStates);
}

/** A new state copies an old one. What led to a state that is cut leads to one that is kept. */
function resized(draft: Draft, size: number): Draft {
  const old = draft.R.length;
  const folded = (row: readonly number[]): number[] => {
    const moved = new Array<number>(size).fill(0);
    row.forEach((p, next) => (moved[next % size] += p));
    return moved;
  };
  return {
    ...draft,
    P: draft.P.map((rows) => range(size).map((state) => folded(rows[state % old]))),
    R: range(size).map((state) => draft.R[state % old]),
  };
}

/** A discount at or just below `limit` that has few binary digits, so that ties stay exact. */
function shortDiscount(limit: number): number {
  const scale = 2 ** Math.min(3 + Math.ceil(-Math.log2(Math.min(limit, 1 - limit))), 24);
  return Math.floor(limit * scale) / scale;
}

/** The model, changed as little as the scope requires. One that is in the scope keeps its numbers. */
export function withinScope(draft: Draft, scope: Scope): Draft {
  const { float32, maxDiscount = 1, nonNegative } = scope;
  const endless = draft.discount === 1 && !draft.horizon;
  if (endless && maxDiscount < 1) {
    throw new InputError(
      `the suites undiscounted and average need a discount of 1, and the largest discount is ${maxDiscount}. Leave out those suites, or that limit.`,
    );
  }
  const limit = Math.min(maxDiscount, float32 && draft.discount < 1 ? 1 - 2 ** -24 : 1);
  const discount = draft.discount > limit ? shortDiscount(limit) : draft.discount;
  const sized = { ...resized(draft, statesWithin(draft.R.length, scope)), discount };
  // Adding one number to every reward keeps the ties, but would make an undiscounted total infinite.
  const lift = endless && !draft.average ? 0 : Math.ceil(-Math.min(0, ...sized.R.flat()));
  const lifted = nonNegative ? withRewards(sized, (reward) => Math.max(reward + lift, 0)) : sized;
  return float32 ? withRewards(lifted, Math.fround) : lifted;
}

/**
 * The rewards, halved until a sound solver can meet the default tolerance. In doubles, no value may pass
 * 1e5. In float32, one rounding of the largest value, repeated at every step, may cost 1/64 of the tolerance.
 */
export function withinPrecision(draft: Draft, { float32 }: Scope): Draft {
  const largest = Math.max(...draft.R.flat().map(Math.abs)) / (1 - draft.discount);
  const allowed = float32 ? 2 ** (24 - 10 - 6) * (1 - draft.discount) : 1e5;
  const halvings = Math.max(Math.ceil(Math.log2(largest / allowed)), 0);
  return withRewards(draft, (reward) => reward / 2 ** halvings);
}

/** The value iteration of Section 3.1 as users see it: Fractions and labels. */
import type Fraction from "fraction.js";
import { oneOf } from "../common/errors.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { fraction, fractions } from "../exact/fraction.js";
import type { Ratio } from "../exact/ratio.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { updates, VARIANTS, type ValueUpdate } from "../paper/3.1-value-iteration.js";
import { fastArithmeticOf, type ModelArithmetic } from "./arithmetic.js";
import { presentEach, serializable } from "./present.js";
import { startOf, type StartingPoint } from "./start.js";

/** The four relatives of value iteration that Section 3.1 describes. */
export type ValueIterationVariant = keyof typeof VARIANTS;

/** The options of `valueIteration`. */
export interface ValueIterationOptions extends WorkOptions {
  /** The default is "ordinary". */
  readonly variant?: ValueIterationVariant;
  readonly start?: StartingPoint;
}

/** One update, next = v + θ · direction. Its numbers are costs: a reward model is negated. */
export interface ValueIterationStep {
  /** Counted from 1. */
  readonly iteration: number;
  /** The one state that is updated, or null if all are. */
  readonly state: Label | null;
  readonly v: readonly Fraction[];
  readonly direction: readonly Fraction[];
  readonly theta: Fraction;
  readonly next: readonly Fraction[];
}

function present(
  { model }: ModelArithmetic<Ratio>,
  update: ValueUpdate<Ratio>,
): ValueIterationStep {
  return serializable({
    iteration: update.iteration,
    state: update.state === null ? null : model.states[update.state],
    v: fractions(update.v),
    direction: fractions(update.direction),
    theta: fraction(update.theta),
    next: fractions(update.next),
  });
}

/**
 * Exact value iteration. The generator ends only if it reaches the optimal values, which it then
 * returns. Usually it never does, so stop reading it or set `maxIterations`.
 */
export function valueIteration(
  mdp: Mdp,
  options: ValueIterationOptions = {},
): Generator<ValueIterationStep, Fraction[]> {
  requireOptions(options, ["variant", "start", ...WORK_OPTIONS]);
  const chosen = fastArithmeticOf(modelOf(mdp));
  const names = Object.keys(VARIANTS) as ValueIterationVariant[];
  const variant = oneOf("variant", options.variant ?? "ordinary", names);
  const { v } = startOf(chosen, options.start);
  return presentEach(chosen, updates(chosen.arithmetic, v, variant, options), present);
}

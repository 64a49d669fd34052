/** The algorithm's steps as users see them: Fractions and labels. */
import type Fraction from "fraction.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { fraction, fractions, ratioOf } from "../exact/fraction.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { signed } from "../model/model.js";
import { pairsIn } from "../paper/3.0-program.js";
import type { Start } from "../paper/3.0-start.js";
import { iterate, type RunOptions } from "../paper/3.3-algorithm.js";
import type { Advance, CheckedIteration, LemmaOutcomes, Pivot } from "../paper/3.3-step.js";
import { checkLast } from "../paper/lemmas/invariants.js";
import {
  arithmeticOf,
  costsOf,
  type ArithmeticOptions,
  type ModelArithmetic,
} from "./arithmetic.js";
import { labelsOf, pickedFrom, type Pair } from "./labels.js";
import { serializable, withVectors } from "./present.js";
import { startOf, type StartingPoint } from "./start.js";

/** An iteration of Section 3.3 up to Step 4. Its numbers are costs: a reward model is negated. */
export interface StepSoFar {
  /** Counted from 1. */
  readonly iteration: number;
  /** The feasible point, before the move. */
  readonly v: readonly Fraction[];
  /** The tight pairs. */
  readonly J: readonly Pair[];
  /** The tight pairs that fix the direction, at most one for each state. */
  readonly H: readonly Pair[];
  /** v̂. */
  readonly direction: readonly Fraction[];
  readonly theta: Fraction;
  /** The pairs that attain θ. */
  readonly minimizers: readonly Pair[];
}

/** A whole iteration. */
export interface Step extends StepSoFar {
  readonly entering: Pair;
  readonly leaving: Pair | null;
  readonly lemmas: LemmaOutcomes;
  /** The witness of Lemma 4: Bᵀy = 1, for B = I − γ P_H. */
  readonly y: readonly Fraction[];
  /** The witness of Lemma 5: B h = e_k, for the entering state k. */
  readonly h: readonly Fraction[];
  /** The witness of Lemma 6. */
  readonly nextDirection: readonly Fraction[];
}

/** The options of `primalDual`. */
export interface PrimalDualOptions extends WorkOptions, ArithmeticOptions {
  /** The default is "auto". */
  readonly start?: StartingPoint;
  /** Returns the minimiser that enters. It is called at every step, and by default takes the first. */
  readonly choose?: (minimizers: readonly Pair[], step: StepSoFar) => Pair;
}

function presentAdvance<N>(chosen: ModelArithmetic<N>, advance: Advance<N>): StepSoFar {
  const labels = (pairs: readonly number[]): Pair[] =>
    pairs.map((pair) => labelsOf(chosen.model, pair));
  const { iteration, v, J, H, direction, theta, minimizers } = advance;
  const fields = {
    iteration,
    J: labels(J),
    H: labels(pairsIn(H)),
    theta: fraction(chosen.toRatio(theta)),
    minimizers: labels(minimizers),
  };
  return withVectors(chosen, fields, { v, direction });
}

function present<N>(chosen: ModelArithmetic<N>, step: CheckedIteration<N>): Step {
  const { entering, leaving, lemmas, y, h, nextDirection } = step;
  const fields = Object.assign(presentAdvance(chosen, step), {
    entering: labelsOf(chosen.model, entering),
    leaving: leaving === null ? null : labelsOf(chosen.model, leaving),
    lemmas,
  });
  return serializable(withVectors(chosen, fields, { y, h, nextDirection }));
}

/** A user's rule of choice, on numbered pairs. */
function ruleOf<N>(
  chosen: ModelArithmetic<N>,
  { choose }: PrimalDualOptions,
): RunOptions<N>["choose"] {
  if (!choose) return undefined;
  return (advance) => {
    const step = presentAdvance(chosen, advance);
    return pickedFrom(chosen.model, advance.minimizers, "choose", choose(step.minimizers, step));
  };
}

/** The run in a given arithmetic. The values that it returns are checked as the caller receives them. */
export function* presentRun<N>(
  chosen: ModelArithmetic<N>,
  start: Start<N>,
  options: PrimalDualOptions,
): Generator<Step, Fraction[]> {
  let last: Pivot<N> | undefined;
  const choose = ruleOf(chosen, options);
  for (const step of iterate(chosen.arithmetic, start, { ...options, choose })) {
    yield present(chosen, step);
    last = step;
  }
  const { nextV } = last as Pivot<N>;
  const values = fractions(nextV.map((cost) => signed(chosen.model, chosen.toRatio(cost))));
  checkLast(chosen.arithmetic, last as Pivot<N>, costsOf(chosen, values.map(ratioOf)));
  return values;
}

/**
 * Cogill's primal-dual algorithm. Each step has passed Lemmas 1 to 6 when it is yielded. The
 * generator returns the optimal values, in the model's own sign.
 */
export function primalDual(mdp: Mdp, options: PrimalDualOptions = {}): Generator<Step, Fraction[]> {
  requireOptions(options, ["start", "choose", "arithmetic", ...WORK_OPTIONS]);
  if (options.choose !== undefined && typeof options.choose !== "function") {
    throw new InputError(`choose is ${quote(options.choose)}. Give a function.`);
  }
  const chosen = arithmeticOf(modelOf(mdp), options);
  return presentRun(chosen, startOf(chosen, options.start), options);
}

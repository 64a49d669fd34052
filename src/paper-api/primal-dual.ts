/** The algorithm's steps as users see them: Fractions and labels. */
import type Fraction from "fraction.js";
import { remembering } from "../common/data.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { fraction, fractions, ratioOf } from "../exact/fraction.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { signed } from "../model/model.js";
import { pairsIn } from "../paper/3.0-program.js";
import type { Start } from "../paper/3.0-start.js";
import { iterate } from "../paper/3.3-algorithm.js";
import type { CheckedIteration, LemmaOutcomes, Pivot } from "../paper/3.3-step.js";
import { checkLast } from "../paper/lemmas/invariants.js";
import {
  arithmeticOf,
  costsOf,
  type ArithmeticOptions,
  type ModelArithmetic,
} from "./arithmetic.js";
import { labelsOf, type Pair } from "./labels.js";
import { startOf, type StartingPoint } from "./start.js";

export type { Pair };

/** One iteration of Section 3.3. Its numbers are costs: a reward model is negated. */
export interface Step {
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
  /** The pairs that attain θ. The first of them enters. */
  readonly minimizers: readonly Pair[];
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
}

function present<N>({ model, toRatio }: ModelArithmetic<N>, step: CheckedIteration<N>): Step {
  const label = (pair: number): Pair => labelsOf(model, pair);
  // Reducing a vector to Fractions can cost more than the step, so it waits until it is read.
  const reduced = remembering((vector: readonly N[]) => fractions(vector.map(toRatio)));
  return {
    iteration: step.iteration,
    get v() {
      return reduced(step.v);
    },
    J: step.J.map(label),
    H: pairsIn(step.H).map(label),
    get direction() {
      return reduced(step.direction);
    },
    theta: fraction(toRatio(step.theta)),
    minimizers: step.minimizers.map(label),
    entering: label(step.entering),
    leaving: step.leaving === null ? null : label(step.leaving),
    lemmas: step.lemmas,
    get y() {
      return reduced(step.y);
    },
    get h() {
      return reduced(step.h);
    },
    get nextDirection() {
      return reduced(step.nextDirection);
    },
  };
}

/** The run in a given arithmetic. The values that it returns are checked as the caller receives them. */
export function* presentRun<N>(
  chosen: ModelArithmetic<N>,
  start: Start<N>,
  options: WorkOptions,
): Generator<Step, Fraction[]> {
  let last: Pivot<N> | undefined;
  for (const step of iterate(chosen.arithmetic, start, options)) {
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
  requireOptions(options, ["start", "arithmetic", ...WORK_OPTIONS]);
  const chosen = arithmeticOf(modelOf(mdp), options);
  return presentRun(chosen, startOf(chosen, options.start), options);
}

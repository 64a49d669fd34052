/** The algorithm's steps as users see them: Fractions and labels. */
import type Fraction from "fraction.js";
import { once } from "../../../common/data.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../../../common/work.js";
import { fraction, fractions } from "../../../exact/fraction.js";
import { times } from "../../../exact/ratio.js";
import { entries, type Vector } from "../../../exact/vector.js";
import type { Label } from "../../../model/labels.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { actionLabel, signed, type Model } from "../../../model/model.js";
import { programOf, type Program } from "../../../paper/program.js";
import { startingPoint, type Start } from "../../../paper/start.js";
import { iterate } from "../../../paper/algorithm.js";
import { basisRows, pairsIn } from "../../../paper/algorithm/basis.js";
import type { CheckedStep, LemmaOutcomes } from "../../../paper/step.js";

/** A state and an action. The one pair of a terminal state has the action null. */
export type Pair = readonly [state: Label, action: Label | null];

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

export interface PrimalDualOptions extends WorkOptions {
  readonly start?: Start;
}

function pairLabel(model: Model, pair: number): Pair {
  return [model.states[model.table.state[pair]], actionLabel(model, pair)];
}

function present(program: Program, step: CheckedStep): Step {
  const label = (pair: number): Pair => pairLabel(program.model, pair);
  // Reducing a vector to Fractions can cost more than the step, so it waits until it is read.
  const reduced = (vector: Vector): (() => Fraction[]) => once(() => fractions(entries(vector)));
  const [v, direction, h, nextDirection] = [
    step.v,
    step.direction,
    step.visits,
    step.nextDirection,
  ].map(reduced);
  const y = once(() => {
    const rows = basisRows(program, step.basis);
    return fractions(entries(step.multipliers).map((z, i) => times(z, rows[i].scale)));
  });
  return {
    iteration: step.iteration,
    get v() {
      return v();
    },
    J: step.tight.map(label),
    H: pairsIn(step.basis).map(label),
    get direction() {
      return direction();
    },
    theta: fraction(step.theta),
    minimizers: step.minimizers.map(label),
    entering: label(step.entering),
    leaving: step.leaving === null ? null : label(step.leaving),
    lemmas: step.lemmas,
    get y() {
      return y();
    },
    get h() {
      return h();
    },
    get nextDirection() {
      return nextDirection();
    },
  };
}

function* presentAll(
  program: Program,
  start: Vector,
  options: WorkOptions,
): Generator<Step, Fraction[]> {
  let v = start;
  for (const step of iterate(program, start, options)) {
    yield present(program, step);
    v = step.nextV;
  }
  return fractions(entries(v).map((value) => signed(program.model, value)));
}

/**
 * Cogill's primal-dual algorithm. Each step has passed Lemmas 1 to 6 when it is yielded. The
 * generator returns the optimal values, in the model's own sign.
 */
export function primalDual(mdp: Mdp, options: PrimalDualOptions = {}): Generator<Step, Fraction[]> {
  requireOptions(options, ["start", ...WORK_OPTIONS]);
  const program = programOf(modelOf(mdp));
  return presentAll(program, startingPoint(program, options.start), options);
}

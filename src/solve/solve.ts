import type Fraction from "fraction.js";
import { tightActions } from "../certificate/check-solution.js";
import {
  CRITERION_OPTIONS,
  outsideThePaper,
  type CriterionName,
  type CriterionOptions,
} from "../claim/problem.js";
import { InputError, oneOf } from "../common/errors.js";
import { watchMemory } from "../common/memory.js";
import type { Note } from "../common/notes.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import type { Criterion, MethodOptions, OptimalStage, SolveMethod } from "../criteria/criterion.js";
import { ARITHMETICS } from "../criteria/discounted/paper/arithmetic.js";
import { criterionOf, problemOf } from "../criteria/table.js";
import { fractions } from "../exact/fraction.js";
import type { Ratio } from "../exact/ratio.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, signed, type Model } from "../model/model.js";
import { readHorizon } from "../model/options.js";
import type { LemmaCounts } from "../paper/step.js";

/** The options of `solve`. */
export interface SolveOptions extends MethodOptions, CriterionOptions {}

/** The keys of `SolveOptions`. */
export const SOLVE_OPTIONS = ["method", "arithmetic", ...CRITERION_OPTIONS, ...WORK_OPTIONS];

/** The optimum at one stage. Without a horizon there is only one. */
export interface StageSolution {
  /** The optimal values, in the model's own sign. */
  readonly values: Fraction[];
  /** An optimal action for each state, or null in a terminal state. */
  readonly policy: (Label | null)[];
  /** The actions that satisfy Bellman's equation. At a discount of 1, not every policy of them is optimal. */
  readonly optimalActions: Label[][];
}

/** The exact optimum of a model. Lists are in the order of `states`. */
export interface Solution extends StageSolution {
  readonly states: readonly Label[];
  /** Always given. */
  readonly criterion?: CriterionName;
  /** Under the average criterion, where `values` is the bias. */
  readonly gain?: Fraction[];
  /** Under a horizon, where the fields above are the first stage's. */
  readonly stages?: StageSolution[];
  /** "accelerated" is any route but the paper's. */
  readonly method: SolveMethod;
  /** Primal-dual iterations, exact evaluations of a policy, or stages. */
  readonly iterations: number;
  /** For the primal-dual method only. */
  readonly lemmas?: LemmaCounts;
  readonly notes: readonly Note[];
}

function requireMethod({ inThePaper }: Criterion, options: MethodOptions): void {
  const method = oneOf("method", options.method ?? "auto", ["auto", "primal-dual", "accelerated"]);
  const arithmetic = oneOf("arithmetic", options.arithmetic ?? "auto", ARITHMETICS);
  if (method === "primal-dual" && !inThePaper) throw outsideThePaper();
  if (method === "primal-dual" || arithmetic === "auto") return;
  throw new InputError(
    "--arithmetic chooses how the paper's algorithm computes. Add --method primal-dual.",
  );
}

/** How a vector becomes Fractions. A report that shows few of them reduces only those. */
type Reduce = (values: readonly Ratio[]) => Fraction[];

function stageSolution(
  model: Model,
  { values, signs, policy }: OptimalStage,
  reduce: Reduce,
): StageSolution {
  const optimalActions = values.map((_, state) => {
    watchMemory(200);
    return tightActions(model, state, signs);
  });
  return {
    values: reduce(values.map((value) => signed(model, value))),
    policy: optimalActions.map((actions, state) =>
      policy ? actionLabel(model, policy[state]) : (actions[0] ?? null),
    ),
    optimalActions,
  };
}

export function solveWith(mdp: Mdp, options: SolveOptions, reduce: Reduce): Solution {
  requireOptions(options, SOLVE_OPTIONS);
  const model = modelOf(mdp);
  const problem = problemOf(model, options);
  const criterion = criterionOf(problem);
  requireMethod(criterion, options);
  const found = criterion.solve(problem, options);
  const { gain, method, iterations, lemmas, notes = [] } = found;

  options.onProgress?.({ phase: "reducing the fractions", done: 0, total: 1 });
  const stages = found.stages?.map((stage) => stageSolution(model, stage, reduce));
  const first = stages?.[0] ?? stageSolution(model, found, reduce);
  return {
    states: mdp.states,
    ...(gain && { gain: reduce(gain.map((value) => signed(model, value))) }),
    ...first,
    ...(stages && { stages }),
    criterion: problem.criterion,
    method,
    iterations,
    ...(lemmas && { lemmas }),
    notes: [...problem.notes, ...notes],
  };
}

/** The exact optimal values and actions, under the model's criterion. The result has passed its certificate. */
export function solve(mdp: Mdp, options: SolveOptions = {}): Solution {
  return solveWith(mdp, options, fractions);
}

/** The optimal long-run average of each state, with the bias as `values`. The discount is set aside. */
export function solveAverage(
  mdp: Mdp,
  options: WorkOptions = {},
): Solution & { readonly gain: Fraction[] } {
  requireOptions(options, WORK_OPTIONS);
  return solve(mdp, { ...options, average: true }) as ReturnType<typeof solveAverage>;
}

export type HorizonOptions = WorkOptions & Omit<CriterionOptions, "average">;

/** The optimum of each stage. The horizon is the model's own, unless the options or a number give one. */
export function solveHorizon(
  mdp: Mdp,
  options: HorizonOptions | number = {},
): Solution & { readonly stages: StageSolution[] } {
  const given = typeof options === "number" ? { horizon: options } : options;
  requireOptions(given, ["horizon", "terminalValues", ...WORK_OPTIONS]);
  if (readHorizon(given.horizon ?? modelOf(mdp).horizon) === undefined) {
    throw new InputError("there is no horizon. Give the number of stages as the option horizon.");
  }
  return solve(mdp, { ...given, average: false }) as ReturnType<typeof solveHorizon>;
}

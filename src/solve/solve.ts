import type Fraction from "fraction.js";
import { tightActions } from "../certificate/check-solution.js";
import { reachableStates } from "../claim/from-start.js";
import { isRecord } from "../common/data.js";
import { InputError, oneOf, TooLargeToSolve } from "../common/errors.js";
import { watchMemory } from "../common/memory.js";
import type { Note } from "../common/notes.js";
import { counted } from "../common/text.js";
import { asFlag, option, say, spell } from "../common/wording.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import {
  policyOf,
  type Criterion,
  type MethodOptions,
  type OptimalStage,
  type Optimum,
  type SolveMethod,
} from "../criteria/criterion.js";
import { criterionOf, problemOf } from "../criteria/index.js";
import {
  CRITERION_OPTIONS,
  START_OPTIONS,
  type CriterionOptions,
  type StartOptions,
} from "../criteria/options.js";
import { restricted } from "../criteria/restricted.js";
import { fractions } from "../exact/fraction.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, signed, type Goal, type Model, type StateSet } from "../model/model.js";
import { readHorizon } from "../model/options.js";
import { ARITHMETICS } from "../paper-api/arithmetic.js";
import type { LemmaCounts } from "../paper/3.3-step.js";
import {
  outsideThePaper,
  type CriterionName,
  type PayoffCriterion,
  type Problem,
} from "../question/problem.js";
import { qTableOf, wantsQTable, type QTable } from "./action-values.js";
import { occupancyUnder, wantsOccupancy, type OccupancyOptions } from "./occupancy.js";
import { valueAtStart, valuesOf, type Reduce, type Value } from "./value.js";

/** The options of `solve`. */
export interface SolveOptions
  extends
    MethodOptions,
    Omit<CriterionOptions, keyof Goal | "objective">,
    StartOptions,
    OccupancyOptions {
  /** Adds the exact Q table, and the least gap between an optimal action and a worse one. */
  readonly q?: boolean;
}

/** The keys of `SolveOptions`. */
export const SOLVE_OPTIONS = [
  "method",
  "rule",
  "arithmetic",
  "occupancy",
  "q",
  ...CRITERION_OPTIONS,
  ...START_OPTIONS,
  ...WORK_OPTIONS,
];

/** The optimum at one stage. Without a horizon there is only one. */
export interface StageSolution<V = Fraction> {
  /** The optimal values, in the model's own sign. */
  readonly values: V[];
  /** An optimal action for each state, or null in a terminal state. */
  readonly policy: (Label | null)[];
  /** The actions that satisfy Bellman's equation. At a discount of 1, not every policy of them is optimal. */
  readonly optimalActions: Label[][];
}

/** The exact optimum of a model. Lists are in the order of `states`. */
export interface Solution<
  V = Fraction,
  Name = PayoffCriterion,
  Method = "primal-dual" | "accelerated",
>
  extends StageSolution<V>, Partial<QTable<V>> {
  readonly states: readonly Label[];
  /** Always given. */
  readonly criterion?: Name;
  /** From a start: the expected value there, or under the average the expected gain. */
  readonly startValue?: V;
  /** Under the average criterion, where `values` is the bias. */
  readonly gain?: Fraction[];
  /** Where `policy` spends its time, if that was asked for. */
  readonly occupancy?: Fraction[];
  /** Under a horizon, where the fields above are the first stage's. */
  readonly stages?: StageSolution<V>[];
  /** "accelerated" is any route but the paper's. */
  readonly method: Method;
  /** Primal-dual iterations, improvements of a policy, exact evaluations of a policy, or stages. */
  readonly iterations: number;
  /** For the primal-dual method only. */
  readonly lemmas?: LemmaCounts;
  readonly notes: readonly Note[];
}

/** A solution under any criterion. */
export type AnySolution = Solution<Value, CriterionName, SolveMethod>;

function requireMethod({ inThePaper }: Criterion, options: MethodOptions): void {
  const method = oneOf("method", options.method ?? "auto", [
    "auto",
    "primal-dual",
    "policy-iteration",
    "accelerated",
  ]);
  const arithmetic = oneOf("arithmetic", options.arithmetic ?? "auto", ARITHMETICS);
  const isPapers = method === "primal-dual" || method === "policy-iteration";
  if (isPapers && !inThePaper) throw outsideThePaper();
  if (options.rule !== undefined && method !== "policy-iteration") {
    throw new InputError(
      say`${option("rule")} chooses the steps of policy iteration. Add ${option("method", "policy-iteration")}.`,
    );
  }
  if (isPapers || arithmetic === "auto") return;
  throw new InputError(
    say`${option("arithmetic")} chooses how the paper's algorithm computes. Add ${option("method", "primal-dual")}.`,
  );
}

function stageSolution(model: Model, stage: OptimalStage, reduce: Reduce): StageSolution<Value> {
  const { values, signs, policy } = stage;
  const optimalActions = values.map((_, state) => {
    watchMemory(200);
    return tightActions(model, state, signs);
  });
  return {
    values: valuesOf(model, stage, reduce),
    policy: optimalActions.map((actions, state) =>
      policy ? actionLabel(model, policy[state]) : (actions[0] ?? null),
    ),
    optimalActions,
  };
}

/** The optimum of the whole model. From a start, that of the reachable states will do if there is no other. */
function optimumOf(problem: Problem, options: MethodOptions): { problem: Problem; found: Optimum } {
  try {
    return { problem, found: criterionOf(problem).solve(problem, options) };
  } catch (error) {
    const reachable = reachableStates(problem);
    if (!reachable || !(error instanceof InputError || error instanceof TooLargeToSolve))
      throw error;
    const part = restricted(problem, reachable).problem;
    const message = `Solved only the ${counted(part.table.stateCount, "state")} that can be reached from the start. Of the whole model: ${spell(error.wording, asFlag)}`;
    const notes = [...part.notes, { code: "reachable-only", message }];
    return { problem: { ...part, notes }, found: criterionOf(part).solve(part, options) };
  }
}

/** `solve` under any criterion, with a choice of how its numbers become Fractions. */
export function solveWith(mdp: Mdp, options: SolveOptions, reduce: Reduce): AnySolution {
  requireOptions(options, SOLVE_OPTIONS);
  const whole = problemOf(modelOf(mdp), options);
  requireMethod(criterionOf(whole), options);
  const withQ = wantsQTable(whole, options);
  const withOccupancy = wantsOccupancy(whole, options);
  const { problem, found } = optimumOf(whole, options);
  const { model, start } = problem;
  const { gain, method, iterations, lemmas, notes = [] } = found;
  const spent = withOccupancy
    ? occupancyUnder(problem, policyOf(problem.table, found), found.values, options, reduce)
    : undefined;

  options.onProgress?.({ phase: "reducing the fractions", done: 0, total: 1 });
  const stages = found.stages?.map((stage) => stageSolution(model, stage, reduce));
  const first = stages?.[0] ?? stageSolution(model, found, reduce);
  return {
    states: model.states,
    ...(start && {
      startValue: valueAtStart(model, start, gain ? { values: gain } : found) as Value,
    }),
    ...(gain && { gain: reduce(gain.map((value) => signed(model, value))) }),
    ...first,
    ...(withQ && qTableOf(problem, found, reduce)),
    ...(spent && { occupancy: spent.occupancy }),
    ...(stages && { stages }),
    criterion: problem.criterion,
    method,
    iterations,
    ...(lemmas && { lemmas }),
    notes: [...problem.notes, ...notes, ...(spent?.notes ?? [])],
  };
}

/** The exact optimum of a discounted model, by policy iteration. */
export function solve(
  mdp: Mdp,
  options: SolveOptions & { readonly method: "policy-iteration" },
): Solution<Fraction, PayoffCriterion, "policy-iteration">;
/** The exact optimal values and actions, under the model's criterion. The result has passed its certificate. */
export function solve(mdp: Mdp, options?: SolveOptions): Solution;
export function solve(mdp: Mdp, options: SolveOptions = {}): AnySolution {
  const solution = solveWith(mdp, options, fractions);
  if (solution.values.every((value) => typeof value !== "string")) return solution;
  throw new InputError("some totals are infinite. Call solveUntil, whose result can say so.");
}

/** The optimal long-run average of each state, with the bias as `values`. The discount is set aside. */
export function solveAverage(
  mdp: Mdp,
  options: WorkOptions & StartOptions & OccupancyOptions = {},
): Solution & { readonly gain: Fraction[] } {
  requireOptions(options, ["occupancy", ...START_OPTIONS, ...WORK_OPTIONS]);
  return solve(mdp, { ...options, average: true }) as ReturnType<typeof solveAverage>;
}

/** The options of `solveHorizon`. */
export type HorizonOptions = WorkOptions &
  Pick<SolveOptions, "q"> &
  StartOptions &
  Pick<CriterionOptions, "horizon" | "terminalValues">;

/** The optimum of each stage. The horizon is the model's own, unless the options or a number give one. */
export function solveHorizon(
  mdp: Mdp,
  options: HorizonOptions | number = {},
): Solution & { readonly stages: StageSolution[] } {
  const given = typeof options === "number" ? { horizon: options } : options;
  requireOptions(given, ["q", "horizon", "terminalValues", ...START_OPTIONS, ...WORK_OPTIONS]);
  if (readHorizon(given.horizon ?? modelOf(mdp).horizon) === undefined) {
    throw new InputError("there is no horizon. Give the number of stages as the option horizon.");
  }
  return solve(mdp, { ...given, average: false }) as ReturnType<typeof solveHorizon>;
}

/** The options of `solveReachability` and `solveUntil`. The target may instead be given when the model is read. */
export type GoalOptions = WorkOptions &
  Pick<SolveOptions, "q"> &
  StartOptions &
  Pick<CriterionOptions, keyof Goal | "objective">;

/** The result of `solveReachability`. */
export type ReachabilitySolution = Solution<Fraction, "reachability">;

/** The result of `solveUntil`. A total is "Infinity" where the target can be missed. */
export type UntilSolution = Solution<Fraction | "Infinity", "until">;

function solveGoal(mdp: Mdp, name: "reach" | "until", given: GoalOptions | StateSet): AnySolution {
  const options = isRecord(given) ? (given as GoalOptions) : { [name]: given };
  const own = name === "reach" ? ["avoid", "horizon"] : ["avoid", "steps"];
  requireOptions(options, [name, ...own, "q", "objective", ...START_OPTIONS, ...WORK_OPTIONS]);
  const asked = { ...modelOf(mdp).goal, ...options };
  if (asked[name] === undefined)
    throw new InputError(`there is no target. Give it as the option ${name}.`);
  const goal =
    name === "reach"
      ? { until: undefined, steps: undefined }
      : { reach: undefined, horizon: undefined };
  return solveWith(mdp, { ...asked, ...goal }, fractions);
}

/** The least or greatest probability of reaching a target within `horizon` steps, at each stage. */
export function solveReachability(
  mdp: Mdp,
  options: GoalOptions & { readonly horizon: number },
): Solution & { readonly stages: StageSolution[] };
/** The least or greatest probability of reaching a target, from each state. */
export function solveReachability(mdp: Mdp, options?: GoalOptions | StateSet): ReachabilitySolution;
export function solveReachability(mdp: Mdp, options: GoalOptions | StateSet = {}): AnySolution {
  return solveGoal(mdp, "reach", options);
}

/** The least or greatest expected total payoff until a target is reached, from each state. */
export function solveUntil(mdp: Mdp, options: GoalOptions | StateSet = {}): UntilSolution {
  return solveGoal(mdp, "until", options) as UntilSolution;
}

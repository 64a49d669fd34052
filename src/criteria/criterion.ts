/** What every criterion can do. solve, verify, check and the reports know a criterion only by this. */
import type { SolutionCheck } from "../certificate/check-solution.js";
import type { Findings } from "../certificate/findings.js";
import type { Residual } from "../certificate/residual.js";
import type { Costs, ExactOptimum } from "../certificate/solved-judge.js";
import type { ClaimedSolution } from "../claim/stored.js";
import type { Note } from "../common/notes.js";
import type { Wording } from "../common/wording.js";
import type { WorkOptions } from "../common/work.js";
import type { Ratio } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import type { Model } from "../model/model.js";
import type { Table } from "../model/table.js";
import type { ArithmeticOptions } from "../paper-api/arithmetic.js";
import type { RuleName } from "../paper-api/policy-iteration.js";
import type { LemmaCounts } from "../paper/3.3-step.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Problem, Setting } from "../question/problem.js";
import type { Question } from "../question/question.js";
import type { OccupancyMeaning } from "./occupancy/index.js";
import type { CriterionOptions } from "./options.js";
import type { Terms } from "./terms.js";

/** One way to say what is optimal. */
export interface Criterion<S extends Setting = Setting> {
  /** The problem, if this criterion is the one that is asked for. */
  pose(model: Model, asked: CriterionOptions): Problem<S> | undefined;
  /** The optimum, which has passed its certificate. */
  solve(problem: Problem<S>, options: MethodOptions): Optimum;
  /** Whether `solve` can run the paper's algorithm. */
  readonly inThePaper?: boolean;
  /** What a policy is worth. A horizon takes one policy for each stage. */
  evaluate(problem: Problem<S>, policies: readonly ExactPolicy[], options: WorkOptions): Costs;
  /** Whether an exact solution from any source is the optimal one. */
  check(problem: Problem<S>, solution: StoredSolution, options: WorkOptions): SolutionCheck;
  readonly judge: Judge<S>;
  /** By how much the claimed numbers break the criterion's equation, where that has a meaning. */
  residual?(question: Question<S>, findings: Findings): Residual | undefined;
  /** Whether a policy can lose by looping for ever among actions that satisfy Bellman's equation. */
  readonly canLoop?: boolean;
  /** Where a policy spends its time, if the criterion gives that a meaning. */
  readonly occupancy?: OccupancyMeaning;
  /** The setting on these states alone, if it has anything for each state. */
  restricted?(setting: S, states: Int32Array): S;
  /** The setting with minimising and maximising exchanged, if more than the costs must change. */
  opposite?(setting: S): S;
  readonly words: Words<S>;
}

/** The optimal costs, with the actions that attain them. */
export interface OptimalStage extends ExactOptimum {
  /** For each state its pair, where the first one that satisfies the equation may not be optimal. */
  readonly policy?: Int32Array;
}

/** The paper's algorithm, the policy iteration of its Section 4, or any quicker route. */
export type SolveMethod = "primal-dual" | "policy-iteration" | "accelerated";

/** The options that choose how a model is solved. */
export interface MethodOptions extends WorkOptions, ArithmeticOptions {
  /** "auto", the default, is primal-dual for small discounted models and accelerated for the rest. */
  readonly method?: SolveMethod | "auto";
  /** For the method "policy-iteration": which improving pairs it takes. The default is "howard". */
  readonly rule?: RuleName;
}

/** What a criterion's solver hands back. The fields are those of a `Solution`, in costs. */
export interface Optimum extends OptimalStage {
  readonly stages?: readonly OptimalStage[];
  /** The values one step later, if they are other than `values`. */
  readonly next?: readonly Ratio[];
  readonly method: SolveMethod;
  readonly iterations: number;
  readonly lemmas?: LemmaCounts;
  readonly notes?: readonly Note[];
}

/** An exact solution under any criterion, in the form that `solve` gives. */
export interface StoredSolution extends ClaimedSolution {
  readonly gain?: ArrayLike<Numeric>;
  readonly stages?: readonly ClaimedSolution[];
}

/** "exact" always solves, "bounds" never does, and "auto" solves where that is cheap or nothing else decides. */
export type VerifyMethod = "auto" | "exact" | "bounds";

/** What a judge needs beside the question. */
export interface JudgeOptions extends WorkOptions {
  readonly method: VerifyMethod;
  /** For its labels, in messages. */
  readonly model: Model;
}

/** The ways to judge a claim, cheapest first. Each kind of bound gives nothing where it cannot be had. */
export interface Judge<S extends Setting = Setting> {
  /** Whether one pass over the claimed values already proves them wrong. */
  refutesAtOnce?(question: Question<S>): boolean;
  byFloats?(question: Question<S>, options: JudgeOptions): Findings | undefined;
  byMoreDigits?(
    question: Question<S>,
    options: JudgeOptions,
    isEnough: (findings: Findings) => boolean,
  ): Findings | undefined;
  /** These two are given only where `solve` and `evaluate` are not the way. */
  byExactSolve?(question: Question<S>, options: JudgeOptions): Findings | undefined;
  exactIsQuick?(question: Question<S>): boolean;
  /** Where a policy can lose without bound: the states to report for that. */
  unboundedStates?(question: Question<S>, findings: Findings): readonly number[] | undefined;
  /** Why there may be no bounds. */
  readonly limitOfBounds?: string;
}

/** How the reports speak of a criterion. */
export interface Words<S extends Setting = Setting> {
  /** What is optimised, such as "the long-run average". */
  subject(setting: S): string;
  /** What is said of the optimum, if it is not a value. */
  readonly terms?: Terms;
  /** The options that ask for it. */
  readonly flags: Wording;
  /** How the optimum was found, unless by the paper's algorithm or by policy iteration. */
  readonly method?: string;
  /** What the certificate proves of a solution. */
  readonly proof: string;
  /** Whether the model's discount plays no part. */
  readonly ignoresDiscount?: boolean;
  /** Whether `subject` says all, so that the model's own discount and objective play no part. */
  setsModelAside?(setting: S): boolean;
  /** Whether every policy is optimal whose actions satisfy Bellman's equation. */
  readonly greedyIsOptimal?: boolean;
}

/** The policy that a solution gives: its own, or else each state's first pair that satisfies Bellman's equation. */
export function policyOf(table: Table, { policy, signs }: OptimalStage): ExactPolicy {
  const pairs = policy ?? table.firstPair.slice(0, -1).map((first) => signs.indexOf(0, first));
  return { pairs, mixtures: new Map() };
}

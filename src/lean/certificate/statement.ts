/** What a certificate states: the question, the claim, and the conclusions that are to be proved. */
import type { Verdict } from "../../certificate/findings.js";
import { reachableStates } from "../../claim/from-start.js";
import type { Divergence } from "../../claim/numbers.js";
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { say, type Wording } from "../../common/wording.js";
import { problemOf } from "../../criteria/index.js";
import type { CriterionOptions, StartOptions } from "../../criteria/options.js";
import { restricted } from "../../criteria/restricted.js";
import { toFloat } from "../../exact/float.js";
import { ratioOf } from "../../exact/fraction.js";
import { ZERO, type Ratio } from "../../exact/ratio.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { findPair, indexOf, signed, type Model } from "../../model/model.js";
import type { Claimed } from "../../question/numbers.js";
import type { CriterionName, Problem } from "../../question/problem.js";
import type { Question } from "../../question/question.js";
import type { AnySolution } from "../../solve/solve.js";
import type { FullVerification } from "../../verify/verify.js";
import { requireStatable } from "../parts.js";

/** The criteria that the checker covers, each with its name in a certificate. */
export const CERTIFIED: Partial<Record<CriterionName, string>> = {
  discounted: "discounted",
  reachability: "reach",
  until: "until",
};

/** A claim's numbers as costs. Those that are NaN or an infinity are 0 in `exact`. */
export interface StatedNumbers extends Claimed {
  /** 1 where the claim is NaN or minus infinity, which no true value is. */
  readonly nan?: Uint8Array;
}

/** One part of a claim, and its verdict. */
export interface Conclusion {
  readonly part: "values" | "policy";
  readonly verdict: "pass" | "fail";
}

/** All of a certificate but its evidence. The question's table has all of the model's pairs. */
export interface Statement {
  readonly model: Model;
  readonly question: Question;
  readonly values?: StatedNumbers;
  readonly q?: StatedNumbers;
  /** Whether the values are claimed to be those of the question's policy, which is then not judged. */
  readonly evaluates: boolean;
  readonly conclusions: readonly Conclusion[];
  /** The verdict on the whole claim. */
  readonly verdict: Verdict;
  /** Whether an exact solve has been made, and so is known to be affordable. */
  readonly solved: boolean;
}

/** Refuses a criterion that the checker does not cover, before any work. `asked` names the options to drop. */
export function requireCertifiable(
  mdp: Mdp,
  options: CriterionOptions & StartOptions,
  asked: Wording,
): void {
  const { criterion } = problemOf(modelOf(mdp), options);
  if (CERTIFIED[criterion]) return;
  throw new InputError(
    say`certificates cover a discount below 1, the probability of reaching a target and the total until one, and the criterion here is ${quote(criterion)}. Drop ${asked}.`,
  );
}

/** Numbers in the model's own sign, each a double where it is not finite, as costs. */
function statedNumbers(
  model: Model,
  count: number,
  numberAt: Divergence["numberAt"],
): StatedNumbers {
  const floats = new Float64Array(count);
  const infinite = new Uint8Array(count);
  const nan = new Uint8Array(count);
  const exact = (index: number): Ratio => {
    const number = numberAt(index);
    return typeof number === "number" ? ZERO : signed(model, number);
  };
  for (let index = 0; index < count; index++) {
    const number = numberAt(index);
    if (typeof number !== "number") floats[index] = toFloat(signed(model, number));
    else if (number === Infinity) infinite[index] = 1;
    else nan[index] = 1;
  }
  return { floats, exact, infinite, nan };
}

/** The statement of a verdict. A part that is undecided has no conclusion. */
export function verdictStatement(verification: FullVerification): Statement {
  requireStatable(verification);
  const { model, matched, question, findings, result } = verification;
  const { diverged } = matched;
  const table = question.actionTable ?? question.table;
  const evaluates = question.actionTable !== undefined;
  const policy = evaluates ? matched.stages[0].policy : question.policy;
  const withDiverged = (part: "values" | "q", count: number): StatedNumbers | undefined =>
    diverged?.part === part ? statedNumbers(model, count, diverged.numberAt) : question[part];
  const conclusions = (["values", "policy"] as const).flatMap((part) => {
    const verdict = result[part]?.verdict;
    return verdict === "pass" || verdict === "fail" ? [{ part, verdict }] : [];
  });
  return {
    model,
    question: { ...question, table, actionTable: undefined, policy },
    values: withDiverged("values", table.stateCount),
    q: withDiverged("q", table.pairCount),
    evaluates,
    conclusions,
    verdict: result.verdict,
    solved: findings.solved === true,
  };
}

/** The problem that a solution is for. From a start, that may have the reachable states alone. */
function solvedProblem(whole: Problem, { states }: AnySolution): Problem {
  const reachable = states.length < whole.table.stateCount && reachableStates(whole);
  return reachable ? restricted(whole, reachable).problem : whole;
}

/** The statement that a solution's values and policy pass in all of its states, at a tolerance of 0. */
export function solutionStatement(
  mdp: Mdp,
  options: CriterionOptions & StartOptions,
  solution: AnySolution,
): Statement {
  const problem = solvedProblem(problemOf(modelOf(mdp), options), solution);
  const { model, table } = problem;
  const actions = indexOf(model, "action");
  const pairs = Int32Array.from(solution.policy, (label, state) =>
    label === null ? table.firstPair[state] : (findPair(table, state, actions.id(label)) as number),
  );
  const values = statedNumbers(model, table.stateCount, (state) => {
    const value = solution.values[state];
    return typeof value === "string" ? Number(value) : ratioOf(value);
  });
  const tolerance = { absolute: ZERO, relative: ZERO };
  const policy = { pairs, mixtures: new Map() };
  return {
    model,
    question: { ...problem, start: undefined, tolerance, policyTolerance: tolerance, policy },
    values,
    evaluates: false,
    conclusions: [
      { part: "values", verdict: "pass" },
      { part: "policy", verdict: "pass" },
    ],
    verdict: "pass",
    solved: true,
  };
}

/** The order in which the ways to judge are tried. Floats and solvers only guess, and certificate/ decides. */
import { verdictOf, verdictsOf, type Findings } from "../certificate/findings.js";
import { refusal } from "../certificate/gate.js";
import { judgeSolved } from "../certificate/solved-judge.js";
import { once } from "../common/data.js";
import { ifPossible, LimitError, TooLargeToSolve } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import type { JudgeOptions } from "../criteria/criterion.js";
import { criterionOf } from "../criteria/index.js";
import { numbersAlone } from "../diagnose/case.js";
import { exactSolveIsQuick } from "../numeric/effort.js";
import type { Question } from "../question/question.js";

/** Whether an exact solve of the question takes no more than a few seconds. */
export function exactIsQuick(question: Question): boolean {
  return criterionOf(question).judge.exactIsQuick?.(question) ?? exactSolveIsQuick(question.table);
}

function solved(question: Question, options: JudgeOptions): Findings | undefined {
  const { solve, evaluate, judge: ways } = criterionOf(question);
  if (ways.byExactSolve) return ways.byExactSolve(question, options);
  const problem = { ...question, model: options.model, notes: [] };
  const optimum = solve(problem, { ...options, method: "accelerated" });
  const findings = judgeSolved(question, optimum, (policy) => evaluate(problem, [policy], options));
  return findings && { ...findings, notes: optimum.notes };
}

function byExactSolve(question: Question, options: JudgeOptions, why: string): Findings {
  try {
    const findings = solved(question, options);
    if (!findings) throw refusal("a part of the claim was not judged");
    return { ...findings, solved: true };
  } catch (error) {
    if (!(error instanceof TooLargeToSolve) || options.method === "exact") throw error;
    throw new LimitError(`${why}, and ${error.reason}`);
  }
}

const POLICY_NOT_JUDGED: Note = {
  code: "policy-not-judged",
  message:
    "The policy was not judged, since the numbers already fail and no bounds were found for what it earns. " +
    "To have it solved exactly, pass --judge policy.",
};

/** The findings on the numbers alone, if those fail. A poor policy can take so long to end that it has no bounds. */
function failureOfNumbers(question: Question, options: JudgeOptions): Findings | undefined {
  if (!question.policy || !(question.values ?? question.q ?? question.gain)) return undefined;
  const findings = criterionOf(question).judge.byFloats?.(numbersAlone(question), options);
  if (!findings || verdictOf(findings) !== "fail") return undefined;
  return { ...findings, notes: [...(findings.notes ?? []), POLICY_NOT_JUDGED] };
}

function inCheapestWay(question: Question, options: JudgeOptions): Findings {
  const ways = criterionOf(question).judge;
  const { method } = options;
  const quick = once(() => exactIsQuick(question));
  if (method === "exact" || (method === "auto" && quick())) {
    return byExactSolve(question, options, "the model seemed small");
  }
  // A part that is proved to fail settles the verdict, so costly work on the others is not begun.
  const isEnough = (findings: Findings): boolean => {
    const verdicts = verdictsOf(findings);
    return !verdicts.includes("undecided") || (verdicts.includes("fail") && !quick());
  };
  const rough = ways.byFloats?.(question, options);
  const finer =
    rough && isEnough(rough) ? rough : (ways.byMoreDigits?.(question, options, isEnough) ?? rough);
  const proved = (findings?: Findings): boolean => !!findings && verdictOf(findings) === "fail";
  const findings = proved(rough) && !proved(finer) ? rough : finer;
  if (findings && (method === "bounds" || isEnough(findings))) return findings;
  const failure = findings || quick() ? undefined : failureOfNumbers(question, options);
  if (failure) return failure;
  const why = findings
    ? "the bounds straddle the tolerance, which a slightly larger one would mend"
    : `${ways.limitOfBounds}`;
  if (method === "bounds") throw new LimitError(say`${why}. Use ${option("method", "exact")}.`);
  return byExactSolve(question, options, why);
}

/** Judges in the cheapest way that decides. */
export function judge(question: Question, options: JudgeOptions): Findings {
  const findings = inCheapestWay(question, options);
  const { unboundedStates } = criterionOf(question).judge;
  return { ...findings, unboundedStates: findings.loss && unboundedStates?.(question, findings) };
}

/** The findings, if they are cheap to get and decide. A diagnosis needs no more. */
export function judgeIfCheap(question: Question, options: JudgeOptions): Findings | undefined {
  const ways = criterionOf(question).judge;
  // The verdict stands, so an explanation that is too costly or has no answer is only left out.
  return ifPossible(() => {
    const rough = ways.byFloats?.(question, options);
    if (rough && verdictOf(rough) !== "undecided") return rough;
    return exactIsQuick(question) ? solved(question, options) : undefined;
  });
}

/** The findings, if they are cheap to get and the whole claim passes. */
export function passing(question: Question, options: JudgeOptions): Findings | undefined {
  if (criterionOf(question).judge.refutesAtOnce?.(question)) return undefined;
  const findings = judgeIfCheap(question, options);
  return findings && verdictOf(findings) === "pass" ? findings : undefined;
}

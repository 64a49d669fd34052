/** The order in which the ways to judge are tried. Floats and solvers only guess, and certificate/ decides. */
import { verdictOf, verdictsOf, type Findings } from "../certificate/findings.js";
import { refusal } from "../certificate/gate.js";
import { once } from "../common/data.js";
import { ifPossible, LimitError, TooLargeToSolve } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import type { Judge, JudgeOptions } from "../criteria/criterion.js";
import { criterionOf } from "../criteria/index.js";
import type { Question } from "../question/question.js";

function byExactSolve(
  ways: Judge,
  question: Question,
  options: JudgeOptions,
  why: string,
): Findings {
  try {
    const findings = ways.byExactSolve(question, options);
    if (!findings) throw refusal("a part of the claim was not judged");
    return { ...findings, solved: true };
  } catch (error) {
    if (!(error instanceof TooLargeToSolve) || options.method === "exact") throw error;
    throw new LimitError(`${why}, and ${error.reason}`);
  }
}

/** Judges in the cheapest way that decides. */
export function judge(question: Question, options: JudgeOptions): Findings {
  const ways = criterionOf(question).judge;
  const { method } = options;
  const quick = once(() => ways.exactIsQuick(question));
  if (method === "exact" || (method === "auto" && quick())) {
    return byExactSolve(ways, question, options, "the model seemed small");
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
  const why = findings
    ? "the bounds straddle the tolerance, which a slightly larger one would mend"
    : `${ways.limitOfBounds}`;
  if (method === "bounds") throw new LimitError(say`${why}. Use ${option("method", "exact")}.`);
  return byExactSolve(ways, question, options, why);
}

/** The findings, if they are cheap to get and decide. A diagnosis needs no more. */
export function judgeIfCheap(question: Question, options: JudgeOptions): Findings | undefined {
  const ways = criterionOf(question).judge;
  // The verdict stands, so an explanation that is too costly or has no answer is only left out.
  return ifPossible(() => {
    const rough = ways.byFloats?.(question, options);
    if (rough && verdictOf(rough) !== "undecided") return rough;
    return ways.exactIsQuick(question) ? ways.byExactSolve(question, options) : undefined;
  });
}

/** The findings, if they are cheap to get and the whole claim passes. */
export function passing(question: Question, options: JudgeOptions): Findings | undefined {
  if (criterionOf(question).judge.refutesAtOnce?.(question)) return undefined;
  const findings = judgeIfCheap(question, options);
  return findings && verdictOf(findings) === "pass" ? findings : undefined;
}

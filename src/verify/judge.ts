/** The order of attack. Guesses come from solve/, and every decision from certificate/. */
import { verdictsOf, worstVerdict, type Findings } from "../certificate/findings.js";
import { encloseInFloats } from "../certificate/float-enclosure.js";
import { refutingError } from "../certificate/float-judge.js";
import type { Question } from "../certificate/question.js";
import type { Criterion } from "../claim/problem.js";
import { once } from "../common/data.js";
import { InputError, LimitError, TooLargeToSolve } from "../common/errors.js";
import type { Attacks, JudgeOptions } from "../criteria/criterion.js";
import { DISCOUNTED } from "../criteria/discounted/judge.js";
import { HORIZON } from "../criteria/horizon/judge.js";
import { AVERAGE, TOTAL } from "../criteria/total/judge.js";

const ATTACKS: Record<Criterion, Attacks> = {
  discounted: DISCOUNTED,
  total: TOTAL,
  average: AVERAGE,
  horizon: HORIZON,
};

export interface Judgement extends Findings {
  readonly method: "exact" | "bounds";
}

function byExactSolve(
  attacks: Attacks,
  question: Question,
  options: JudgeOptions,
  why: string,
): Judgement {
  try {
    return { ...attacks.byExactSolve(question, options), method: "exact" };
  } catch (error) {
    if (!(error instanceof TooLargeToSolve) || options.method === "exact") throw error;
    throw new LimitError(`${why}, and ${error.reason}`);
  }
}

export function judge(question: Question, options: JudgeOptions): Judgement {
  const attacks = ATTACKS[question.criterion];
  const { method } = options;
  const quick = once(() => attacks.exactIsQuick(question));
  if (method === "exact" || (method === "auto" && quick())) {
    return byExactSolve(attacks, question, options, "the model seemed small");
  }
  // A part that is proved to fail settles the verdict, so costly work on the others is not begun.
  const isEnough = (findings: Findings): boolean => {
    const verdicts = verdictsOf(findings);
    return !verdicts.includes("undecided") || (verdicts.includes("fail") && !quick());
  };
  const rough = attacks.byFloats?.(question, options);
  const finer =
    rough && isEnough(rough)
      ? rough
      : (attacks.byMoreDigits?.(question, options, isEnough) ?? rough);
  const proved = (findings?: Findings): boolean =>
    findings !== undefined && verdictsOf(findings).includes("fail");
  const findings = proved(rough) && !proved(finer) ? rough : finer;
  if (findings && (method === "bounds" || isEnough(findings)))
    return { ...findings, method: "bounds" };
  const why = findings
    ? "the bounds straddle the tolerance, which a slightly larger one would mend"
    : `${attacks.limitOfBounds}`;
  if (method === "bounds") throw new LimitError(`${why}. Use --method exact.`);
  return byExactSolve(attacks, question, options, why);
}

/** The findings if they are cheap to get and the whole claim passes. A diagnosis needs no more. */
export function passing(question: Question, options: JudgeOptions): Findings | undefined {
  const attacks = ATTACKS[question.criterion];
  const atClaim =
    question.criterion === "discounted" &&
    question.values &&
    encloseInFloats(question.table, question.values.floats);
  if (atClaim && refutingError(question, atClaim) !== undefined) return undefined;
  try {
    const rough = attacks.byFloats?.(question, options);
    const open = !rough || worstVerdict(verdictsOf(rough)) === "undecided";
    const findings =
      open && attacks.exactIsQuick(question) ? attacks.byExactSolve(question, options) : rough;
    return findings && worstVerdict(verdictsOf(findings)) === "pass" ? findings : undefined;
  } catch (error) {
    // The verdict stands, so an explanation that is too costly or has no answer is only left out.
    if (error instanceof LimitError || error instanceof InputError) return undefined;
    throw error;
  }
}

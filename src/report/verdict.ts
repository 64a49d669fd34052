/** A verdict in words, for the terminal, the page and the matchers alike. */
import type { Verdict } from "../certificate/findings.js";
import type { IllegalAction } from "../claim/illegal.js";
import { counted, quoteSome, someOf } from "../common/text.js";
import { criterionOf, occupancyOf, termsOf } from "../criteria/index.js";
import { roughText } from "../diagnose/case.js";
import { observe } from "../diagnose/observations.js";
import { ratioOf } from "../exact/fraction.js";
import { briefText, decimalText } from "../exact/print.js";
import type { JudgedPart } from "../question/problem.js";
import { isEvaluation, truthOf, type Question, type Tolerance } from "../question/question.js";
import { ends } from "../verify/ends.js";
import {
  atStart,
  type Place,
  type PolicyVerdict,
  type ValuesVerdict,
} from "../verify/verification.js";
import type { FullVerification } from "../verify/verify.js";
import { mendOf } from "./mend.js";
import { boundsText, capitalised, labelText, listed, sentences } from "./words.js";

function placeText({ worstState, worstAction, worstStage }: Place): string {
  const action = worstAction === undefined ? "" : `, action ${labelText(worstAction)}`;
  return `state ${labelText(worstState)}${action}${worstStage === undefined ? "" : ` at stage ${worstStage}`}`;
}

function numbersSentence(
  verdict: ValuesVerdict,
  measure: string,
  perfect: string,
  notFinite: string = `The number for ${placeText(verdict)} is not finite.`,
): string {
  const { error } = verdict;
  if (!error) return notFinite;
  if (error.upper.n === 0n) return perfect;
  return `The largest ${measure} is ${boundsText(error)}. The worst is ${placeText(verdict)}.`;
}

/** Whether a horizon has more stages than the one that this part is claimed for. */
function isFirstStageOnly({ form, later }: Question, part: ReportedPart): boolean {
  if (part === "startValue") return false;
  const goesOn = later?.some((stage) =>
    part === "policy" ? stage.policy : (stage.values ?? stage.q),
  );
  return (form.stages ?? 1) > 1 && !goesOn;
}

function illegalSentence(verdict: PolicyVerdict, [{ action }]: readonly IllegalAction[]): string {
  const others = verdict.suboptimalStates.slice(1);
  return sentences(
    action === null
      ? `It has no action for ${placeText(verdict)}.`
      : `It takes the action ${labelText(action)} in ${placeText(verdict)}, which has no such action.`,
    others.length > 0 &&
      `It lacks a legal action in ${counted(others.length, "more state")}: ${someOf(others, labelText, 8)}.`,
  );
}

function policySentence(verdict: PolicyVerdict, verification: FullVerification): string {
  const { question, findings } = verification;
  const terms = termsOf(question);
  const { optimal, loss, unboundedStates = [] } = verdict;
  if (verdict.illegalActions) return illegalSentence(verdict, verdict.illegalActions);
  const whence = question.start ? " from the start" : "";
  if (optimal && isFirstStageOnly(question, "policy"))
    return `The first stage's actions are optimal${whence}, if the best play follows them.`;
  if (optimal) return `The policy ${terms.isOptimal}${whence}.`;
  const mend = verdict.verdict === "fail" ? mendOf(verification) : undefined;
  if (unboundedStates.length > 0) {
    return sentences(
      `The loss is infinite from ${counted(unboundedStates.length, "state")}: ${someOf(unboundedStates, labelText, 8)}.`,
      `Elsewhere it is ${loss.upper.n === 0n ? "0" : `up to ${decimalText(ratioOf(loss.upper), 6, "up")}`}.`,
      mend?.sentence,
    );
  }
  const isOfWorst = mend?.state === findings.loss?.worst && mend?.stage === findings.loss?.stage;
  if (mend && isOfWorst && !question.start) return mend.sentence;
  const isOne = question.start?.size === 1;
  return sentences(
    `The ${isOne ? "" : "largest "}${terms.loss}${whence} is ${boundsText(loss)}.`,
    optimal === null
      ? "The bounds cannot tell whether it is 0."
      : !isOne && `The worst is ${placeText(verdict)}.`,
    mend?.sentence,
  );
}

/** Which side is infinite, where the claim and the truth disagree on that. */
function infiniteSentence({ question, findings, result }: FullVerification): string | undefined {
  const part = result.values?.worstAction === undefined ? "values" : "q";
  const wrong = findings[part]?.unbounded;
  if (!wrong || !result.values) return undefined;
  const more =
    wrong.length > 1
      ? ` In all, ${counted(wrong.length, "number")} are wrongly finite or infinite.`
      : "";
  return question[part]?.infinite?.[wrong[0]]
    ? `The claim has Infinity for ${placeText(result.values)}, whose total is finite.${more}`
    : `The total of ${placeText(result.values)} is infinite, since the target can be missed.${more}`;
}

/** A part that has a line in a report. */
export type ReportedPart = JudgedPart | "startValue";

/** What a report calls a part. */
export function partName(part: ReportedPart): string {
  return part === "startValue" ? "start value" : part;
}

function startValueSentence({ question, findings, model }: FullVerification): string | undefined {
  const { startValue: finding, optimum } = findings;
  if (!finding || !question.start) return undefined;
  const truth = boundsText(atStart(model, question.start, optimum));
  if (finding.unbounded) return `The ${truthOf(question)} one is ${truth}.`;
  if (finding.upper.num === 0n) return "It is exactly right.";
  return `The error is ${boundsText(ends(finding))}. The ${truthOf(question)} one is ${truth}.`;
}

/** The verdict on one part, in a sentence. */
export interface PartLine {
  readonly part: ReportedPart;
  /** Left out if the part was not judged. */
  readonly verdict?: Verdict;
  readonly sentence: string;
}

/** One line for each part that the criterion has. */
export function partLines(verification: FullVerification): PartLine[] {
  const { matched, question, result } = verification;
  const { gain, values, policy, occupancy } = result;
  const { measure, perfect } = termsOf(question);
  const said = {
    gain: gain && numbersSentence(gain, "error", "The gain is exactly right."),
    values: values && numbersSentence(values, measure, perfect, infiniteSentence(verification)),
    policy: policy && policySentence(policy, verification),
    occupancy: occupancy && numbersSentence(occupancy, "error", "Every number is exactly right."),
    startValue: startValueSentence(verification),
  };
  // Someone who asks about these alone need not hear of all that they did not claim.
  const others = (["occupancy", "startValue"] as const).filter((part) => result[part]);
  const usual = question.form.parts.filter((part) => others.length === 0 || result[part]);
  return [...usual, ...others].map((part) => {
    const given = part === "policy" && isEvaluation(question);
    const absent = given
      ? "taken as given"
      : matched.skipped.some((each) => each === part) || (part === "policy" && question.policy)
        ? "not judged"
        : "not claimed";
    return { part, verdict: result[part]?.verdict, sentence: said[part] ?? absent };
  });
}

function toleranceText({ absolute, relative }: Tolerance, truth: string): string {
  return `${briefText(absolute)}${relative.num === 0n ? "" : ` + ${briefText(relative)} × |${truth}|`}`;
}

/** "the values and the policy are within the tolerance of 0.001". */
function clause(
  { question, matched }: FullVerification,
  parts: readonly ReportedPart[],
  relation: string,
): string {
  const { values, q } = question;
  const names = {
    gain: "the gain",
    occupancy: "the occupancy",
    startValue: "the start value",
    values:
      termsOf(question).judged ??
      `the ${[values && "values", q && "action values"].filter(Boolean).join(" and ") || "values"}`,
    policy: matched.greedy ? "the greedy policy" : "the policy",
  };
  const staged = (part: ReportedPart): string =>
    isFirstStageOnly(question, part) ? `${names[part]} of the first stage` : names[part];
  const subject = listed(parts.map(staged));
  const limitOf = (part: ReportedPart): string =>
    toleranceText(
      part === "policy" ? question.policyTolerance : question.tolerance,
      truthOf(question),
    );
  const limits = [...new Set(parts.map(limitOf))];
  const verb = parts.length > 1 || parts[0] === "values" ? "are" : "is";
  return `${subject} ${verb} ${relation} the tolerance${limits.length > 1 ? "s" : ""} of ${limits.join(" and ")}`;
}

/** The two numbers that a learner asks for first. */
function startSentence({ question, result }: FullVerification): string | undefined {
  const { start } = result;
  if (!start || (!start.policy && (result.occupancy ?? result.startValue))) return undefined;
  const best = boundsText(start.optimal);
  const { unit } = termsOf(question);
  return start.policy
    ? `From the start, the policy is worth ${boundsText(start.policy)}${unit}, and the optimum is ${best}.`
    : `From the start, the optimum is ${best}${unit}.`;
}

/** What was judged and with what outcome, then what was not. */
export function headline(verification: FullVerification): string {
  const { matched, question, result } = verification;
  const lines = partLines(verification);
  const having = (verdict?: Verdict): ReportedPart[] =>
    lines.filter((line) => line.verdict === verdict).map(({ part }) => part);
  const relations = {
    pass: "within",
    fail: "not within",
    undecided: "too near for bounds to tell whether within",
  };
  const measured = having(result.verdict).filter((part) => part !== "policy" || !matched.illegal);
  const main = [
    matched.illegal && "the policy is not legal",
    measured.length > 0 && clause(verification, measured, relations[result.verdict]),
  ]
    .filter(Boolean)
    .join(", and ");
  const passing = result.verdict === "pass" ? [] : having("pass");
  const unjudged = having(undefined).filter((part) => part !== "policy" || !isEvaluation(question));
  return sentences(
    `${capitalised(main)}${isEvaluation(question) ? ", as an evaluation of the claimed policy" : ""}.`,
    result.policy &&
      isFirstStageOnly(question, "policy") &&
      "The best play is assumed after that stage.",
    passing.length > 0 &&
      `The ${passing.map(partName).join(" and the ")} ${passing.length > 1 || passing[0] === "values" ? "pass" : "passes"}.`,
    unjudged.length > 0 &&
      `No ${unjudged.join(" or ")} ${unjudged.at(-1) === "values" ? "were" : "was"} judged.`,
    unjudged.length > 0 &&
      matched.lookalikes.length > 0 &&
      `Ignored the key ${quoteSome(matched.lookalikes)}. If it holds the ${unjudged[0]}, rename it to "${unjudged[0]}".`,
    result.verdict === "undecided" && "Use --method exact.",
    startSentence(verification),
  );
}

/** What is worth knowing about a failure, with or without a cause, and what to try next. */
export function remarksOn({ model, question, findings, result }: FullVerification): {
  details: string[];
  next: string[];
} {
  if (result.verdict !== "fail") return { details: [], next: [] };
  const { relativeError, notGreedy, advice } = observe(question, findings, result.diagnoses);
  const { residual, residualState = null } = result.values ?? {};
  const states =
    notGreedy &&
    `${counted(notGreedy.length, "state")}: ${someOf(notGreedy, (state) => labelText(model.states[state]), 5)}`;
  const isNews = result.values?.verdict === "fail" && termsOf(question).measure !== "residual";
  const measured = isNews ? residual : undefined;
  const details = [
    relativeError !== undefined &&
      `The error is ${roughText(relativeError, 2)} times the largest ${truthOf(question)} value.`,
    measured &&
      (measured.upper.n === 0n
        ? "Bellman's equation holds exactly, which at a discount of 1 is not enough."
        : `Bellman's equation fails most in state ${labelText(residualState)}, by ${measured.lower.n === 0n ? "at most " : ""}${decimalText(ratioOf(measured.upper), 3)}.`),
    notGreedy &&
      (notGreedy.length === 0
        ? "The policy is greedy for the claimed values."
        : result.policy?.verdict === "pass"
          ? `The wrong values make another action look better than the policy's in ${states}.`
          : `The policy is not greedy for the claimed values in ${states}.`),
  ];
  const next = [
    advice,
    model.start &&
      !question.start &&
      !result.occupancy &&
      result.diagnoses[0]?.code !== "never-updated" &&
      "Every state was judged. To judge only what matters from the model's start, pass --from-start.",
  ];
  return {
    details: details.flatMap((each) => each || []),
    next: next.flatMap((each) => each || []),
  };
}

/** What the claim was judged against. */
export function basisSentence(verification: FullVerification): string {
  const { model, matched, question, result } = verification;
  const isAlone = result.occupancy && partLines(verification).length === 1;
  const criterion = isAlone
    ? `the ${occupancyOf(question).subject}`
    : criterionOf(question).words.subject(question);
  const truth = isAlone
    ? "the exact numbers"
    : isEvaluation(question)
      ? "the policy's exact values"
      : "the exact optimum";
  const how =
    result.method === "exact" ? `against ${truth}` : "by proved bounds, without an exact solve";
  const scope =
    matched.reachable && result.values
      ? ` The numbers were judged in the ${counted(model.states.length, "state")} that can be reached.`
      : "";
  return `Judged ${how}, for ${criterion}.${scope}`;
}

/** What a cause is given, and what it answers. To add one, write such a function and list it in diagnose.ts. */
import type { Findings } from "../certificate/findings.js";
import type { Question } from "../certificate/question.js";
import type { MatchedClaim, Stage } from "../claim/match-claim.js";
import type { Claimed } from "../claim/numbers.js";
import { fromFloat } from "../exact/float.js";
import { decimalText } from "../exact/print.js";
import { readRatio } from "../exact/read.js";
import type { Model } from "../model/model.js";
import type { Evidence } from "./evidence.js";

export interface Diagnosis {
  readonly code:
    | "rounded"
    | "precision"
    | "stopped-early"
    | "constant-offset"
    | "opposite-sign"
    | "scaled"
    | "other-discount"
    | "opposite-objective"
    | "transposed-payoffs"
    | "ignored-termination"
    | "reward-of-next-state"
    | "values-of-claimed-policy"
    | "other-layout"
    | "counted-from-1"
    | "policy-as-values"
    | "terminal-convention"
    | "local-fault"
    | "never-ends"
    | "not-finite";
  /** What was observed, the usual cause, and what to do. */
  readonly message: string;
}

export interface Failure {
  readonly model: Model;
  readonly matched: MatchedClaim;
  readonly question: Question;
  readonly findings: Findings;
  /** The findings on another question, if all of it is proved to pass. */
  passes(question: Question): Findings | undefined;
}

export interface Case extends Failure {
  /** Whether any numbers fail, and not only the policy. */
  readonly numbersFail: boolean;
  /** Those numbers in doubles, if doubles hold them and the criterion has one Bellman operator. */
  readonly evidence?: Evidence;
}

export interface Suspicion {
  readonly code: Diagnosis["code"];
  /** The share of the error that it leaves unexplained. */
  readonly unexplained: number;
  /** How many numbers were fitted. It is left out if the agreement cannot be chance. */
  readonly freedom?: number;
  /** The causes that this one accounts for, where both fit. */
  readonly supersedes?: readonly Diagnosis["code"][];
  /** Called only if the cause is kept, since trying its advice can be costly. */
  message(): string;
}

export type Cause = (failure: Case) => Suspicion | undefined;

/** A cause must explain all but this share of the error. */
export const MOST_UNEXPLAINED = 0.01;

/** The question with no policy, at any stage. */
export function numbersAlone(question: Question): Question {
  return {
    ...question,
    policy: undefined,
    later: question.later?.map((stage) => ({ ...stage, policy: undefined })),
  };
}

/** The question with a change made to every number that is claimed. */
export function withNumbers(question: Question, change: (claimed: Claimed) => Claimed): Question {
  const changed = ({ values, q, policy }: Stage): Stage => ({
    values: values && change(values),
    q: q && change(q),
    policy,
  });
  return {
    ...question,
    ...changed(question),
    later: question.later?.map(changed),
    gain: question.gain && change(question.gain),
  };
}

/** A double to a few digits, for a message. */
export function roughText(x: number, digits: number = 3): string {
  return decimalText(fromFloat(x), digits);
}

/** ", or pass --tolerance X, …" with X a little above `error`, if the numbers then pass. */
export function toleranceAdvice({ question, passes }: Failure, error: number): string {
  const text = decimalText(readRatio(error.toPrecision(12)), 1, "up");
  const tried = [text, decimalText(fromFloat(1.01 * error), 1, "up")].find((each) =>
    passes({
      ...numbersAlone(question),
      tolerance: { ...question.tolerance, absolute: readRatio(each) },
    }),
  );
  return tried ? `, or pass --tolerance ${tried}, at which they pass` : "";
}

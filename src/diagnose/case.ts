/** What a cause is given, and what it answers. To add one, write such a function and list it in diagnose.ts. */
import type { Findings } from "../certificate/findings.js";
import type { MatchedClaim } from "../claim/match-claim.js";
import { fromFloat } from "../exact/float.js";
import { decimalText } from "../exact/print.js";
import { compare } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import type { Model } from "../model/model.js";
import type { Claimed } from "../question/numbers.js";
import type { Setting } from "../question/problem.js";
import type { Question, Stage } from "../question/question.js";
import type { Diagnosis, Explanation } from "./diagnosis.js";
import type { Evidence, FailingNumbers } from "./evidence.js";

/** A claim that has failed, with what it was judged against. */
export interface Failure {
  readonly model: Model;
  readonly matched: MatchedClaim;
  readonly question: Question;
  readonly findings: Findings;
  /** The findings on another question, if all of it is proved to pass. */
  passes(question: Question): Findings | undefined;
  /** Whether the policy passes from the model's own start, if it has one that was not asked for and that is cheap to tell. */
  passesFromStart(): boolean | undefined;
}

/** A failure with the work that the causes share. */
export interface Case<S extends Setting = Setting> extends Omit<Failure, "question"> {
  readonly question: Question<S>;
  /** Whether any numbers fail, and not only the policy. */
  readonly numbersFail: boolean;
  /** Those numbers beside the right ones, if doubles can hold them. */
  readonly failing?: FailingNumbers;
  /** The same with their residual. There is none under a horizon or the average. */
  readonly evidence?: Evidence;
  /** Records that a cause was given up for lack of work, and not ruled out. */
  ranOut(): void;
}

/** How well a cause fits, before it is weighed against the others. */
export interface Fit {
  readonly code: Diagnosis["code"];
  /** The share of the error that it leaves unexplained. */
  readonly unexplained: number;
  /** How many numbers were fitted. A cause that rules out chance by itself leaves this out. */
  readonly freedom?: number;
  /** The causes that this one accounts for, where both fit. */
  readonly supersedes?: readonly Diagnosis["code"][];
  /** The causes that say the same in other terms, so that a closer fit of theirs does not rule this one out. */
  readonly goesWith?: readonly Diagnosis["code"][];
  /**
   * Called only if the cause is kept, since trying its advice can be costly. A fit that points to no one
   * fault leaves it out. It is then never shown, but it still rules out the causes that fit worse.
   */
  explain?(): Explanation;
}

/** Tries one explanation, or a few that share a code. */
export type Cause<S extends Setting = Setting> = (failure: Case<S>) => Fit | Fit[] | undefined;

/** The question with no policy, at any stage. */
export function numbersAlone<S extends Setting>(question: Question<S>): Question<S> {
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

/** A factor near 1 needs more digits to show how it differs from 1. */
export function factorText(factor: number): string {
  const zeros = Math.ceil(-Math.log10(Math.abs(1 - factor)));
  return roughText(factor, Math.min(Math.max(zeros + 4, 6), 17));
}

/** A sentence that names a tolerance a little above `error`, if the findings prove that the numbers then pass. */
export function looserTolerance({ findings }: Failure, error: number): string | undefined {
  const parts = [findings.values, findings.q, findings.gain];
  const tolerance = [readRatio(error.toPrecision(12)), fromFloat(1.01 * error)]
    .map((least) => decimalText(least, 1, "up"))
    .find((text) =>
      parts.every(
        (part) => !part || (!part.unbounded && compare(part.upper, readRatio(text)) <= 0),
      ),
    );
  return tolerance && `With --tolerance ${tolerance}, the numbers pass.`;
}

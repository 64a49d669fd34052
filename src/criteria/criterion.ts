/** The ways to judge a claim under one criterion, cheapest first. */
import type { Findings } from "../certificate/findings.js";
import type { Question } from "../certificate/question.js";
import type { WorkOptions } from "../common/work.js";
import type { Model } from "../model/model.js";

export type VerifyMethod = "auto" | "exact" | "bounds";

export interface JudgeOptions extends WorkOptions {
  readonly method: VerifyMethod;
  /** For its labels, in messages. */
  readonly model: Model;
}

export interface Attacks {
  exactIsQuick(question: Question): boolean;
  /** Each kind of bound returns nothing where it cannot be had. */
  byFloats?(question: Question, options: JudgeOptions): Findings | undefined;
  byMoreDigits?(
    question: Question,
    options: JudgeOptions,
    isEnough: (findings: Findings) => boolean,
  ): Findings | undefined;
  byExactSolve(question: Question, options: JudgeOptions): Findings;
  /** Why there may be no bounds. */
  readonly limitOfBounds?: string;
}

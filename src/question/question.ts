/** A claim in costs and exact numbers, with the model and tolerances to judge it by. */
import type { Ratio } from "../exact/ratio.js";
import type { Claimed } from "./numbers.js";
import type { ExactPolicy } from "./policy.js";
import type { Posed, Setting } from "./problem.js";

/** A number passes within absolute + relative × |optimal|. */
export interface Tolerance {
  readonly absolute: Ratio;
  readonly relative: Ratio;
  /** The only states where it must hold, unless it must in all. */
  readonly only?: readonly number[];
}

/** What is claimed for one stage. Without a horizon there is just one. */
export interface Stage {
  readonly values?: Claimed;
  readonly q?: Claimed;
  readonly policy?: ExactPolicy;
}

/** A problem with a checked claim. Its own values, q and policy are those of the first stage. */
export type Question<S extends Setting = Setting> = S & Asked;

interface Asked extends Posed, Stage {
  readonly tolerance: Tolerance;
  readonly policyTolerance: Tolerance;
  readonly gain?: Claimed;
  /** One number: the expected value at the start, or under the average the expected gain. */
  readonly startValue?: Claimed;
  /** Whether the policy was not claimed, but is the greedy one of q. */
  readonly greedy?: boolean;
  /** Under a horizon: what is claimed for the stages after the first, if anything. */
  readonly later?: readonly Stage[];
  /** Under a horizon: the policy of each stage, if the truth is its values. */
  readonly evaluated?: readonly ExactPolicy[];
}

/** What is claimed for one stage. Without a horizon there is only stage 0. */
export function stageOf(question: Question, stage: number = 0): Stage {
  return stage === 0 ? question : (question.later?.[stage - 1] ?? {});
}

/** Whether the truth is the values of the claimed policy. */
export function isEvaluation({ actionTable, evaluated }: Question): boolean {
  return (actionTable ?? evaluated) !== undefined;
}

/** What the right numbers are called. Those of an evaluation are the policy's own, and need not be optimal. */
export function truthOf(question: Question): string {
  return isEvaluation(question) ? "true" : "optimal";
}

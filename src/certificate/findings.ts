/** What is known about a claim, at some stage of judging it. */
import { ZERO, type Ratio } from "../exact/ratio.js";

export type Verdict = "pass" | "fail" | "undecided";

/** The largest error or loss over all states or pairs, and whether each is within tolerance. */
export interface Comparison {
  readonly verdict: Verdict;
  readonly lower: Ratio;
  readonly upper: Ratio;
  /** Where it seems largest: among those that fail, if any does. */
  readonly worst: number;
  /** Estimates for each state or pair, to show and not to decide by. All are exact if solved. */
  estimate(index: number): Ratio;
  /** The same as a double, which is quick enough to ask of every state. */
  approximate(index: number): number;
  optimal(index: number): Ratio;
}

export const NO_LOSS: Comparison = {
  verdict: "pass",
  lower: ZERO,
  upper: ZERO,
  worst: 0,
  estimate: () => ZERO,
  approximate: () => 0,
  optimal: () => ZERO,
};

export interface Findings {
  readonly values?: Comparison;
  readonly q?: Comparison;
  readonly loss?: Comparison;
  /** Whether every action of the policy is optimal, or null if the bounds cannot tell. */
  readonly optimal: boolean | null;
  /** The states where an action of the policy is proved not to be optimal. */
  readonly suboptimalStates: readonly number[];
  /** A bound on the error of each estimate of a state's optimal value. */
  readonly radius: Ratio;
}

export function worstVerdict(verdicts: readonly (Verdict | undefined)[]): Verdict {
  return verdicts.includes("fail") ? "fail" : verdicts.includes("undecided") ? "undecided" : "pass";
}

export function verdictsOf({ values, q, loss }: Findings): (Verdict | undefined)[] {
  return [values?.verdict, q?.verdict, loss?.verdict];
}

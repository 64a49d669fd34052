/** What is known about a claim, at some stage of judging it. */
import type { Note } from "../common/notes.js";
import { compare, max, ZERO, type Ratio } from "../exact/ratio.js";
import type { Bounds, Interval } from "./bounds.js";

/** "undecided" says that the bounds lie on both sides of the tolerance. */
export type Verdict = "pass" | "fail" | "undecided";

/** What is found of one part of a claim: its largest error or loss, and whether each is within tolerance. */
export interface Finding {
  readonly verdict: Verdict;
  readonly lower: Ratio;
  readonly upper: Ratio;
  /** Where it seems largest: among those that fail, if any does. */
  readonly worst: number;
  /** The states or pairs where one side is infinite and the other is not. The bounds cover the rest. */
  readonly unbounded?: readonly number[];
  /** Under a horizon: the stage where that is, which the functions below describe. */
  readonly stage?: number;
  /** Proved bounds on the error or loss of one state or pair, where both sides are finite. */
  bounds(index: number): Interval;
  /** Estimates for each state or pair, to show and not to decide by. All are exact if solved. */
  estimate(index: number): Ratio;
  /** The same as a double, which is quick enough to ask of every state. */
  approximate(index: number): number;
  optimal(index: number): Ratio;
  /** The same as doubles, where that is quicker than converting each. */
  optimalFloats?(): Float64Array;
}

/** The finding on a policy that is proved optimal. */
export const NO_LOSS: Finding = {
  verdict: "pass",
  lower: ZERO,
  upper: ZERO,
  worst: 0,
  bounds: () => [ZERO, ZERO],
  estimate: () => ZERO,
  approximate: () => 0,
  optimal: () => ZERO,
};

/** What a policy should do in a state where its action is not optimal. */
export interface Correction {
  /** The optimal pairs. Unless this `isSure`, they are those that bounds cannot rule out. */
  readonly right: readonly number[];
  readonly isSure: boolean;
  /** Under a horizon: the first stage where the action is wrong, and what the policy loses from that stage on. */
  readonly stage?: number;
  readonly loss?: Finding;
}

/**
 * Why a policy may still lose once it takes the first right pair of each correction. The bounds leave actions
 * in doubt, optimal actions make a loop, it is wrong at later stages too, or it can reach states not judged.
 */
export type Shortfall = "bounds" | "loop" | "stages" | "start";

/** How a policy is put right. Nothing is computed until it is asked for. */
export interface Mend {
  correction(state: number): Correction;
  shortfall(): Shortfall | undefined;
}

/** What is found of each part that is claimed, and of the optimum. */
export interface Findings {
  readonly values?: Finding;
  readonly q?: Finding;
  readonly loss?: Finding;
  readonly gain?: Finding;
  readonly startValue?: Finding;
  /** At a discount of 1: the states from which the policy loses without bound. `loss` covers the rest. */
  readonly unboundedStates?: readonly number[];
  /** Whether every action of the policy is optimal, or null if the bounds cannot tell. */
  readonly optimal: boolean | null;
  /** The states where an action of the policy is proved not to be optimal. */
  readonly suboptimalStates: readonly number[];
  /** It is given wherever such states are. */
  readonly mend?: Mend;
  /** What each state is worth at best. Under the average that is its gain. */
  readonly optimum: Bounds;
  /** The same under the claimed policy. */
  readonly ofPolicy?: Bounds;
  /** A bound on the error of each estimate of a state's optimal value. */
  readonly radius: Ratio;
  /** Whether these rest on an exact solve, and not on bounds. */
  readonly solved?: boolean;
  readonly notes?: readonly Note[];
}

/** The verdict on a whole: one failure fails it, and else one open part leaves it open. */
export function worstVerdict(verdicts: readonly (Verdict | undefined)[]): Verdict {
  return verdicts.includes("fail") ? "fail" : verdicts.includes("undecided") ? "undecided" : "pass";
}

/** The verdict on each part, where it is claimed. */
export function verdictsOf(findings: Findings): (Verdict | undefined)[] {
  const { values, q, gain, loss, startValue } = findings;
  return [values, q, gain, loss, ...(startValue ? [startValue] : [])].map((part) => part?.verdict);
}

/** Two findings as one, which is described by the worse. */
export function worseOf(a: Finding | undefined, b: Finding): Finding {
  if (!a) return b;
  const verdict = worstVerdict([a.verdict, b.verdict]);
  if (a.unbounded ?? b.unbounded) return a.unbounded ? a : b;
  const second = a.verdict === b.verdict ? compare(b.upper, a.upper) >= 0 : b.verdict === verdict;
  return { ...(second ? b : a), lower: max(a.lower, b.lower), upper: max(a.upper, b.upper) };
}

/** The verdict on the whole claim. */
export function verdictOf(findings: Findings): Verdict {
  return worstVerdict(verdictsOf(findings));
}

/** Whether a policy is proved to lose something. */
export function isLoss(loss: Finding | undefined): boolean {
  return loss !== undefined && (loss.lower.num > 0n || loss.unbounded !== undefined);
}

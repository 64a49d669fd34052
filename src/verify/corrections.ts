/** What a policy should do instead, as users see it. */
import type { Interval } from "../certificate/bounds.js";
import type { Correction, Findings, Shortfall } from "../certificate/findings.js";
import { range } from "../common/data.js";
import type { Label } from "../model/labels.js";
import { actionLabel, type Model } from "../model/model.js";
import { reaches, supportOf } from "../question/policy.js";
import { stageOf, type Question } from "../question/question.js";
import { ends, type Ends } from "./ends.js";

/** One state of `suboptimalStates`, put right. */
export interface PolicyCorrection {
  readonly state: Label;
  /** The action that is not optimal, even in a mixture. It is null where the policy has none. */
  readonly claimed: Label | null;
  /** The optimal actions. */
  readonly optimal: (Label | null)[];
  /** What the policy loses from this state, or null if that is infinite. */
  readonly loss: Ends | null;
  /** Present where bounds cannot tell which of `optimal` are optimal. At least one is. */
  readonly undecided?: true;
  /** Under a horizon: the first stage where the action is not optimal, counted from 0. */
  readonly stage?: number;
}

/** The same by index, for the reports. */
export interface IndexedCorrection extends Correction {
  readonly state: number;
  readonly claimed?: number;
  /** None if it is infinite. */
  readonly lost?: Interval;
}

function isInfiniteLoss({ optimum, ofPolicy }: Findings, state: number): boolean {
  return (ofPolicy?.infinite?.[state] ?? 0) !== (optimum.infinite?.[state] ?? 0);
}

/** The correction of one state that is blamed. */
export function correctionAt(
  question: Question,
  findings: Findings,
  state: number,
): IndexedCorrection {
  const correction = findings.mend?.correction(state) ?? { right: [], isSure: false };
  const { right, stage, loss = findings.loss } = correction;
  const { table } = question;
  const { policy } = stageOf(question, stage);
  const taken =
    policy && !policy.omitted?.[state] ? supportOf(table.firstPair[state], state, policy) : [];
  const claimed = taken.find((pair) => !right.includes(pair)) ?? taken[0];
  const lost = isInfiniteLoss(findings, state) ? undefined : loss?.bounds(state);
  return { ...correction, state, claimed, lost };
}

/** The blamed states from which the policy loses most, the worst first. */
export function worstBlamed(findings: Findings, most: number): number[] {
  const { suboptimalStates: states, loss } = findings;
  const sizes = Float64Array.from(states, (state) =>
    isInfiniteLoss(findings, state) ? Infinity : (loss?.approximate(state) ?? 0),
  );
  const least = sizes.toSorted().at(-most) ?? 0;
  return range(states.length)
    .filter((k) => sizes[k] >= least)
    .sort((a, b) => sizes[b] - sizes[a] || a - b)
    .slice(0, most)
    .map((k) => states[k]);
}

/** The correction of every state that is blamed. */
export function correctionsOf(
  model: Model,
  question: Question,
  findings: Findings,
): PolicyCorrection[] {
  return findings.suboptimalStates.map((state) => {
    const { claimed, right, lost, isSure, stage } = correctionAt(question, findings, state);
    return {
      state: model.states[state],
      claimed: claimed === undefined ? null : actionLabel(model, claimed),
      optimal: right.map((pair) => actionLabel(model, pair)),
      loss: lost ? ends({ lower: lost[0], upper: lost[1] }) : null,
      ...(!isSure && { undecided: true }),
      ...(stage !== undefined && { stage }),
    };
  });
}

/** Why the corrections of a policy that loses may not be enough, if they may not. */
export function shortfallOf(question: Question, { mend }: Findings): Shortfall | undefined {
  const { table, start, form } = question;
  const lacks = mend ? mend.shortfall() : "bounds";
  if (lacks || !start) return lacks;
  const leavesOut = (stage: number): boolean => {
    const { policy } = stageOf(question, stage);
    const isUnjudged = (i: number): boolean =>
      !!policy && !reaches(policy, i) && table.firstPair[i + 1] - table.firstPair[i] > 1;
    return range(table.stateCount).some(isUnjudged);
  };
  // Under a horizon, the first stage is played from the start whatever the policy.
  return (form.stages ? range(form.stages - 1, 1) : [0]).some(leavesOut) ? "start" : undefined;
}

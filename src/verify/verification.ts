/** The findings as users see them: Fractions and labels. */
import { boundsAtStart, type Bounds } from "../certificate/bounds.js";
import {
  isLoss,
  worseOf,
  type Finding,
  type Findings,
  type Shortfall,
  type Verdict,
} from "../certificate/findings.js";
import type { IllegalAction } from "../claim/illegal.js";
import type { MatchedClaim } from "../claim/match-claim.js";
import type { Part } from "../claim/names.js";
import { once } from "../common/data.js";
import type { Note } from "../common/notes.js";
import { criterionOf } from "../criteria/index.js";
import type { Diagnosis } from "../diagnose/diagnosis.js";
import { compare, ZERO } from "../exact/ratio.js";
import type { Label } from "../model/labels.js";
import { actionLabel, signed, type Distribution, type Model } from "../model/model.js";
import type { PayoffCriterion } from "../question/problem.js";
import { isEvaluation, type Question } from "../question/question.js";
import { infinity, type Value } from "../solve/value.js";
import { correctionsOf, shortfallOf, type PolicyCorrection } from "./corrections.js";
import { ends, type Ends } from "./ends.js";
import type { OccupancyFindings } from "./occupancy.js";

/** Expected values at the start, in the model's own sign. Under the average they are gains. */
export interface StartValues {
  readonly optimal: Ends<Value>;
  /** Null if no policy was judged. */
  readonly policy: Ends<Value> | null;
}

/** The verdict on values, a Q table or a gain. */
export interface ValuesVerdict {
  readonly verdict: Verdict;
  /** The largest |claimed − optimal|, or null if that is not finite. */
  readonly error: Ends | null;
  /** Where the error is largest, among the states that fail if any does. */
  readonly worstState: Label;
  /** Present if that error is in a table of action values. */
  readonly worstAction?: Label | null;
  /** Under a horizon: the stage of that error, counted from 0. */
  readonly worstStage?: number;
  /** The largest |Tv − v|, and where it is. Under a horizon, and for numbers that are not finite, they are absent. */
  readonly residual?: Ends;
  readonly residualState?: Label;
}

/** The verdict on a policy, by what it loses against the optimum. */
export interface PolicyVerdict {
  readonly verdict: Verdict;
  /** Null if only bounds were computed, and they cannot tell. */
  readonly optimal: boolean | null;
  /** The most that the policy loses from any state. */
  readonly loss: Ends;
  readonly worstState: Label;
  /** The states where the policy's action is proved not to be optimal. */
  readonly suboptimalStates: Label[];
  /** For each of those states, what the policy should do. It is absent only beside `illegalActions`. */
  readonly corrections?: PolicyCorrection[];
  /** Why the policy may still lose once it takes the first optimal action of each correction, if it may. */
  readonly moreNeeded?: Shortfall;
  /** At a discount of 1: the states from which the loss is infinite. `loss` covers the others. */
  readonly unboundedStates?: Label[];
  /** The actions that their states do not have. Such a policy has no value, so `loss` covers no state and is 0. */
  readonly illegalActions?: readonly IllegalAction[];
  readonly worstStage?: number;
}

/** The result of `verify`. */
export interface Verification<Name = PayoffCriterion> {
  readonly verdict: Verdict;
  /** Null for a part that was not judged. */
  readonly values: ValuesVerdict | null;
  readonly policy: PolicyVerdict | null;
  /** Only under the average criterion. */
  readonly gain?: ValuesVerdict | null;
  /** Only if the claim has an occupancy. */
  readonly occupancy?: ValuesVerdict;
  /** Only with the option `startValue`. Its `worstState` is the first state of the start. */
  readonly startValue?: ValuesVerdict;
  /** Only when the claim is judged from a start. */
  readonly start?: StartValues;
  /** The likeliest first. */
  readonly diagnoses: Diagnosis[];
  /** Always given. */
  readonly criterion?: Name;
  readonly method: "exact" | "bounds";
  readonly notes: readonly Note[];
}

/** Where a part of a claim is worst. */
export type Place = Pick<ValuesVerdict, "worstState" | "worstAction" | "worstStage">;

function placeOf(model: Model, state: number, pair?: number, stage?: number): Place {
  return {
    worstState: model.states[state],
    ...(pair !== undefined && { worstAction: actionLabel(model, pair) }),
    ...(stage !== undefined && { worstStage: stage }),
  };
}

function numbersVerdict(model: Model, byState?: Finding, byPair?: Finding): ValuesVerdict | null {
  const both = byState ? worseOf(byPair, byState) : byPair;
  if (!both) return null;
  const pair = both.estimate === byPair?.estimate ? both.worst : undefined;
  const state = pair === undefined ? both.worst : model.table.state[pair];
  return {
    verdict: both.verdict,
    error: both.unbounded ? null : ends(both),
    ...placeOf(model, state, pair, both.stage),
  };
}

function valuesVerdict(model: Model, question: Question, findings: Findings): ValuesVerdict | null {
  const verdict = numbersVerdict(model, findings.values, findings.q);
  if (!verdict) return null;
  const residual = criterionOf(question).residual?.(question, findings);
  return residual
    ? { ...verdict, residual: ends(residual), residualState: model.states[residual.state] }
    : verdict;
}

function policyVerdict(model: Model, question: Question, findings: Findings): PolicyVerdict | null {
  const { loss, unboundedStates } = findings;
  if (!loss) return null;
  const labels = (states: readonly number[]): Label[] => states.map((state) => model.states[state]);
  const endless = unboundedStates?.[0];
  const optimal = isLoss(loss) ? false : loss.upper.num === 0n || findings.optimal;
  const corrections = once(() => correctionsOf(model, question, findings));
  const moreNeeded = optimal === false ? shortfallOf(question, findings) : undefined;
  return {
    verdict: loss.verdict,
    optimal,
    loss: ends(loss),
    ...placeOf(model, endless ?? loss.worst, undefined, loss.stage),
    suboptimalStates: labels(findings.suboptimalStates),
    // A large model can have very many, and a report shows only the worst.
    get corrections() {
      return corrections();
    },
    ...(moreNeeded && { moreNeeded }),
    ...(unboundedStates && { unboundedStates: labels(unboundedStates) }),
  };
}

function illegalVerdict(illegalActions: readonly IllegalAction[]): PolicyVerdict {
  const [{ state, stage }] = illegalActions;
  return {
    verdict: "fail",
    optimal: false,
    loss: ends({ lower: ZERO, upper: ZERO }),
    worstState: state,
    ...(stage !== undefined && { worstStage: stage }),
    suboptimalStates: [...new Set(illegalActions.map((illegal) => illegal.state))],
    illegalActions,
  };
}

/** The expected value at the start. */
export function atStart(model: Model, start: Distribution, bounds: Bounds): Ends<Value> {
  const { at, infinite } = boundsAtStart(bounds, start);
  if (infinite) return { lower: infinity(model, infinite[0]), upper: infinity(model, infinite[0]) };
  const [lower, upper] = at(0)
    .map((end) => signed(model, end))
    .sort(compare);
  return ends({ lower, upper });
}

function startValueVerdict(model: Model, start: Distribution, finding: Finding): ValuesVerdict {
  const [first] = start.keys();
  const { verdict, unbounded } = finding;
  return { verdict, error: unbounded ? null : ends(finding), ...placeOf(model, first) };
}

/** The verdict on an occupancy. */
export function occupancyVerdict({ model, finding, byPair }: OccupancyFindings): ValuesVerdict {
  const { verdict, worst } = finding;
  const place = byPair ? placeOf(model, model.table.state[worst], worst) : placeOf(model, worst);
  return { verdict, error: ends(finding), ...place };
}

function startValues(model: Model, start: Distribution, findings: Findings): StartValues {
  const { optimum, ofPolicy } = findings;
  return {
    optimal: atStart(model, start, optimum),
    policy: ofPolicy ? atStart(model, start, ofPolicy) : null,
  };
}

/** The verdict on each part of a claim, and the values at the start if there is one. */
export function partVerdicts(
  model: Model,
  question: Question,
  findings: Findings,
  { diverged, illegal }: MatchedClaim,
): Pick<Verification, "values" | "policy" | "gain" | "occupancy" | "startValue" | "start"> {
  const notFinite =
    diverged &&
    ({ verdict: "fail", error: null, ...placeOf(model, diverged.state, diverged.pair) } as const);
  const divergence = (...parts: readonly Part[]): ValuesVerdict | undefined =>
    diverged && parts.includes(diverged.part) ? notFinite : undefined;
  const occupancy = divergence("occupancy");
  const { start } = question;
  return {
    values: divergence("values", "q") ?? valuesVerdict(model, question, findings),
    policy: illegal ? illegalVerdict(illegal.actions) : policyVerdict(model, question, findings),
    ...(question.form.parts.includes("gain") && {
      gain: divergence("gain") ?? numbersVerdict(model, findings.gain),
    }),
    ...(occupancy && { occupancy }),
    ...(start &&
      findings.startValue && { startValue: startValueVerdict(model, start, findings.startValue) }),
    ...(start && !isEvaluation(question) && { start: startValues(model, start, findings) }),
  };
}

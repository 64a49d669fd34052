import type Fraction from "fraction.js";
import {
  worstVerdict,
  type Comparison,
  type Findings,
  type Verdict,
} from "../certificate/findings.js";
import type { Question } from "../certificate/question.js";
import type { Claim } from "../claim/claim.js";
import { matchClaim, type MatchedClaim } from "../claim/match-claim.js";
import { isList, type Note } from "../common/data.js";
import { inFile, InputError, oneOf, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { diagnose, type Diagnosis } from "../diagnose/diagnose.js";
import { fraction } from "../exact/fraction.js";
import { briefText } from "../exact/print.js";
import { compare, max, type Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, type Model } from "../model/model.js";
import { judge, type Judgement, type VerifyMethod } from "./judge.js";

export interface VerifyOptions extends WorkOptions {
  /** A state passes within tolerance + relativeTolerance × |optimal|. The default is 1e-6. */
  readonly tolerance?: Numeric;
  /** The default is 0. */
  readonly relativeTolerance?: Numeric;
  /** "auto", the default, solves exactly where that is cheap or nothing else decides. */
  readonly method?: VerifyMethod;
}

/** The two ends are equal after an exact solve. */
export interface Bounds {
  readonly lower: Fraction;
  readonly upper: Fraction;
}

export interface ValuesVerdict {
  readonly verdict: Verdict;
  /** The largest |claimed − optimal|, or null if a claimed number is not finite. */
  readonly error: Bounds | null;
  /** Where the error is largest, among the states that fail if any does. */
  readonly worstState: Label;
  /** Present if that error is in a table of action values. */
  readonly worstAction?: Label | null;
}

export interface PolicyVerdict {
  readonly verdict: Verdict;
  /** Null if only bounds were computed, and they cannot tell. */
  readonly optimal: boolean | null;
  /** The most that the policy loses from any state. */
  readonly loss: Bounds;
  readonly worstState: Label;
  /** The states where the policy's action is proved not to be optimal. */
  readonly suboptimalStates: Label[];
}

export interface Verification {
  readonly verdict: Verdict;
  /** Null for a part that was not claimed. */
  readonly values: ValuesVerdict | null;
  readonly policy: PolicyVerdict | null;
  readonly diagnoses: Diagnosis[];
  readonly method: "exact" | "bounds";
  readonly notes: readonly Note[];
}

/** A verdict with what it rests on, for the reports. */
export interface Examination {
  readonly model: Model;
  readonly question: Question;
  readonly findings: Findings;
  readonly result: Verification;
}

function readTolerance(name: string, value: Numeric): Ratio {
  const tolerance = within(name, () => readRatio(value));
  if (tolerance.num >= 0n) return tolerance;
  throw new InputError(`${name} is ${briefText(tolerance)}. Give one of 0 or more.`);
}

function bounds(lower: Ratio, upper: Ratio): Bounds {
  const reduced = fraction(lower);
  return { lower: reduced, upper: compare(lower, upper) === 0 ? reduced : fraction(upper) };
}

function valuesVerdict(
  model: Model,
  { values, q }: Findings,
  claim: MatchedClaim,
): ValuesVerdict | null {
  const place = (
    state: number,
    pair?: number,
  ): Pick<ValuesVerdict, "worstState" | "worstAction"> => ({
    worstState: model.states[state],
    ...(pair !== undefined && { worstAction: actionLabel(model, pair) }),
  });
  if (claim.diverged)
    return { verdict: "fail", error: null, ...place(claim.diverged.state, claim.diverged.pair) };
  const parts = [values, q].filter((part) => part !== undefined);
  if (parts.length === 0) return null;
  const verdict = worstVerdict(parts.map((part) => part.verdict));
  const worst = parts
    .filter((part) => part.verdict === verdict)
    .reduce((a, b) => (compare(b.upper, a.upper) > 0 ? b : a));
  const largest = (end: "lower" | "upper"): Ratio => parts.map((part) => part[end]).reduce(max);
  return {
    verdict,
    error: bounds(largest("lower"), largest("upper")),
    ...(worst === q ? place(model.table.state[worst.worst], worst.worst) : place(worst.worst)),
  };
}

function policyVerdict({ states }: Model, findings: Findings, loss: Comparison): PolicyVerdict {
  return {
    verdict: loss.verdict,
    optimal: loss.lower.num > 0n ? false : loss.upper.num === 0n || findings.optimal,
    loss: bounds(loss.lower, loss.upper),
    worstState: states[loss.worst],
    suboptimalStates: findings.suboptimalStates.map((state) => states[state]),
  };
}

function explain(model: Model, claim: MatchedClaim, explainFinite: () => Diagnosis[]): Diagnosis[] {
  if (!claim.diverged) return explainFinite();
  const { state, value } = claim.diverged;
  const message = `State ${quote(model.states[state])} has ${value}: the solver diverged.`;
  return [{ code: "not-finite", message }];
}

/** `name` is that of the claim's file, for messages. */
export function examine(
  mdp: Mdp,
  claim: unknown,
  options: VerifyOptions,
  name?: string,
): Examination {
  requireOptions(options, ["tolerance", "relativeTolerance", "method", ...WORK_OPTIONS]);
  const model = modelOf(mdp);
  const method = oneOf("method", options.method ?? "auto", ["auto", "exact", "bounds"]);
  const tolerance = {
    absolute: readTolerance("the tolerance", options.tolerance ?? "1e-6"),
    relative: readTolerance("the relative tolerance", options.relativeTolerance ?? 0),
  };
  const matched = inFile(name, () => matchClaim(model, isList(claim) ? { values: claim } : claim));
  const question: Question = { table: model.table, tolerance, ...matched };
  const findings: Judgement = judge(question, { ...options, method });

  const values = valuesVerdict(model, findings, matched);
  const policy = findings.loss ? policyVerdict(model, findings, findings.loss) : null;
  const verdict = worstVerdict([values?.verdict, policy?.verdict]);
  const diagnoses =
    verdict === "fail"
      ? explain(model, matched, () => diagnose(model, question, findings, { ...options, method }))
      : [];
  const notes = [...model.notes, ...matched.notes];
  const result = { verdict, values, policy, diagnoses, method: findings.method, notes };
  return { model, question, findings, result };
}

/** Judges a solver's values and policy against the exact optimum. A bare list is taken as values. */
export function verify(
  mdp: Mdp,
  claim: Claim | ArrayLike<Numeric>,
  options: VerifyOptions = {},
): Verification {
  return examine(mdp, claim, options).result;
}

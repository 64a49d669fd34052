/** Why a claim fails. This is the one place where the causes are weighed. */
import { quote } from "../common/text.js";
import {
  MOST_UNEXPLAINED,
  type Case,
  type Cause,
  type Diagnosis,
  type Failure,
  type Suspicion,
} from "./case.js";
import { constantOffset } from "./causes/constant-offset.js";
import { countedFrom1 } from "./causes/counted-from-1.js";
import { ignoredTermination } from "./causes/ignored-termination.js";
import { localFault } from "./causes/local-fault.js";
import { neverEnds } from "./causes/never-ends.js";
import { oppositeObjective } from "./causes/opposite-objective.js";
import { oppositeSign } from "./causes/opposite-sign.js";
import { otherDiscount } from "./causes/other-discount.js";
import { otherLayout } from "./causes/other-layout.js";
import { policyAsValues } from "./causes/policy-as-values.js";
import { precision } from "./causes/precision.js";
import { rewardOfNextState } from "./causes/reward-of-next-state.js";
import { rounded } from "./causes/rounded.js";
import { scaled } from "./causes/scaled.js";
import { stoppedEarly } from "./causes/stopped-early.js";
import { terminalConvention } from "./causes/terminal-convention.js";
import { transposedPayoffs } from "./causes/transposed-payoffs.js";
import { valuesOfClaimedPolicy } from "./causes/values-of-claimed-policy.js";
import { distinctCount, evidenceOf } from "./evidence.js";

/** A claim that is as right as its digits allow needs no other cause, and would fit several. */
const OF_DIGITS: readonly Cause[] = [rounded, precision];

/** Each changes the optimum or the operator. Among equally good fits, the earlier comes first. */
const FITTED: readonly Cause[] = [
  policyAsValues,
  otherLayout,
  stoppedEarly,
  oppositeSign,
  oppositeObjective,
  transposedPayoffs,
  ignoredTermination,
  rewardOfNextState,
  valuesOfClaimedPolicy,
  constantOffset,
  scaled,
  otherDiscount,
];

/** These only say where, so they are asked when nothing says what. */
const OF_PLACE: readonly Cause[] = [terminalConvention, localFault];

/** These are about the policy, whatever is wrong with the numbers. */
const OF_POLICY: readonly Cause[] = [countedFrom1, neverEnds];

/** A cause is dropped if the best leaves this many times less unexplained. */
const RIVALRY = 10;
/** Doubles cannot rank fits that leave less than this share. */
const PERFECT_FIT = 1e-7;

function weigh(failure: Case, causes: readonly Cause[]): Suspicion[] {
  const { question, evidence } = failure;
  const numbers =
    evidence?.claimed ?? (question.values ?? question.q ?? question.gain)?.floats ?? [];
  // A fit means nothing unless there are two more numbers to agree than were fitted.
  const distinct = distinctCount(numbers, 3);
  const fits = causes
    .flatMap((cause) => cause(failure) ?? [])
    .filter(
      ({ unexplained, freedom }) =>
        unexplained <= MOST_UNEXPLAINED && (freedom === undefined || distinct >= freedom + 2),
    );
  const left = ({ unexplained }: Suspicion): number => Math.max(unexplained, PERFECT_FIT);
  const best = fits.filter((fit) => left(fit) <= RIVALRY * Math.min(...fits.map(left)));
  return best
    .filter(({ code }) => !best.some(({ supersedes }) => supersedes?.includes(code)))
    .sort((a, b) => left(a) - left(b));
}

export function diagnose(failure: Failure): Diagnosis[] {
  const { model, matched, findings } = failure;
  if (matched.diverged) {
    const { state, value } = matched.diverged;
    const message =
      `State ${quote(model.states[state])} has ${value}. Most likely the solver diverged, or divided by zero. ` +
      "Check that its discount and its rows are the model's.";
    return [{ code: "not-finite", message }];
  }
  const numbersFail = [findings.values, findings.q, findings.gain].some(
    (part) => part?.verdict === "fail",
  );
  const full: Case = { ...failure, numbersFail, evidence: evidenceOf(failure) };
  const ofPolicy = weigh(full, OF_POLICY);
  // Such a cause explains a policy, so a policy that fails alone needs no other.
  const groups =
    numbersFail || ofPolicy.length === 0
      ? [...OF_DIGITS.map((cause) => [cause]), FITTED, OF_PLACE]
      : [];
  let found: Suspicion[] = [];
  for (const causes of groups) if (found.length === 0) found = weigh(full, causes);
  // A policy that was misread is not the solver's own, so nothing is said of its loops.
  const misread = ofPolicy.some(({ code }) => code === "counted-from-1");
  return [...found, ...ofPolicy.slice(0, misread ? 1 : undefined)].map(({ code, message }) => ({
    code,
    message: message(),
  }));
}

/** Why a claim fails. This is the one place where the causes are weighed. */
import type { Note } from "../common/notes.js";
import type { Setting } from "../question/problem.js";
import type { Case, Cause, Failure, Fit } from "./case.js";
import { constantOffset } from "./causes/constant-offset.js";
import { countedFrom1 } from "./causes/counted-from-1.js";
import { ignoredTermination } from "./causes/ignored-termination.js";
import { localFault } from "./causes/local-fault.js";
import { freeLoop, neverEnds } from "./causes/never-ends.js";
import { neverUpdated } from "./causes/never-updated.js";
import { neverWorseThan0 } from "./causes/never-worse-than-0.js";
import { notFinite } from "./causes/not-finite.js";
import { oppositeObjective } from "./causes/opposite-objective.js";
import { oppositeSign } from "./causes/opposite-sign.js";
import { otherBackup } from "./causes/other-backup.js";
import { otherDiscount } from "./causes/other-discount.js";
import { otherHorizon } from "./causes/other-horizon.js";
import { otherLayout } from "./causes/other-layout.js";
import { otherColumns, otherStateOrder } from "./causes/other-order.js";
import { policyAsValues } from "./causes/policy-as-values.js";
import { precision } from "./causes/precision.js";
import { rewardOfNextState } from "./causes/reward-of-next-state.js";
import { rounded } from "./causes/rounded.js";
import { scaled, scaledRelativeValues } from "./causes/scaled.js";
import { stillConverging } from "./causes/still-converging.js";
import { stillRising, stoppedEarly } from "./causes/stopped-early.js";
import { offsetFromEnd, terminalConvention } from "./causes/terminal-convention.js";
import { transposedPayoffs } from "./causes/transposed-payoffs.js";
import { truncated } from "./causes/truncated.js";
import { unrepairedRows } from "./causes/unrepaired-rows.js";
import { valuesOfClaimedPolicy } from "./causes/values-of-claimed-policy.js";
import { diagnosisOf, type Diagnosis } from "./diagnosis.js";
import { distinctCount, evidenceOf, failingNumbers, MOST_UNEXPLAINED } from "./evidence.js";

/** A cause that is tried only under these criteria. */
function under<S extends Setting>(criteria: readonly S["criterion"][], cause: Cause<S>): Cause {
  return (failure) =>
    criteria.includes(failure.question.criterion) ? cause(failure as Case<S>) : undefined;
}

/** A claim that is as right as its digits allow needs no other cause, and would fit several. */
const OF_DIGITS: readonly Cause[] = [truncated, rounded, precision];

/** Each says what was computed instead. Among equally good fits, the earlier comes first. */
const FITTED: readonly Cause[] = [
  policyAsValues,
  otherLayout,
  otherColumns,
  otherStateOrder,
  under(["until"], freeLoop),
  stoppedEarly,
  stillConverging,
  oppositeSign,
  oppositeObjective,
  transposedPayoffs,
  ignoredTermination,
  rewardOfNextState,
  valuesOfClaimedPolicy,
  under(["horizon"], otherHorizon),
  unrepairedRows,
  otherBackup,
  neverWorseThan0,
  offsetFromEnd,
  constantOffset,
  scaled,
  under(["average"], scaledRelativeValues),
  under(["discounted", "total"], otherDiscount),
  under(["reachability", "until"], stillRising),
];

/** These only say where the fault is, so they are tried in turn when no cause says what it is. */
const OF_PLACE: readonly Cause[] = [neverUpdated, terminalConvention, localFault];

/** These are about the policy, whatever is wrong with the numbers. */
const OF_POLICY: readonly Cause[] = [countedFrom1, neverEnds];

/** A cause is dropped if the best leaves this many times less unexplained. */
const BETTER_FIT = 10;
/** Doubles cannot rank fits that leave less than this share. */
const PERFECT_FIT = 1e-7;
/** Among three numbers, a fit that leaves more than this share can be chance. */
const ROUGH_FIT = 1e-4;

/** The verdict is settled before any cause is tried, so one that breaks down must only be left out. */
function attempt<T>(work: () => T | T[] | undefined): T[] {
  try {
    return [work() ?? []].flat() as T[];
  } catch {
    return [];
  }
}

/** The causes that fit, the best first, and each code once. */
function weigh(failure: Case, causes: readonly Cause[]): Fit[] {
  const { question, failing } = failure;
  const numbers = failure.evidence
    ? failing?.numbers
    : (question.values ?? question.q ?? question.gain);
  // A fit means nothing unless there are two more numbers to agree than were fitted, or three if it is rough.
  const isBeyondChance = ({ freedom, unexplained }: Fit): boolean => {
    if (freedom === undefined) return true;
    const needed = freedom + (freedom > 0 && unexplained > ROUGH_FIT ? 3 : 2);
    return distinctCount(numbers?.floats ?? [], needed) >= needed;
  };
  const fits = causes
    .flatMap((cause) => attempt(() => cause(failure)))
    .filter((fit) => fit.unexplained <= MOST_UNEXPLAINED && isBeyondChance(fit));
  const left = ({ unexplained }: Fit): number => Math.max(unexplained, PERFECT_FIT);
  const rulesOut = (rival: Fit, fit: Fit): boolean =>
    left(fit) > BETTER_FIT * left(rival) && !fit.goesWith?.includes(rival.code);
  const best = fits.filter((fit) => !fits.some((rival) => rulesOut(rival, fit)));
  return best
    .filter(({ code }) => !best.some(({ supersedes }) => supersedes?.includes(code)))
    .filter(
      ({ code }, k, all) => !all.slice(0, k).some((other) => other.code === code && other.explain),
    )
    .sort((a, b) => left(a) - left(b));
}

const CUT_SHORT: Note = {
  code: "search-cut-short",
  message:
    "The search for a cause ran out of work, which is limited in proportion to the model's size. " +
    "The same solver on a smaller model may get a cause.",
};

/** The likely causes of a failure, the likeliest first. If there are none, a note says whether the search was cut short. */
export function diagnose(failure: Failure): { diagnoses: Diagnosis[]; notes: Note[] } {
  const { model, matched, question, findings } = failure;
  if (matched.diverged)
    return {
      diagnoses: [diagnosisOf("not-finite", notFinite(model, matched.diverged))],
      notes: [],
    };
  const numbersFail = [findings.values, findings.q, findings.gain].some(
    (part) => part?.verdict === "fail",
  );
  const failing = failingNumbers(question, findings);
  const evidence = evidenceOf(failure, failing);
  let isCutShort = evidence?.isRough === true;
  const full: Case = {
    ...failure,
    numbersFail,
    failing,
    evidence,
    ranOut: () => (isCutShort = true),
  };
  const ofPolicy = weigh(full, OF_POLICY);
  const singly = (causes: readonly Cause[]): Cause[][] => causes.map((cause) => [cause]);
  // If only the policy fails and one of those causes explains it, no other is needed.
  const groups =
    numbersFail || ofPolicy.length === 0 ? [...singly(OF_DIGITS), FITTED, ...singly(OF_PLACE)] : [];
  let found: Fit[] = [];
  for (const causes of groups) if (found.length === 0) found = weigh(full, causes);
  const diagnoses = [...found, ...ofPolicy].flatMap(({ code, explain }) =>
    attempt(() => explain && diagnosisOf(code, explain())),
  );
  return { diagnoses, notes: isCutShort && diagnoses.length === 0 ? [CUT_SHORT] : [] };
}

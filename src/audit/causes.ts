/** Why a solver fails. The causes are sought before shrinking, since a tiny model fits false ones. */
import type { Diagnosis } from "../diagnose/case.js";
import { SMALL_CHANCE } from "../diagnose/other-model.js";
import { examineTrial, judgeClaim, type Judging, type Trial } from "./trial.js";

/** A cause that several failures share. Its message describes one of them. */
export interface AuditDiagnosis extends Diagnosis {
  /** How many of the failures that were examined have this cause. */
  readonly failures: number;
  /** How many failures were examined, which is only the first few of each suite. Always given. */
  readonly examined?: number;
}

/** A cause must show in this share of the failures that have any, or it may be chance. */
const LEAST_SHARE = 0.2;

/** `verify` offers flags that it has tried on one model. They may not fit the others, or be flags of `audit`. */
const OFFERED_FLAG = /, or [^.]*--[a-z].*(?=\.$)|(?<=\.) [^.]*--[a-z].*$/;

const COUNTED_FROM_1 =
  "The policy passes if its actions are counted from 1, as in R, MATLAB and Julia. Subtract 1 in the adapter, or pass --index-base 1.";

/** Only the likeliest cause: a lesser one, counted over many models, would look like a second fault. */
function likeliestCause(trial: Trial, judging: Judging): Diagnosis | undefined {
  const { model, claim, outcome } = trial;
  const shifted =
    judging.indexBase === undefined && model.P.length ** model.R.length > 1 / SMALL_CHANCE;
  if (shifted && judgeClaim(model, claim, { ...judging, indexBase: 1 }).outcome === "pass")
    return { code: "counted-from-1", message: COUNTED_FROM_1 };
  const [cause] = outcome === "fail" ? examineTrial(trial, judging, true).result.diagnoses : [];
  return cause && { ...cause, message: cause.message.replace(OFFERED_FLAG, "") };
}

/** The causes that are common among these failures, the commonest first, and which failure has which. */
export function weighCauses(
  trials: readonly Trial[],
  judging: Judging,
): { diagnoses: AuditDiagnosis[]; causeOf: Map<Trial, Diagnosis> } {
  const found = trials.flatMap((trial) => {
    const cause = likeliestCause(trial, judging);
    return cause ? { trial, cause } : [];
  });
  const fewest = Math.max(LEAST_SHARE * found.length, Math.min(trials.length, 2));
  const groups = [...new Set(found.map(({ cause }) => cause.code))]
    .map((code) => found.filter(({ cause }) => cause.code === code))
    .filter(({ length }) => length >= fewest)
    .sort((a, b) => b.length - a.length);
  return {
    diagnoses: groups.map((all) => ({
      ...all[0].cause,
      failures: all.length,
      examined: trials.length,
    })),
    causeOf: new Map(groups.flat().map(({ trial, cause }) => [trial, cause])),
  };
}

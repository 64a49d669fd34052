/** Why a solver fails. The causes are sought before shrinking, since a tiny model fits false ones. */
import { COUNTED_FROM_1 } from "../diagnose/causes/counted-from-1.js";
import { diagnosisOf, type Diagnosis, type Explanation } from "../diagnose/diagnosis.js";
import { SMALL_CHANCE } from "../diagnose/other-model.js";
import type { AuditModel } from "./protocol.js";
import type { SuiteTrial } from "./run-suites.js";
import { examineTrial, judgeClaim, type Judging, type Trial } from "./trial.js";

/** A cause that several failures share. Its words describe one of them, the `example`. */
export interface AuditDiagnosis extends Diagnosis {
  /** How many of the failures that were examined have this cause. */
  readonly failures: number;
  /** How many failures were examined, which is only the first few of each suite. Always given. */
  readonly examined?: number;
  /** The failure that the words describe, before any shrinking. Always given. */
  readonly example?: {
    readonly suite: string;
    readonly model: AuditModel;
    readonly claim: unknown;
  };
}

/** A cause must show in this share of the failures that have any, or it may be chance. */
const LEAST_SHARE = 0.2;

/** Only the likeliest cause: a lesser one, counted over many models, would look like a second fault. */
function likeliestCause(trial: Trial, judging: Judging): Diagnosis | undefined {
  const { model, claim, outcome } = trial;
  const shifted =
    judging.indexBase === undefined && model.P.length ** model.R.length > 1 / SMALL_CHANCE;
  if (shifted && judgeClaim(model, claim, { ...judging, indexBase: 1 }).outcome === "pass")
    return diagnosisOf("counted-from-1", COUNTED_FROM_1);
  const [cause] = outcome === "fail" ? examineTrial(trial, judging, true).result.diagnoses : [];
  // Flags that `verify` has tried on one model may not fit the others, or be flags of `audit`.
  return cause && diagnosisOf(cause.code, { ...(cause as Explanation), rerun: undefined });
}

/** The causes that are common among these failures, the commonest first, and which failure has which. */
export function weighCauses(
  trials: readonly SuiteTrial[],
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
    diagnoses: groups.map((all) => {
      const { suite, model, claim } = all[0].trial;
      return {
        ...all[0].cause,
        failures: all.length,
        examined: trials.length,
        example: { suite, model, claim },
      };
    }),
    causeOf: new Map(groups.flat().map(({ trial, cause }) => [trial, cause])),
  };
}

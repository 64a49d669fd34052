/** The causes of an audit's failures, taken from the models as they were drawn, where the evidence is. */
import type { Diagnosis } from "../diagnose/case.js";
import { COUNTED_FROM_1 } from "../diagnose/causes/counted-from-1.js";
import { SMALL_CHANCE } from "../diagnose/chance.js";
import { examineTrial, judgeClaim, type Judging, type Trial } from "./trial.js";

export interface AuditDiagnosis extends Diagnosis {
  /** How many of the failures that were examined have this cause. The message is that of one. */
  readonly failures: number;
}

/** A cause must show in this share of the failures that have any, or it may be chance. */
const LEAST_SHARE = 0.2;

/** Only the likeliest: a lesser one, counted over many models, would look like a second fault. */
function causesOf(trial: Trial, judging: Judging): Diagnosis[] {
  const { model, claim, outcome } = trial;
  const shifted =
    judging.indexBase === undefined && model.P.length ** model.R.length > 1 / SMALL_CHANCE;
  if (shifted && judgeClaim(model, claim, { ...judging, indexBase: 1 }).outcome === "pass")
    return [{ code: "counted-from-1", message: COUNTED_FROM_1 }];
  return outcome === "fail" ? examineTrial(trial, judging, true).result.diagnoses.slice(0, 1) : [];
}

/** The causes, the commonest first, and for each trial the first of them that it has. */
export function weighCauses(
  trials: readonly Trial[],
  judging: Judging,
): { diagnoses: AuditDiagnosis[]; causeOf: Map<Trial, Diagnosis> } {
  const found = trials.map((trial) => (trial.claim === undefined ? [] : causesOf(trial, judging)));
  const explained = found.filter((own) => own.length > 0).length;
  const codes = new Set(found.flat().map(({ code }) => code));
  const diagnoses = [...codes]
    .map((code) => found.flat().filter((each) => each.code === code))
    .filter(({ length }) => length >= Math.max(LEAST_SHARE * explained, Math.min(trials.length, 2)))
    .map((all) => ({ ...all[0], failures: all.length }))
    .sort((a, b) => b.failures - a.failures);
  const causeOf = new Map<Trial, Diagnosis>();
  found.forEach((own, k) => {
    const cause = diagnoses.find(({ code }) => own.some((each) => each.code === code));
    if (cause) causeOf.set(trials[k], cause);
  });
  return { diagnoses, causeOf };
}

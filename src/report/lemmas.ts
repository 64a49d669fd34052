/** What the checks of the lemmas found in a run, in words. */
import { counted } from "../common/text.js";
import type { LemmaCounts } from "../paper/3.3-step.js";

function describeLemmas2To5({ 2: { degenerate } }: LemmaCounts): string {
  // Lemmas 3 and 4 follow from Lemma 2, so they are degenerate only where it is.
  if (degenerate === 0) return "Lemmas 2–5 held at every step.";
  return (
    `At ${counted(degenerate, "step")} more pairs were tight than Lemma 2 allows, so weaker forms ` +
    "of Lemmas 2–4 were checked there. Otherwise Lemmas 2–5 held."
  );
}

function describeLemma6({ 6: { applied } }: LemmaCounts): string {
  if (applied === 0) return "No step replaced an action, so Lemma 6 never applied.";
  return `Lemma 6 held at the ${counted(applied, "step")} that replaced an action.`;
}

/** Where each lemma applied, and where a weaker form was checked in its place. */
export function describeLemmas(counts: LemmaCounts): string {
  return `${describeLemmas2To5(counts)} ${describeLemma6(counts)}`;
}

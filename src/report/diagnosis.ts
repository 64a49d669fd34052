/** A diagnosis for the terminal and the page. What was observed and what is guessed each have a label. */
import type { Diagnosis } from "../diagnose/diagnosis.js";
import { sentences } from "./words.js";

/** A label and a paragraph for each part of a diagnosis. */
export function diagnosisLines({
  observed = "",
  guess,
  advice,
  rerun,
}: Diagnosis): [string, string][] {
  const lines: [string, string][] = [["Observed", observed]];
  if (guess) lines.push(["Guess", guess]);
  lines.push(["Next", sentences(advice, rerun)]);
  return lines;
}

import type { Diagnosis } from "../../diagnose/diagnosis.js";
import { diagnosisLines } from "../diagnosis.js";
import { hanging } from "./layout.js";

/** A diagnosis for the terminal, with its code after what was observed. */
export function diagnosisText(diagnosis: Diagnosis): string {
  return diagnosisLines(diagnosis)
    .map(([label, text], k) =>
      hanging(`${label}: `, k === 0 ? `${text} [${diagnosis.code}]` : text),
    )
    .join("\n");
}

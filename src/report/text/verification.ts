import type { FullVerification } from "../../verify/verify.js";
import { exactValueSentence, lossGrid, valuesGrid } from "../verdict-tables.js";
import { basisSentence, headline, partLines, remarksOn } from "../verdict.js";
import { diagnosisText } from "./diagnosis.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 5;

/** The report of `verify`: the verdict, the cause, the next step, and then the details. */
export function verificationText(verification: FullVerification): string {
  const { verdict, values, policy, diagnoses, notes } = verification.result;
  const parts = partLines(verification).map(({ part, verdict: own, sentence }) =>
    hanging(`  ${part.padEnd(6)}  ${own ? `${own}  ` : ""}`, sentence),
  );
  const grids = [
    values?.verdict === "fail" && valuesGrid(verification, MOST_ROWS),
    policy?.verdict === "fail" && lossGrid(verification, MOST_ROWS),
  ];
  const { details, next } = remarksOn(verification);
  return paragraphs(
    hanging(
      `${verdict.toUpperCase()}: `,
      `${headline(verification)} ${basisSentence(verification)}`,
    ),
    parts.join("\n"),
    ...diagnoses.map(diagnosisText),
    next
      .map((sentence) => hanging(diagnoses.length > 0 ? "Also: " : "Next: ", sentence))
      .join("\n"),
    ...grids.map((grid) => grid && gridText(grid)),
    hanging("", [exactValueSentence(verification) ?? [], details].flat().join(" ")),
    notesText(notes),
  );
}

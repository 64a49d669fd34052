import type { FullVerification } from "../../verify/verify.js";
import { exactValueSentence, lossGrid, occupancyGrid, valuesGrid } from "../verdict-tables.js";
import { basisSentence, headline, partLines, partName, remarksOn } from "../verdict.js";
import { diagnosisText } from "./diagnosis.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 5;

/** The report of `verify`: the verdict, the cause, the next step, and then the details. */
export function verificationText(verification: FullVerification): string {
  const { verdict, values, policy, occupancy, diagnoses, notes } = verification.result;
  const lines = partLines(verification);
  const width = Math.max(...lines.map(({ part }) => partName(part).length));
  const parts = lines.map(({ part, verdict: own, sentence }) =>
    hanging(`  ${partName(part).padEnd(width)}  ${own ? `${own}  ` : ""}`, sentence),
  );
  const grids = [
    values?.verdict === "fail" && valuesGrid(verification, MOST_ROWS),
    policy?.verdict === "fail" && lossGrid(verification, MOST_ROWS),
    occupancy?.verdict === "fail" && occupancyGrid(verification, MOST_ROWS),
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

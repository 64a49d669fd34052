import type { Examination } from "../../verify/verify.js";
import { exactValueSentence, lossGrid, valuesGrid } from "../verdict-tables.js";
import { basisSentence, headline, observationSentences, partLines } from "../verdict.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 5;

export function verificationText(examination: Examination): string {
  const { verdict, values, policy, diagnoses, notes } = examination.result;
  const parts = partLines(examination).map(({ part, verdict: own, sentence }) =>
    hanging(`  ${part.padEnd(6)}  ${own ? `${own}  ` : ""}`, sentence),
  );
  const grids = [
    values?.verdict === "fail" && valuesGrid(examination, MOST_ROWS),
    policy?.verdict === "fail" && lossGrid(examination, MOST_ROWS),
  ];
  return paragraphs(
    hanging(`${verdict.toUpperCase()}: `, `${headline(examination)} ${basisSentence(examination)}`),
    parts.join("\n"),
    diagnoses.map(({ code, message }) => hanging("Why: ", `${message} [${code}]`)).join("\n"),
    ...grids.map((grid) => grid && gridText(grid)),
    hanging(
      "",
      [exactValueSentence(examination) ?? [], observationSentences(examination)].flat().join(" "),
    ),
    notesText(notes),
  );
}

import type { Examination } from "../../verify/verify.js";
import {
  basisSentence,
  exactValueSentence,
  headline,
  lossGrid,
  policySentence,
  valuesGrid,
  valuesSentence,
} from "../verdict.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 5;

export function verificationText(examination: Examination): string {
  const { verdict, values, policy, diagnoses, notes } = examination.result;
  const parts = [
    values
      ? hanging(`  values  ${values.verdict}  `, valuesSentence(values))
      : "  values  not claimed",
    policy
      ? hanging(`  policy  ${policy.verdict}  `, policySentence(policy))
      : "  policy  not claimed",
  ];
  const grids = [
    values?.verdict === "fail" && valuesGrid(examination, MOST_ROWS),
    policy?.verdict === "fail" && lossGrid(examination, MOST_ROWS),
  ];
  return paragraphs(
    hanging(`${verdict.toUpperCase()}: `, `${headline(examination)} ${basisSentence(examination)}`),
    parts.join("\n"),
    ...grids.map((grid) => grid && gridText(grid)),
    exactValueSentence(examination),
    diagnoses.map(({ code, message }) => hanging("Why: ", `${message} [${code}]`)).join("\n"),
    notesText(notes),
  );
}

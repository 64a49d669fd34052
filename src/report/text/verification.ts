import type { FullVerification } from "../../verify/verify.js";
import { correctionsGrid } from "../mend.js";
import { exactValueSentence, occupancyGrid, valuesGrid } from "../verdict-tables.js";
import {
  basisSentence,
  headline,
  partLines,
  partName,
  remarksOn,
  type ReportedPart,
} from "../verdict.js";
import { capitalised, sentences, type Grid } from "../words.js";
import { diagnosisText } from "./diagnosis.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_NUMBERS = 5;
const MOST_CORRECTIONS = 20;
const MOST_LINES_OF_A_PASS = 3;

/** What passed and against what. By how much it passed is added where there is room. */
function passText(verification: FullVerification): string {
  const measures = partLines(verification).flatMap((line) => (line.verdict ? line.sentence : []));
  const text = (...more: string[]): string =>
    hanging("PASS: ", sentences(headline(verification), ...more, basisSentence(verification)));
  const whole = text(...measures);
  return whole.split("\n").length <= MOST_LINES_OF_A_PASS ? whole : text();
}

/** The table of what is right, where a part fails. */
function mendGrid(verification: FullVerification, part: ReportedPart): Grid | undefined {
  if (part === "values") return valuesGrid(verification, MOST_NUMBERS);
  if (part === "occupancy") return occupancyGrid(verification, MOST_NUMBERS);
  const grid = part === "policy" ? correctionsGrid(verification, MOST_CORRECTIONS) : undefined;
  // The policy's sentence has the first correction.
  return grid && grid.rows.length > 1 ? { ...grid, rows: grid.rows.slice(1) } : undefined;
}

/** The report of `verify`: the verdict, the worst place with its mend, and then the cause. */
export function verificationText(verification: FullVerification): string {
  const { verdict, diagnoses, notes } = verification.result;
  if (verdict === "pass") return paragraphs(passText(verification), notesText(notes));
  const parts = partLines(verification).flatMap(({ part, verdict: own, sentence }) => {
    if (own === undefined || own === "pass") return [];
    const grid = own === "fail" && mendGrid(verification, part);
    const name = `${capitalised(partName(part))}: `;
    const truth =
      own === "fail" &&
      part === verification.question.form.parts[0] &&
      exactValueSentence(verification, "there");
    return [hanging(name, sentences(sentence, truth)), grid && gridText(grid)];
  });
  const { details, next } = remarksOn(verification);
  return paragraphs(
    hanging(`${verdict.toUpperCase()}: `, headline(verification)),
    ...parts,
    ...diagnoses.map(diagnosisText),
    next
      .map((sentence) => hanging(diagnoses.length > 0 ? "Also: " : "Next: ", sentence))
      .join("\n"),
    hanging("", sentences(...details, basisSentence(verification))),
    notesText(notes),
  );
}

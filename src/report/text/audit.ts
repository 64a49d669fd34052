import type { AuditReport, Counterexample } from "../../audit/audit.js";
import { printable } from "../../common/text.js";
import {
  auditHeadline,
  caseFindings,
  caseGrid,
  caseTitle,
  causePreface,
  replayCommands,
  suitesGrid,
  type AuditRun,
} from "../audit.js";
import { diagnosisText } from "./diagnosis.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

/** Of what the solver printed, the text shows this many last lines. */
const OUTPUT_LINES = 6;

function caseText(each: Counterexample, k: number, run: AuditRun): string {
  const findings = caseFindings(each, run).map(([label, sentence]) =>
    hanging(`  ${label.padEnd(6)}  `, sentence),
  );
  const output =
    each.output
      ?.split("\n")
      .slice(-OUTPUT_LINES)
      .map((line) => `  | ${printable(line.slice(0, 200))}`) ?? [];
  const replay = replayCommands(each, k, run).map((line) => `  $ ${line}`);
  return [
    caseTitle(each, k),
    gridText(caseGrid(each)),
    [...findings, ...output].join("\n"),
    ...(replay.length > 0 ? [["  To replay it:", ...replay].join("\n")] : []),
  ].join("\n\n");
}

/** An audit's report, for the terminal. */
export function auditText(report: AuditReport, run: AuditRun): string {
  const { verdict, diagnoses, counterexamples, notes } = report;
  return paragraphs(
    hanging(`${verdict.toUpperCase()}: `, auditHeadline(report, run)),
    ...diagnoses.map(
      (cause) => `${hanging("", causePreface(cause, report))}\n${diagnosisText(cause)}`,
    ),
    gridText(suitesGrid(report)),
    ...counterexamples.map((each, k) => caseText(each, k, run)),
    notesText(notes),
  );
}

import type { AuditReport, Counterexample } from "../../audit/audit.js";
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
import { diagnosisMarkup } from "./diagnosis.js";
import { gridMarkup, markup, page, termList, type Markup } from "./markup.js";

function caseSection(each: Counterexample, k: number, run: AuditRun): Markup {
  const replay = replayCommands(each, k, run).join("\n");
  return markup`<h2>${caseTitle(each, k)}</h2><div class="columns">${gridMarkup(caseGrid(each))}${termList(caseFindings(each, run))}</div>
    ${each.output && markup`<details><summary>The solver's output</summary><pre>${each.output}</pre></details>`}
    ${replay && markup`<p class="faint">To replay it:</p><pre>${replay}</pre>`}`;
}

/** An audit's report, as a page that needs no other file. */
export function auditPage(report: AuditReport, run: AuditRun): string {
  const { verdict, diagnoses, counterexamples, notes } = report;
  const body = markup`<h1><span class="${verdict}">${verdict.toUpperCase()}</span> Audit</h1>
    ${run.command.length > 0 && markup`<p>The solver is <code>${run.command.join(" ")}</code>.</p>`}
    <p>${auditHeadline(report, run)}</p>
    ${diagnoses.map((cause) => diagnosisMarkup(cause, causePreface(cause, report)))}
    ${gridMarkup(suitesGrid(report))}${counterexamples.map((each, k) => caseSection(each, k, run))}`;
  return page({ title: `Audit: ${verdict}`, body, notes });
}

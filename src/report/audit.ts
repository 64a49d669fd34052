/** An audit in words and tables, for the terminal and the page alike. */
import type { AuditReport, Counterexample } from "../audit/audit.js";
import type { AuditDiagnosis } from "../audit/causes.js";
import type { AuditModel } from "../audit/protocol.js";
import type { SuiteResult } from "../audit/run-suites.js";
import type { Scope } from "../audit/scope.js";
import { examineTrial, verifyOptions, type Judging } from "../audit/trial.js";
import { counted, printable, someOf, wordsOf } from "../common/text.js";
import { jsonValue } from "./json.js";
import { exactValueSentence } from "./verdict-tables.js";
import { partLines } from "./verdict.js";
import { excerpt, listed, rowsAt, sentences, type Grid } from "./words.js";

/** What the reports need to know of how the audit was run. */
export interface AuditRun {
  /** The solver's program and its arguments, or an empty list if the solver is a function. */
  readonly command: readonly string[];
  readonly judging: Judging;
  /** The folder that holds the counterexamples, if they were saved. */
  readonly folder?: string;
}

function shellWord(word: string): string {
  // A script given with -c may have several lines, and a terminal would obey other controls.
  if (printable(word) !== word) return `$'${printable(word.replace(/[\\']/g, "\\$&"))}'`;
  return /^[\w./=,:+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The name of a file of counterexample k, counted from 0. */
export function caseFile(k: number, kind: "model" | "claim"): string {
  return `case-${k + 1}.${kind}.json`;
}

type Count = Exclude<keyof SuiteResult, "name">;

function totalOf({ suites }: AuditReport, count: Count): number {
  return suites.reduce((all, suite) => all + suite[count], 0);
}

function scopeSentence({ float32, minStates, maxStates, maxDiscount, nonNegative }: Scope): string {
  const limits = [
    minStates && `at least ${counted(minStates, "state")}`,
    maxStates && `at most ${counted(maxStates, "state")}`,
    maxDiscount !== undefined && `a discount of at most ${maxDiscount}`,
    nonNegative && "no negative reward",
    float32 && "only float32 numbers",
  ];
  return listed(limits) && `The scope was limited to models with ${listed(limits)}.`;
}

/** The result in a few sentences: how many models passed, what was judged, and within what scope. */
export function auditHeadline(report: AuditReport, { judging }: AuditRun): string {
  const { verdict, seed, judged, scope = {} } = report;
  const total = (count: Count): number => totalOf(report, count);
  const tolerances = [
    `a tolerance of ${judging.tolerance ?? "1e-6"}`,
    judging.policyTolerance !== undefined && `a policy tolerance of ${judging.policyTolerance}`,
    judging.relativeTolerance !== undefined &&
      `a relative tolerance of ${judging.relativeTolerance}`,
  ];
  const tried = counted(total("models") - total("skipped"), "model");
  const wrong = [
    [total("failed"), "failed"],
    [total("crashed"), "crashed"],
    [total("timedOut"), "timed out"],
  ].flatMap(([count, word]) => (count === 0 ? [] : `${count} ${word}`));
  const unjudged = (["values", "policy"] as const).filter((part) => !judged.includes(part));
  return sentences(
    verdict === "pass" ? `All ${tried} passed.` : `Of ${tried}, ${listed(wrong)}.`,
    judged.length > 0
      ? `Judged the ${judged.join(" and the ")}, at ${listed(tolerances)}.`
      : `The replies gave different parts, and each was judged on its own, at ${listed(tolerances)}.`,
    verdict === "pass" &&
      unjudged.length > 0 &&
      `This does not vouch for the ${unjudged.join(" or the ")}.`,
    total("skipped") > 0 && `The solver skipped ${total("skipped")} more.`,
    scopeSentence(scope),
    `The seed is ${seed}.`,
  );
}

/** The counts, with a row for each suite. */
export function suitesGrid({ suites }: AuditReport): Grid {
  return {
    headings: ["suite", "models", "passed", "failed", "crashed", "timed out", "skipped"],
    numeric: [1, 2, 3, 4, 5, 6],
    rows: suites.map(({ name, models, passed, failed, crashed, timedOut, skipped }) => [
      name,
      ...[models, passed, failed, crashed, timedOut, skipped].map(String),
    ]),
  };
}

/** "3 states, 2 actions, discount 0.5". */
function modelText({ P, R, discount, horizon, average }: AuditModel): string {
  const criterion = average
    ? "average reward"
    : `discount ${discount}${horizon ? `, horizon ${horizon}` : ""}`;
  return `${counted(R.length, "state")}, ${counted(P.length, "action")}, ${criterion}`;
}

/** How many failures a cause was found in, how many were looked at, and which one its words describe. */
export function causePreface(
  { failures, examined = failures, example }: AuditDiagnosis,
  report: AuditReport,
): string {
  const all = totalOf(report, "failed") + totalOf(report, "crashed") + totalOf(report, "timedOut");
  const among =
    examined < all
      ? `${counted(examined, "failure that was", "failures that were")} examined, out of ${all}`
      : counted(all, "failure");
  return sentences(
    `Found in ${failures} of the ${among}.`,
    example &&
      `What follows describes one on ${modelText(example.model)} (from the suite ${example.suite}).`,
  );
}

/** The heading of counterexample k, counted from 0. */
export function caseTitle({ suite, outcome, model }: Counterexample, k: number): string {
  const what = { fail: "a wrong answer", crash: "a crash", timeout: "a timeout" }[outcome];
  return `Case ${k + 1}: ${what} on ${modelText(model)} (from the suite ${suite}).`;
}

const MOST_PAIRS = 24;

/** A counterexample's model, with a row for each state and action. */
export function caseGrid({ model: { P, R } }: Counterexample): Grid {
  const row = (pair: number): string[] => {
    const state = Math.floor(pair / P.length);
    const action = pair % P.length;
    const next = P[action][state].flatMap((p, j) =>
      p === 0 ? [] : p === 1 ? `${j}` : `${j} (${p})`,
    );
    return [String(state), String(action), String(R[state][action]), someOf(next, String, 6)];
  };
  return {
    headings: ["state", "action", "reward", "next state (probability)"],
    numeric: [0, 1, 2],
    rows: rowsAt(excerpt(R.length * P.length, MOST_PAIRS), row),
  };
}

/** What went wrong, as a label and a sentence for each line. */
export function caseFindings(
  { model, outcome, claim, error = "" }: Counterexample,
  { judging }: AuditRun,
): (readonly [string, string])[] {
  const text = claim === undefined ? "" : jsonValue(claim).replace(/"(-?\d[\d.e+-]*)"/g, "$1");
  const reply = text
    ? [["reply", text.length > 300 ? `${text.slice(0, 300)}…` : text] as const]
    : [];
  if (outcome !== "fail") return [...reply, ["error", printable(error)]];
  const verification = examineTrial({ model, outcome, claim }, judging, false);
  const failing = partLines(verification).filter(({ verdict }) => verdict === "fail");
  const truth = exactValueSentence(verification);
  return [
    ...reply,
    ...failing.map(({ part, sentence }) => [part, sentence] as const),
    ...(truth ? [["truth", truth] as const] : []),
  ];
}

/** The shell commands that send the model to the solver again, and judge its reply. */
export function replayCommands(
  { model, outcome }: Counterexample,
  k: number,
  { command, judging, folder }: AuditRun,
): string[] {
  if (command.length === 0) return [];
  const file = shellWord(
    folder === undefined
      ? caseFile(k, "model")
      : `${folder.replace(/\/$/, "")}/${caseFile(k, "model")}`,
  );
  const flags = Object.entries(verifyOptions(judging)).flatMap(([name, value]) =>
    value === undefined || name === "strict"
      ? []
      : `--${wordsOf(name).join("-")} ${shellWord(String(value))}`,
  );
  const reading = [
    "--numbers double",
    "--layout action-first",
    ...(model.average ? ["--average"] : []),
  ];
  const judge = ` | grep '^{' | exact-mdp verify ${file} - ${[...reading, ...flags].join(" ")}`;
  return [
    ...(folder === undefined ? [`echo '${JSON.stringify(model)}' > ${file}`] : []),
    `${command.map(shellWord).join(" ")} < ${file}${outcome === "fail" ? judge : ""}`,
  ];
}

/** Sending the suites' models to a solver, and keeping the score. */
import { JUDGED_PARTS } from "../claim/choose-parts.js";
import { range } from "../common/data.js";
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { counted, printable, quote } from "../common/text.js";
import { option, say } from "../common/wording.js";
import type { JudgedPart } from "../question/problem.js";
import type { AuditModel } from "./protocol.js";
import type { Trial } from "./trial.js";

/** How a solver fared on one suite. */
export interface SuiteResult {
  readonly name: string;
  /** The models that were sent. The five counts below add up to this. */
  models: number;
  passed: number;
  failed: number;
  crashed: number;
  timedOut: number;
  skipped: number;
}

/** A trial, with the name of the suite that its model came from. */
export interface SuiteTrial extends Trial {
  readonly suite: string;
}

/** How a solver fared on all the suites. */
export interface Score {
  readonly suites: SuiteResult[];
  /** The trials that went wrong. */
  readonly wrong: SuiteTrial[];
  /** The parts that were judged, and in how many claims. */
  readonly judged: Map<JudgedPart, number>;
  readonly notes: Note[];
  /** Why the solver skipped the first model that it did skip. */
  reason?: string;
}

const COUNTS = {
  pass: "passed",
  fail: "failed",
  crash: "crashed",
  timeout: "timedOut",
  skip: "skipped",
} as const;

/** Restarts and timeouts are slow, so a suite ends after this many, and so does the whole audit. */
const MOST_RESTARTS = 5;
const MOST_TIMEOUTS = { suite: 2, audit: 6 };
/** If no answer could be judged yet, the audit gives up after this many errors, or slow failures. */
const MOST_BEFORE_A_CLAIM = { errors: 60, slow: 3 };

/** The error for a run in which nothing was judged, which is a fault of the set-up and not a verdict. */
export function noClaim({ wrong, suites, reason }: Score): InputError {
  const [first] = wrong;
  const sent = counted(
    suites.reduce((total, { models }) => total + models, 0),
    "model",
  );
  if (!first) {
    return new InputError(
      say`the solver skipped all ${sent}, saying ${quote(reason)}. Choose models that it handles, with ${option("suite")} or with limits such as ${option("maxStates")}.`,
    );
  }
  const mend =
    first.waited && first.fatal
      ? ' For each line that it reads, it must print one such as {"values": [...], "policy": [...]}, and flush.'
      : `\nThat model was ${JSON.stringify(first.model).slice(0, 300)}`;
  const output = first.output
    ? `\nIts last output was:\n${first.output.split("\n").map(printable).join("\n")}`
    : "";
  return new InputError(
    `the solver never gave a claim that could be judged, in ${sent}. On the first model, ${printable(first.error ?? "").replace(/\.$/, "")}.${mend}${output}`,
  );
}

/** Takes the suites in turn, a model from each, so that every one is tried before any limit is met. */
export async function runSuites(
  plans: readonly { readonly name: string; readonly models: Iterator<AuditModel> }[],
  attempt: (model: AuditModel) => Promise<Trial>,
  onDone: (count: number) => void,
): Promise<Score> {
  const suites = plans.map(({ name }) => ({
    name,
    models: 0,
    passed: 0,
    failed: 0,
    crashed: 0,
    timedOut: 0,
    skipped: 0,
  }));
  const score: Score = { suites, wrong: [], judged: new Map(), notes: [] };
  const count = (test: (trial: SuiteTrial) => unknown): number => score.wrong.filter(test).length;
  const cut = new Set<string>();
  let done = 0;
  for (let open = range(plans.length); open.length > 0;) {
    const k = open.shift() as number;
    const next = plans[k].models.next();
    if (next.done) continue;
    const { name } = plans[k];
    const own = score.wrong.filter(({ suite }) => suite === name);
    if (
      own.filter(({ fatal }) => fatal).length >= MOST_RESTARTS ||
      own.filter(({ waited }) => waited).length >= MOST_TIMEOUTS.suite ||
      count(({ waited }) => waited) >= MOST_TIMEOUTS.audit
    ) {
      cut.add(name);
      continue;
    }
    const trial = await attempt(next.value);
    suites[k].models++;
    suites[k][COUNTS[trial.outcome]]++;
    if (trial.outcome === "skip") score.reason ??= trial.error;
    else if (trial.outcome !== "pass") score.wrong.push({ ...trial, suite: name });
    for (const part of JUDGED_PARTS)
      if (trial.verification?.[part]) score.judged.set(part, (score.judged.get(part) ?? 0) + 1);
    const unread = trial.verification?.notes.find(({ code }) => code === "ignored-fields");
    if (unread && score.notes.length === 0) score.notes.push(unread);
    onDone(++done);
    open.push(k);

    const isBroken =
      score.wrong.length >= MOST_BEFORE_A_CLAIM.errors ||
      count(({ fatal, waited }) => fatal || waited) >= MOST_BEFORE_A_CLAIM.slow;
    if (score.judged.size === 0 && isBroken) break;
  }
  if (cut.size > 0) {
    score.notes.push({
      code: "suites-cut-short",
      message: `After repeated timeouts or restarts, these suites were stopped before their end: ${[...cut].join(", ")}.`,
    });
  }
  return score;
}

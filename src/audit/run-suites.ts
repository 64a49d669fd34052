/** Sending the suites' models to a solver, and keeping the score. */
import { JUDGED_PARTS, type JudgedPart } from "../claim/choose-parts.js";
import { range } from "../common/data.js";
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { printable, quote } from "../common/text.js";
import type { AuditModel } from "./protocol.js";
import type { Trial } from "./trial.js";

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

export interface SuiteTrial extends Trial {
  readonly suite: string;
}

export interface Score {
  readonly suites: SuiteResult[];
  /** The trials that went wrong. */
  readonly wrong: SuiteTrial[];
  /** The parts that were judged, and in how many claims. */
  readonly judged: Map<JudgedPart, number>;
  readonly notes: Note[];
}

const COUNTS = {
  pass: "passed",
  fail: "failed",
  crash: "crashed",
  timeout: "timedOut",
  skip: "skipped",
} as const;

/** A suite ends after so many restarts, and the audit after so many timeouts, since each takes long. */
const MOST_RESTARTS = 5;
const MOST_TIMEOUTS = { suite: 2, audit: 6 };
/** With this many failures to answer, or timeouts, and no claim yet, none is coming. */
const HOPELESS = { crashes: 60, restarts: 12, timeouts: 3 };

function noClaim({ wrong, suites }: Score, reason?: string): InputError {
  const [first] = wrong;
  if (!first) {
    return new InputError(
      `the solver skipped all ${suites.reduce((total, { models }) => total + models, 0)} models, saying ${quote(reason)}. Choose suites that it covers, with --suite.`,
    );
  }
  const output = first.output
    ? `\nIts last output was:\n${first.output.split("\n").map(printable).join("\n")}`
    : "";
  return new InputError(
    `the solver never gave a claim that could be judged. On the first model, ${printable(first.error ?? "").replace(/\.$/, "")}. ` +
      `For each line that it reads, it must print one such as {"values": [...], "policy": [...]}, and flush.${output}`,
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
  const count = (test: (trial: SuiteTrial) => boolean): number => score.wrong.filter(test).length;
  const cut = new Set<string>();
  let [done, reason]: [number, string?] = [0];
  for (let open = range(plans.length); open.length > 0;) {
    const k = open.shift() as number;
    const next = plans[k].models.next();
    if (next.done) continue;
    const { name } = plans[k];
    const restarts = count((trial) => trial.suite === name && trial.fatal === true);
    const timeouts = count(({ outcome }) => outcome === "timeout");
    if (
      restarts >= MOST_RESTARTS ||
      suites[k].timedOut >= MOST_TIMEOUTS.suite ||
      timeouts >= MOST_TIMEOUTS.audit
    ) {
      cut.add(name);
      continue;
    }
    const trial = await attempt(next.value);
    suites[k].models++;
    suites[k][COUNTS[trial.outcome]]++;
    if (trial.outcome === "skip") reason ??= trial.error;
    else if (trial.outcome !== "pass") score.wrong.push({ ...trial, suite: name });
    for (const part of JUDGED_PARTS)
      if (trial.verification?.[part]) score.judged.set(part, (score.judged.get(part) ?? 0) + 1);
    const ignored = trial.verification?.notes.find(({ code }) => code === "ignored-fields");
    if (ignored && score.notes.length === 0) score.notes.push(ignored);
    onDone(++done);
    open.push(k);

    const hopeless =
      score.wrong.length >= HOPELESS.crashes ||
      count(({ fatal }) => fatal === true) >= HOPELESS.restarts ||
      count(({ outcome }) => outcome === "timeout") >= HOPELESS.timeouts;
    if (score.judged.size === 0 && hopeless) break;
  }
  if (score.judged.size === 0) throw noClaim(score, reason);
  if (cut.size > 0) {
    score.notes.push({
      code: "suites-cut-short",
      message: `After repeated timeouts or restarts, the rest of these suites was not run: ${[...cut].join(", ")}.`,
    });
  }
  return score;
}

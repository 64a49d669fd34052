/** The verdict on another program's trace: exactly, or with a tolerance as a run in floating point. */
import type Fraction from "fraction.js";
import type { List } from "../common/data.js";
import { InputError, tried } from "../common/errors.js";
import { ignored, type Note } from "../common/notes.js";
import { counted, quoteSome } from "../common/text.js";
import { option, say } from "../common/wording.js";
import type { WorkOptions } from "../common/work.js";
import { fraction } from "../exact/fraction.js";
import { decimalText } from "../exact/print.js";
import { max, ratio, type Ratio } from "../exact/ratio.js";
import type { Model } from "../model/model.js";
import { LemmaViolation, type CheckName } from "../paper/lemmas/assertion.js";
import type { Tolerance } from "../question/question.js";
import { arithmeticOf } from "./arithmetic.js";
import { checkExactTrace } from "./check-lemmas.js";
import { byLabel, otherReadings } from "./conventions.js";
import type { RunFault } from "./judge-step.js";
import { JUDGED_FIELDS, readRun, type WrittenRun } from "./read-run.js";
import { replay, type Replay, type RunHistory } from "./replay.js";

/** A trace's steps, and the values that it ends on if it gives them. */
export interface StoredTrace {
  readonly steps: List;
  readonly values?: unknown;
}

/** What was found in a trace. With a tolerance, a failure has the fields that say where. */
export interface TraceFindings extends Partial<RunFault> {
  readonly verdict: "pass" | "fail";
  readonly message: string;
  /** On a failure without a tolerance: the check that the step fails. */
  readonly lemma?: CheckName;
  /** On a pass with a tolerance: the number of steps. */
  readonly iterations?: number;
  /** On a pass with a tolerance: the greatest error of any number. */
  readonly drift?: Fraction;
  /**
   * On a pass with a tolerance: the least gap between a step's best ratio and the next that differs,
   * which the run's epsilon had to resolve. It is null if no step had two different ratios.
   */
  readonly margin?: Fraction | null;
  readonly notes: readonly Note[];
  /** With a tolerance: what the page draws. It is no part of the JSON. */
  readonly history?: RunHistory;
}

/** A replay, with the advice that is due if the run follows another convention than ours. */
interface Judged extends Replay {
  readonly misread?: string;
}

/** The steps that are right before the first fault. */
function rightSteps({ fault }: Replay): number {
  return fault ? fault.step - 1 : Infinity;
}

/** One step can come right by chance under another convention, so it must put two more right. */
const CONVINCING_STEPS = 2;

function judgeRun(
  model: Model,
  run: WrittenRun,
  tolerance: Tolerance,
  options: WorkOptions,
): Judged {
  const chosen = arithmeticOf(model);
  const ours = replay(chosen, run, byLabel(model), tolerance, options);
  if (!ours.fault) return ours;
  for (const { run: other, pairOf, differences } of otherReadings(model, run)) {
    const right = rightSteps(replay(chosen, other, pairOf, tolerance, options));
    if (right < rightSteps(ours) + CONVINCING_STEPS) continue;
    const found = differences.map((each) => each.found).join(" and ");
    const extent = right === Infinity ? "it follows" : `its first ${right} steps follow`;
    const mends = differences.map(({ mend }) => mend).join(" ");
    return { ...ours, misread: `${found}. Read that way, ${extent} the algorithm. ${mends}` };
  }
  return ours;
}

function passMessage({ steps, values, fields }: WrittenRun, { drift, margin }: Replay): string {
  const judged = [
    ...JUDGED_FIELDS.filter((name) => fields.has(name)),
    ...(values ? ["values"] : []),
  ];
  const hasNumbers = judged.some((name) => ["v", "direction", "theta", "values"].includes(name));
  return [
    `The run follows the algorithm for ${steps.length === 1 ? "its 1 step" : `all ${counted(steps.length, "step")}`}, in ${judged.length === 1 ? "the field" : "the fields"} ${judged.join(", ")}.`,
    hasNumbers &&
      (drift.num === 0n
        ? "Its numbers are exact."
        : `Its numbers are off by at most ${decimalText(drift, 2, "up")}.`),
    margin &&
      `The closest two ratios that it had to tell apart differ by ${decimalText(margin.gap, 2)}, at step ${margin.step}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** Replays a run along its own choices. Its decisions are judged exactly, and its numbers within the tolerance. */
export function judgeFloatTrace(
  model: Model,
  { steps, values }: StoredTrace,
  tolerance: Tolerance,
  options: WorkOptions,
): TraceFindings {
  const run = readRun(model, steps, values);
  const judged = judgeRun(model, run, tolerance, options);
  const { fault, drift, margin, misread, history } = judged;
  if (misread) throw new InputError(`the trace ${misread}`);
  const known: readonly string[] = [...JUDGED_FIELDS, "iteration"];
  const others = [...run.fields].filter((name) => !known.includes(name));
  const notes =
    others.length === 0
      ? []
      : [ignored(`Did not judge these fields of the steps: ${quoteSome(others)}.`)];
  if (fault) return { verdict: "fail", ...fault, notes, history };
  return {
    verdict: "pass",
    message: passMessage(run, judged),
    iterations: steps.length,
    drift: fraction(drift),
    margin: margin ? fraction(margin.gap) : null,
    notes,
    history,
  };
}

/** As much error as rounding in doubles may leave. It only decides what is advised. */
const ROUNDING: Tolerance = { absolute: ratio(1n, 10n ** 6n), relative: ratio(1n, 10n ** 9n) };

/** A tolerance under which the replay gets as far as it did. */
function toleranceFor(drift: Ratio): string {
  return Number(decimalText(max(drift, ROUNDING.absolute), 1, "up")).toExponential();
}

/** What to add to a violation at this step, if the trace is right but for its convention or its rounding. */
function adviceOn(step: number, loose: Judged): string {
  if (loose.misread) return ` The trace ${loose.misread}`;
  if (rightSteps(loose) < step || loose.drift.num === 0n) return "";
  return (
    ` Up to this step its numbers are off by at most ${decimalText(loose.drift, 2, "up")}, as rounding would leave them.` +
    ` To judge a run in floating point, give a tolerance: --tolerance ${toleranceFor(loose.drift)}.`
  );
}

/** The exact check needs all of these. */
const EXACT_FIELDS = ["v", "J", "H", "direction", "theta", "minimizers"];

/** A trace that lacks a field for the exact check, but can be replayed, is told so. */
function withAdvice(error: InputError, run: WrittenRun | InputError): InputError {
  if (run instanceof InputError || EXACT_FIELDS.every((name) => run.fields.has(name))) return error;
  return new InputError(
    say`${error.wording} To judge a run in floating point, or one that gives only some fields, pass ${option("tolerance", 0.000001)}.`,
  );
}

/** Checks the invariants and the lemmas on the trace's own numbers. */
export function judgeExactTrace(
  model: Model,
  trace: StoredTrace,
  options: WorkOptions,
): TraceFindings {
  try {
    checkExactTrace(model, trace.steps, trace.values, options);
  } catch (error) {
    if (!(error instanceof LemmaViolation || error instanceof InputError)) throw error;
    const run = tried(() => readRun(model, trace.steps, trace.values));
    if (error instanceof InputError) throw withAdvice(error, run);
    const { message, iteration: step, lemma } = error;
    const advice =
      run instanceof InputError ? "" : adviceOn(step, judgeRun(model, run, ROUNDING, options));
    return { verdict: "fail", message: `${message}.${advice}`, step, lemma, notes: [] };
  }
  const message = "Every step keeps the invariants, and each of Lemmas 1 to 6 wherever it applies.";
  return { verdict: "pass", message, notes: [] };
}

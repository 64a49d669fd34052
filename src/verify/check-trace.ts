/** `check` on a trace, for the library. */
import { asFields, isList, isRecord, type Fields } from "../common/data.js";
import { requireOptions, type WorkOptions } from "../common/work.js";
import type { Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { serializable } from "../paper-api/present.js";
import type { Label } from "../model/labels.js";
import type { ToleranceOptions } from "../question/tolerance.js";
import { checkResult, type CheckedResult } from "./check-result.js";

/** A `Pair`. It is not a tuple here, since TypeScript takes `[state, action]` for a plain array. */
type ClaimedPair = readonly (Label | null)[];

/** A step of another program's run, in costs. With a tolerance, only `entering` is needed. */
export interface RunStep {
  readonly entering: ClaimedPair;
  readonly v?: ArrayLike<Numeric>;
  readonly J?: readonly ClaimedPair[];
  readonly H?: readonly ClaimedPair[];
  readonly direction?: ArrayLike<Numeric>;
  readonly theta?: Numeric;
  readonly minimizers?: readonly ClaimedPair[];
  readonly leaving?: ClaimedPair | null;
}

/** The steps of a run, bare or with the values that it ends on, which have the model's own sign. */
export type ClaimedTrace =
  Iterable<RunStep> | { readonly steps: readonly RunStep[]; readonly values?: ArrayLike<Numeric> };

/** The options of `checkTrace`. With neither tolerance, the trace's own numbers must be exact. */
export interface CheckTraceOptions extends ToleranceOptions, Pick<WorkOptions, "onProgress"> {}

/** The verdict on a trace, which is the JSON of `check`. */
export type TraceCheck = Omit<CheckedResult, "piece" | "history">;

function traceFields(trace: unknown): Fields {
  const isBare =
    isList(trace) || (isRecord(trace) && Symbol.iterator in trace && !(trace instanceof Map));
  if (isBare) return new Map([["steps", Array.from(trace as Iterable<unknown>)]]);
  return new Map([["steps", undefined], ...asFields(trace, "steps, or a list of steps")]);
}

/**
 * Whether a run of the primal-dual algorithm by any program is right. With a tolerance it may be in
 * floating point: its decisions are judged exactly, and its numbers within the tolerance.
 */
export function checkTrace(
  mdp: Mdp,
  trace: ClaimedTrace,
  options: CheckTraceOptions = {},
): TraceCheck {
  requireOptions(options, ["tolerance", "relativeTolerance", "onProgress"]);
  const check = { ...checkResult(mdp, traceFields(trace), options) };
  delete check.history;
  return serializable(check);
}

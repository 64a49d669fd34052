import { asFields } from "./data.js";
import { InputError, LimitError } from "./errors.js";
import { quote } from "./text.js";
import { option, say } from "./wording.js";

/** What `onProgress` is told. */
export interface Progress {
  /** What is being done, in words. */
  readonly phase: string;
  readonly done: number;
  /** The most that `done` can reach in this phase, which may end sooner. */
  readonly total: number;
}

/** The options of every long call. */
export interface WorkOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Throws a LimitError rather than start one iteration more. There is no limit by default. */
  readonly maxIterations?: number;
}

/** The keys of `WorkOptions`. */
export const WORK_OPTIONS = ["onProgress", "maxIterations"];

/** Refuses options that would otherwise be dropped in silence. */
export function requireOptions(options: unknown, names: readonly string[]): void {
  const fields = asFields(options, `the options ${names.join(", ")}`);
  const unknown = [...fields.keys()].find((key) => !names.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`there is no option ${quote(unknown)}. Use ${names.join(", ")}.`);
  }
  const [onProgress, limit] = WORK_OPTIONS.map((name) => fields.get(name));
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new InputError(`onProgress is ${quote(onProgress)}. Give a function.`);
  }
  if (limit !== undefined && !(typeof limit === "number" && limit >= 0)) {
    throw new InputError(`maxIterations is ${quote(limit)}. Give a count of 0 or more.`);
  }
}

/** The options with these names, from among others such as a command's flags. */
export function onlyOptions<T extends object>(options: T, names: readonly string[]): T {
  return Object.fromEntries(Object.entries(options).filter(([key]) => names.includes(key))) as T;
}

/** Call before starting an iteration, counted from 1. */
export function allowIteration(iteration: number, { maxIterations }: WorkOptions): void {
  if (maxIterations === undefined || iteration <= maxIterations) return;
  throw new LimitError(
    say`no answer within the limit of ${maxIterations} iterations. Raise ${option("maxIterations")}.`,
  );
}

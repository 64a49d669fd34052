import { InputError, LimitError } from "./errors.js";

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

/** Call before starting an iteration, counted from 1. */
export function allowIteration(iteration: number, { maxIterations }: WorkOptions): void {
  if (maxIterations === undefined) return;
  if (!(maxIterations >= 0)) {
    throw new InputError(`maxIterations is ${maxIterations}. Give a count of 0 or more.`);
  }
  if (iteration <= maxIterations) return;
  throw new LimitError(
    `no answer within the limit of ${maxIterations} iterations. ` +
      "Raise --max-iterations (maxIterations in the library).",
  );
}

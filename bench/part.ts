/** A part of the benchmark is a table. Its rows are data, so that each can run alone, or beside another commit. */
import { printHeadings, printRow, sideBySide, type Job, type Measurement } from "./process.js";

/** Our own job, with what it is measured against. */
export interface Trial extends Job {
  /** A function, if they take long to prepare: a comparison with another commit does not run them. */
  readonly yardsticks?: readonly Job[] | (() => readonly Job[]);
  /** The row's cells after its name. It throws if an answer is wrong. */
  cells(ours: Measurement, ...yardsticks: readonly Measurement[]): readonly string[];
}

export interface Row {
  readonly name: string;
  /**
   * Writes the inputs, or gives nothing if a program is missing. Under `quick`, a row that takes over
   * two seconds or so uses a smaller model.
   */
  prepare(quick: boolean): Trial | undefined;
}

export interface Part {
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
}

/** Prints a part's table. */
export function measure({ headings, rows }: Part, quick: boolean): void {
  printHeadings(...headings);
  for (const { name, prepare } of rows) {
    const trial = prepare(quick);
    if (!trial) continue;
    const { yardsticks = [] } = trial;
    const others = typeof yardsticks === "function" ? yardsticks() : yardsticks;
    const [ours, ...theirs] = sideBySide([trial, ...others]);
    printRow(name, ...trial.cells(ours, ...theirs));
  }
}

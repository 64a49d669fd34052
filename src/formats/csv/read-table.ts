/** What each layout of a table gives, from which the model is then made in one way. */
import type { ModelBuilder, Payoff } from "../../model/build/builder.js";
import type { Runs } from "../runs.js";
import type { ModelRole } from "./model-header.js";

/** A table whose outcomes are in a builder, with its pairs still to be closed. */
export interface ReadTable {
  readonly builder: ModelBuilder;
  readonly runs: Runs;
  /** The role of the column of payoffs, if there is one. */
  readonly paidAs?: ModelRole;
  /** The payoff of each run, where payoffs are by pair. */
  readonly payoffs?: readonly Payoff[];
  readonly discount?: string;
  /** The headings of the columns that were not read. */
  readonly unused: readonly string[];
}

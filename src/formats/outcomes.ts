/** From outcomes in the order of a file to the pairs of a model. Every table and nested object ends here. */
import { InputError } from "../common/errors.js";
import { say } from "../common/wording.js";
import type { ModelBuilder, Payoff } from "../model/build/builder.js";
import { gather, IndexColumn, sortedBy } from "../model/column.js";
import { MatrixSums } from "./matrix-sums.js";
import { findMisspellings } from "./misspelt.js";
import { Runs } from "./runs.js";

/** The one action of a Markov chain. */
export const CHAIN_ACTION = 0;

/** Whether the runs of each state are together, and no two of them have one action. */
function isGrouped({ states, actions }: ModelBuilder, runs: Runs): boolean {
  const seen = new Uint8Array(states.size);
  const lastState = new Int32Array(actions.size).fill(-1);
  const state = runs.state.values;
  const action = runs.action.values;
  for (let run = 0; run < runs.count; run++) {
    const isNewState = run === 0 || state[run] !== state[run - 1];
    if ((isNewState && seen[state[run]]) || lastState[action[run]] === state[run]) return false;
    seen[state[run]] = 1;
    lastState[action[run]] = state[run];
  }
  return true;
}

/** One run for each pair. If a pair's outcomes are scattered, the builder's are put in order. */
function grouped(builder: ModelBuilder, runs: Runs): Runs {
  if (isGrouped(builder, runs)) return runs;
  const { written, states, actions } = builder;
  const byAction = sortedBy(runs.action.view(), actions.size);
  const joined = new Runs();
  const order = new IndexColumn();
  order.reserve(written.next.length);
  for (const run of sortedBy(runs.state.view(), states.size, byAction)) {
    for (let k = runs.from(run); k < runs.end.values[run]; k++) order.push(k);
    joined.extend(runs.state.values[run], runs.action.values[run], order.length);
  }
  if (joined.count === runs.count) return runs;
  written.next.values = gather(written.next.values, order.view());
  written.probability.reorder(order.view());
  if (written.outcomePayoff.length > 0) written.outcomePayoff.reorder(order.view());
  return joined;
}

/** The sums of the matrix that a chain's outcomes make. It refuses one that is no matrix of transitions. */
export function checkedSums({ states, written }: ModelBuilder, runs: Runs): MatrixSums {
  const sums = new MatrixSums(states.size);
  const next = written.next.values;
  const { floats } = written.probability;
  for (let run = 0, k = 0; run < runs.count; run++) {
    const state = runs.state.values[run];
    for (const end = runs.end.values[run]; k < end; k++) sums.add(state, next[k], floats[k]);
  }
  sums.refuseGenerator();
  sums.refuseTransposed();
  return sums;
}

/** Closes every pair. `payoffs` has one for each run, where no pair has two runs. */
export function closePairs(builder: ModelBuilder, given: Runs, payoffs?: readonly Payoff[]): void {
  const misspelt = findMisspellings(builder, given);
  const runs = grouped(builder, given);
  builder.written.reserve(runs.count, 0, false);
  for (let run = 0; run < runs.count; run++) {
    if (run % 16_384 === 0) builder.progress(run, runs.count, "checking the rows");
    const state = runs.state.values[run];
    const action = runs.action.values[run];
    try {
      builder.close(state, action, payoffs?.[run], runs.end.values[run]);
    } catch (error) {
      // A misspelt label takes an outcome from its pair, whose probabilities then fall short.
      const misspelling = misspelt.find(({ kind, ids }) => ids.includes({ state, action }[kind]));
      if (!misspelling || !(error instanceof InputError)) throw error;
      throw new InputError(say`${error.wording} ${misspelling.message}`);
    }
  }
  const suspect = misspelt.find(({ isSuspect }) => isSuspect);
  if (suspect) builder.note({ code: "possible-misspelling", message: suspect.message });
}

/** A whole run of the primal-dual algorithm, or as much of it as a report shows. */
import type Fraction from "fraction.js";
import { watchMemory } from "../common/memory.js";
import type { Mdp } from "../model/mdp.js";
import { primalDual, type PrimalDualOptions, type Step } from "./primal-dual.js";
import { countOutcomes, noOutcomes, type LemmaCounts } from "../paper/3.3-step.js";

/** A run of the algorithm, with its counts and its optimal values. */
export interface Trace {
  /** The steps that were kept, in order. The first and the last are always among them. */
  readonly steps: readonly Step[];
  readonly iterations: number;
  /** The steps where more than one pair attains θ. */
  readonly ties: number;
  readonly lemmas: LemmaCounts;
  readonly values: readonly Fraction[];
}

/** A summary keeps this many steps at each end, and one to two times the next number evenly between. */
const AT_EACH_END = 60;
const BETWEEN = 150;

/** Runs the algorithm to its end. A long run can keep a summary of its steps, to save memory. */
export function traceOf(
  mdp: Mdp,
  options: PrimalDualOptions = {},
  keep: "all" | "summary" = "all",
): Trace {
  const run = primalDual(mdp, options);
  const lemmas = noOutcomes();
  let steps: Step[] = [];
  let iterations = 0;
  let ties = 0;
  let stride = 1;
  const isKept = ({ iteration }: Step): boolean =>
    iteration <= AT_EACH_END || iteration > iterations - AT_EACH_END || iteration % stride === 0;
  let result = run.next();
  for (; !result.done; result = run.next()) {
    countOutcomes(lemmas, result.value);
    if (result.value.minimizers.length > 1) ties++;
    iterations++;
    steps.push(result.value);
    watchMemory(2000 + 1000 * mdp.states.length);
    if (keep === "all" || iterations % AT_EACH_END !== 0) continue;
    if (iterations / stride > 2 * BETWEEN) stride *= 2;
    steps = steps.filter(isKept);
  }
  return { steps, iterations, ties, lemmas, values: result.value };
}

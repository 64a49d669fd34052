/** The occupancy that `solve` and `evaluate` add on request. */
import type Fraction from "fraction.js";
import { requireFlags } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import type { WorkOptions } from "../common/work.js";
import { occupancyOf } from "../criteria/index.js";
import type { Ratio } from "../exact/ratio.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import { underPolicy } from "../question/under-policy.js";
import type { Reduce } from "./value.js";

/** The option that asks for it. */
export interface OccupancyOptions {
  /** Adds each state's expected discounted visits, or under the average its long-run share of time. */
  readonly occupancy?: boolean;
}

/** Whether it is asked for. A criterion that has none is refused here, before any work is done. */
export function wantsOccupancy(problem: Problem, options: OccupancyOptions): boolean {
  requireFlags(options, ["occupancy"]);
  return options.occupancy === true && Boolean(occupancyOf(problem));
}

/** The proved occupancy of a policy that is worth `values`. */
export function occupancyUnder(
  problem: Problem,
  policy: ExactPolicy,
  values: readonly Ratio[],
  options: WorkOptions,
  reduce: Reduce,
): { occupancy: Fraction[]; notes: Note[] } {
  const chain = { ...problem, table: underPolicy(problem.table, policy) };
  const { occupancy, notes } = occupancyOf(problem).exactly(chain, options, values);
  return { occupancy: reduce(occupancy), notes };
}

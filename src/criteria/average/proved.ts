/** The gain and the bias as the certificate has them, so that nothing rests on the solver's word. */
import type { SolutionCheck } from "../../certificate/check-solution.js";
import { proveGainAndBias } from "../../certificate/gain-and-bias.js";
import { lend } from "../../certificate/gate.js";
import type { WorkOptions } from "../../common/work.js";
import { compare, ZERO } from "../../exact/ratio.js";
import type { Table } from "../../model/table.js";
import type { Problem } from "../../question/problem.js";
import { underPolicy } from "../../question/under-policy.js";
import { compareSolutionAndPolicy } from "../compare-solution.js";
import type { Optimum, StoredSolution } from "../criterion.js";
import { solveGainAndBias, type Undiscounted } from "./gain-and-bias.js";

/** The optimal gain and bias of a table whose discount is 1. */
export function provedGainAndBias(table: Table, options: WorkOptions): Undiscounted {
  const solved = solveGainAndBias(lend(table), options);
  return { ...solved, ...proveGainAndBias(table, solved) };
}

/** Checks a stored solution against the optimum. Its policy must have the optimal gain and bias too. */
export function checkAgainst(
  optimum: Optimum,
  { model, table }: Problem,
  solution: StoredSolution,
  options: WorkOptions,
): SolutionCheck {
  const { gain, values } = optimum;
  return compareSolutionAndPolicy(model, solution, optimum, (policy) => {
    const own = provedGainAndBias(underPolicy(table, policy), options);
    return (i) =>
      compare(own.gain[i], gain?.[i] ?? ZERO) !== 0 || compare(own.bias[i], values[i]) !== 0;
  });
}

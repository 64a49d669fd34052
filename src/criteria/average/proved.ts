/** The gain and the bias as the certificate has them, so that nothing rests on the solver's word. */
import { proveGainAndBias } from "../../certificate/gain-and-bias.js";
import { lend } from "../../certificate/gate.js";
import type { ExactPolicy } from "../../claim/policy.js";
import { underPolicy } from "../../claim/under-policy.js";
import type { WorkOptions } from "../../common/work.js";
import { compare, ZERO } from "../../exact/ratio.js";
import type { Table } from "../../model/table.js";
import type { Optimum } from "../criterion.js";
import { solveGainAndBias, type Undiscounted } from "./gain-and-bias.js";

/** The optimal gain and bias of a table whose discount is 1. */
export function provedGainAndBias(table: Table, options: WorkOptions): Undiscounted {
  const solved = solveGainAndBias(lend(table), options);
  return { ...solved, ...proveGainAndBias(table, solved) };
}

/** For a policy, the states where its own gain or bias is not the optimum's. */
export function shortfallFrom(
  table: Table,
  { gain, values }: Optimum,
  options: WorkOptions,
): (policy: ExactPolicy) => (state: number) => boolean {
  return (policy) => {
    const own = provedGainAndBias(underPolicy(table, policy), options);
    return (i) =>
      compare(own.gain[i], gain?.[i] ?? ZERO) !== 0 || compare(own.bias[i], values[i]) !== 0;
  };
}

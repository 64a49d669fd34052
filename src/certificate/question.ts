/** A claim in costs and exact numbers, with the model and tolerance to judge it by. */
import type { Claimed } from "../claim/numbers.js";
import type { ExactPolicy } from "../claim/policy.js";
import type { Ratio } from "../exact/ratio.js";
import type { Table } from "../model/table.js";

export interface Tolerance {
  readonly absolute: Ratio;
  readonly relative: Ratio;
}

export interface Question {
  readonly table: Table;
  readonly tolerance: Tolerance;
  readonly values?: Claimed;
  readonly q?: Claimed;
  readonly policy?: ExactPolicy;
  /** Whether the policy was not claimed, but is the greedy one of q. */
  readonly greedy?: boolean;
}

/** What the solver of each criterion hands back, in costs. */
import type { Note } from "../common/notes.js";
import type { Ratio } from "../exact/ratio.js";
import type { LemmaCounts } from "../paper/step.js";

export type SolveMethod = "primal-dual" | "accelerated";

export interface FoundStage {
  readonly values: readonly Ratio[];
  /** For each pair: 0 if it is tight. */
  readonly signs: Int8Array;
  /** For each state its pair, where the first tight one will not do. */
  readonly policy?: Int32Array;
}

export interface Found extends FoundStage {
  readonly gain?: readonly Ratio[];
  readonly stages?: readonly FoundStage[];
  readonly method: SolveMethod;
  readonly iterations: number;
  readonly lemmas?: LemmaCounts;
  readonly notes?: readonly Note[];
}

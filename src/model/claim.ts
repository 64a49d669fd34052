/** What a solver says about a model, before it is matched to the model's states and actions. */
import type { Note } from "../common/data.js";
import type { Numeric } from "../exact/read.js";
import type { Label } from "./labels.js";

/** One entry for each state: a list or typed array in state order, or keyed by the state's label. */
export type PerState<T> = ArrayLike<T> | ReadonlyMap<Label, T> | Readonly<Record<string, T>>;

/** One number for each action: a list in action order, or keyed by the action's label. */
export type PerAction = PerState<Numeric | null>;

/** For each state: an action's label or position, or a probability for each action. */
export type Policy = PerState<Label | bigint | null | PerAction>;

export interface Claim {
  readonly values?: PerState<Numeric>;
  readonly policy?: Policy;
  /** Action values, as [state][action]. */
  readonly q?: PerState<PerAction>;
  /** If given, the states that the lists follow, in place of the model's order. */
  readonly states?: ArrayLike<Label>;
  /** What was assumed while reading the claim from a file. */
  readonly notes?: readonly Note[];
}

/** The names that solvers give to each part of a claim. */
export const CLAIM_NAMES = {
  values: ["values", "V", "v"],
  policy: ["policy", "sigma", "pi"],
  q: ["q", "Q"],
} as const;

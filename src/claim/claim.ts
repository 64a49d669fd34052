/** What a solver says about a model, as a caller or a file gives it. */
import type { Note } from "../common/notes.js";
import type { Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";
import type { Part } from "./names.js";
import type { Labelling } from "./table.js";

/** One entry for each state: a list or typed array in state order, or keyed by the state's label. */
export type PerState<T> = ArrayLike<T> | ReadonlyMap<Label, T> | Readonly<Record<string, T>>;

/** One number for each action: a list in action order, or keyed by the action's label. */
export type PerAction = PerState<Numeric | null>;

/** For each state: an action's label or position, or a probability for each action. */
export type Policy = PerState<Label | bigint | null | PerAction>;

/** The same for one state, or a set of actions that are equally good there. */
type Decision = Label | bigint | null | PerAction | ReadonlySet<Label>;

/** A policy as only a program can give it: with sets, or as a function of the state. */
export type ProgramPolicy = PerState<Decision> | { decide(state: Label): Decision }["decide"];

/** A field that named no part. Its shape tells whether it could be one. */
export interface Unread {
  readonly name: string;
  /** Left out if the field cannot be decoded. */
  readonly shape?: readonly number[];
  /** Its entries, if it has as good a name for the policy as the field that was taken. */
  readonly policy?: unknown;
}

/** A solver's answer. Any one part is enough. */
export interface Claim {
  readonly values?: PerState<Numeric>;
  readonly policy?: Policy;
  /** Action values, as [state][action]. */
  readonly q?: PerState<PerAction>;
  /** Under the average criterion: one number, or one for each state. */
  readonly gain?: Numeric | PerState<Numeric>;
  /** The expected visits: a number for each state, a table by state and action, or one list over the pairs. */
  readonly occupancy?: PerState<Numeric> | PerState<PerAction>;
  /** Numbers without a name, whose meaning follows from the model's shape. `parseClaim` makes it. */
  readonly table?: unknown;
  /** The fields of a file that named no part. `parseClaim` makes it. */
  readonly unread?: readonly Unread[];
  /** If given, the states that the lists follow, in place of the model's order. */
  readonly states?: ArrayLike<Label>;
  /** If given, it must be the order of the model's own actions. */
  readonly actions?: ArrayLike<Label>;
  /** What was assumed while reading the claim from a file. */
  readonly notes?: readonly Note[];
}

/** A claim under a finite horizon, with a vector for each stage in either order of axes. */
export interface ClaimByStage extends Omit<Claim, "values" | "q"> {
  readonly values?: ArrayLike<PerState<Numeric>>;
  readonly q?: ArrayLike<PerState<PerAction>>;
}

/** A claim with such a policy. */
export interface ProgramClaim extends Omit<Claim, "policy"> {
  readonly policy: ProgramPolicy;
}

/** A claim while it is being read. Its parts may still be any data. */
export interface RawClaim
  extends
    Partial<Record<Part | "table" | "states" | "actions", unknown>>,
    Pick<Claim, "unread" | "notes"> {}

/** A part of a claim, with what its file says that lists and Maps cannot. */
export class Labelled {
  constructor(
    readonly data: unknown,
    readonly labelling: Labelling,
  ) {}
}

/** A Python defaultdict(float) or defaultdict(int), in which a key that is absent stands for 0. */
export class ZeroByDefault<T = unknown> extends Map<string, T> {}

/** A Map whose file says that its keys are states, as a column under the heading `state` does. */
export class KeyedByState<Key = string, T = unknown> extends Map<Key, T> {}

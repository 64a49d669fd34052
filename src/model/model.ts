/** A table with its labels, and the ways between labels and numbers. */
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { negate, type Ratio } from "../exact/ratio.js";
import type { NumberMode } from "../exact/read.js";
import { Labels, type Label } from "./labels.js";
import { NO_ACTION, type Table } from "./table.js";

/** Whether the payoffs are costs, to be made small, or rewards, to be made large. */
export type Objective = "minimize" | "maximize";

/** Where the action's index can stand in an array of transitions. */
export const LAYOUTS = ["action-first", "state-first", "action-last"] as const;

/** The order of the indices of an array of transitions. */
export type Layout = (typeof LAYOUTS)[number];

/** Some states: one of the model's labels, states by name with commas, or a list of states. */
export type StateSet = string | readonly Label[];

/** A question of reachability. A model that is meant for one needs no discount. */
export interface Goal {
  /** Asks for the probability of reaching these states. The model then needs no payoffs. */
  readonly reach?: StateSet;
  /** With `reach`: a path that passes through one of these states first does not count. */
  readonly avoid?: StateSet;
  /** Asks for the expected total payoff until one of these states is reached. */
  readonly until?: StateSet;
  /** With `until`: every step pays 1, which gives the expected number of steps. The model then needs no payoffs. */
  readonly steps?: boolean;
}

/** The same, with the horizon that was given with `reach`. */
export interface TimedGoal extends Goal {
  readonly horizon?: number;
}

/** A probability for each state that has one above 0. */
export type Distribution = ReadonlyMap<number, Ratio>;

/** A model as this package sees it. */
export interface Model {
  readonly table: Table;
  readonly states: readonly Label[];
  readonly actions: readonly Label[];
  /** For a model made from functions: the caller's own states and actions, in the order of their labels. */
  readonly given?: { readonly states: readonly unknown[]; readonly actions: readonly unknown[] };
  readonly objective: Objective;
  /** The objective, if the file stated one in so many words. Only then does it hold for `reach`. */
  readonly statedObjective?: Objective;
  /** How decimals were read. Claims about the model are read the same way. */
  readonly numbers: NumberMode;
  readonly notes: readonly Note[];
  /** The criterion that the model names, if it names one. */
  readonly horizon?: number;
  readonly average?: boolean;
  /** The question of reachability that the model was read for, with its states as they were given. */
  readonly goal?: TimedGoal;
  /** Whether payoffs were missing, or were passed over, so that no question about them can be asked. */
  readonly lacksPayoffs?: boolean;
  /** What each state costs once the horizon is reached. */
  readonly terminalCosts?: readonly Ratio[];
  /**
   * The model's own start: a probability for each state where the process can begin. It is read
   * only when it is asked for, so that a start that makes no sense refuses no other question.
   * Whatever reading it assumed or repaired is added to `notes`.
   */
  start?(notes?: Note[]): Distribution;
  /** The named sets of states, such as a model checker's "goal". They too are read on demand. */
  labels?(): ReadonlyMap<string, readonly number[]>;
  /**
   * A model checker may give several choices of one state the same name, and the state's actions are
   * then their positions. These are the names that the choices had, for each such state.
   */
  readonly choiceNames?: ReadonlyMap<number, readonly (Label | undefined)[]>;
  /** The table as each other layout that fits would have made it, if the layout was assumed. */
  readonly otherLayouts?: ReadonlyMap<Layout, () => Table>;
}

/** Turns a cost into the model's own sign, and back. */
export function signed({ objective }: Model, x: Ratio): Ratio {
  return objective === "minimize" ? x : negate(x);
}

/** The label of a pair's action, which is null in a terminal state. */
export function actionLabel({ table, actions }: Model, pair: number): Label | null {
  return table.action[pair] === NO_ACTION ? null : actions[table.action[pair]];
}

const indexes = new WeakMap<readonly Label[], Labels>();

/** The way from a label to its position, for a model's states or actions. */
export function indexOf(model: Model, kind: "state" | "action"): Labels {
  const labels = kind === "state" ? model.states : model.actions;
  if (!indexes.has(labels)) {
    const plain = labels.every((label, i) => label === i);
    indexes.set(labels, plain ? Labels.counted(kind, labels.length) : Labels.listed(kind, labels));
  }
  return indexes.get(labels) as Labels;
}

/** The pair of a state and an action's position in `model.actions`, if the state has it. */
export function findPair(table: Table, state: number, action: number): number | undefined {
  const likely = table.firstPair[state] + action;
  if (table.state[likely] === state && table.action[likely] === action) return likely;
  for (let pair = table.firstPair[state]; pair < table.firstPair[state + 1]; pair++) {
    if (table.action[pair] === action) return pair;
  }
  return undefined;
}

/** A pair as messages name it. */
export function describePair(model: Model, pair: number): string {
  const state = quote(model.states[model.table.state[pair]]);
  return `state ${state}, action ${quote(actionLabel(model, pair))}`;
}

import type Fraction from "fraction.js";
import type { Note } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { fraction } from "../exact/fraction.js";
import { negate, type Ratio } from "../exact/ratio.js";
import type { NumberMode } from "../exact/read.js";
import { Labels, type Label } from "./labels.js";
import type { Objective } from "./options.js";
import { NO_ACTION, type Table } from "./table.js";
import { choicesOf, denseArrays, nativeJson, sparseArrays } from "./views.js";
import type { Choice, DenseArrays, NativeJson, SparseArrays } from "./views.js";

/** A model as this package sees it. */
export interface Model {
  readonly table: Table;
  readonly states: readonly Label[];
  readonly actions: readonly Label[];
  readonly objective: Objective;
  /** How decimals were read. Claims about the model are read the same way. */
  readonly numbers: NumberMode;
  readonly notes: readonly Note[];
}

const models = new WeakMap<object, Model>();

/** A finite discounted Markov decision process, in exact numbers. It is immutable. */
export class Mdp {
  readonly states: readonly Label[];
  /** Every action that any state has. */
  readonly actions: readonly Label[];
  readonly discount: Fraction;
  readonly objective: Objective;
  /** Each thing assumed or changed while reading. */
  readonly notes: readonly Note[];

  constructor(model: Model) {
    this.states = Object.freeze(model.states);
    this.actions = Object.freeze(model.actions);
    this.discount = Object.freeze(fraction(model.table.discount));
    this.objective = model.objective;
    this.notes = Object.freeze(model.notes);
    this.notes.forEach((note) => Object.freeze(note));
    models.set(this, model);
    Object.freeze(this);
  }

  /** Each state-action pair in exact numbers, by state and then action. */
  choices(): Generator<Choice> {
    return choicesOf(modelOf(this));
  }

  /** Fresh nested arrays of the nearest doubles, for a solver under test. */
  toArrays(): DenseArrays {
    return denseArrays(modelOf(this));
  }

  /** Fresh typed arrays of the nearest doubles, for models too large for `toArrays`. */
  toSparseArrays(): SparseArrays {
    return sparseArrays(modelOf(this));
  }

  /** The native JSON form, which `createMdp` reads back exactly. */
  toJSON(): NativeJson {
    return nativeJson(modelOf(this));
  }

  /** Source code for this model, so that a printed counterexample can be pasted into a test. */
  toString(): string {
    const { choices, ...head } = this.toJSON();
    const lines = choices.map((choice) => `  ${JSON.stringify(choice)}`).join(",\n");
    return `createMdp(${JSON.stringify(head).slice(0, -1)},"choices":[\n${lines}]})`;
  }
}

export function modelOf(mdp: Mdp): Model {
  const model = models.get(mdp);
  if (model) return model;
  throw new InputError(`expected a model, found ${quote(mdp)}. Make one with createMdp.`);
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

import type Fraction from "fraction.js";
import { isRecord } from "../common/data.js";
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { fraction } from "../exact/fraction.js";
import type { Label } from "./labels.js";
import type { Model, Objective } from "./model.js";
import {
  choicesOf,
  comparable,
  denseArrays,
  nativeJson,
  sparseArrays,
  type Choice,
  type DenseArrays,
  type NativeJson,
  type SparseArrays,
} from "./views.js";

const models = new WeakMap<object, Model>();

const CONTENTS = Symbol.for("exact-mdp.contents");

/** A model from `exploreMdp` shows the caller's own values in place of labels, and has its own type. */
function shownAsGiven(model: Model): Model {
  return { ...model, ...model.given } as Model;
}

/** The key, which is not enumerable, under which the arrays of `toArrays` keep their model. */
const ORIGIN = Symbol("origin");

/** A finite Markov decision process, in exact numbers. It is immutable. */
export class Mdp {
  readonly states: readonly Label[];
  /** Every action that any state has. */
  readonly actions: readonly Label[];
  readonly discount: Fraction;
  readonly objective: Objective;
  /** The number of stages, if the model states one. */
  declare readonly horizon?: number;
  /** Each thing assumed or changed while reading. */
  readonly notes: readonly Note[];

  constructor(model: Model) {
    const { states, actions } = shownAsGiven(model);
    this.states = Object.freeze(states);
    this.actions = Object.freeze(actions);
    this.discount = Object.freeze(fraction(model.table.discount));
    this.objective = model.objective;
    this.notes = Object.freeze(model.notes);
    this.notes.forEach((note) => Object.freeze(note));
    if (model.horizon !== undefined) this.horizon = model.horizon;
    // Test runners compare own enumerable properties, so the numbers must be behind one.
    Object.defineProperty(this, CONTENTS, { enumerable: true, get: () => comparable(model) });
    models.set(this, model);
    Object.freeze(this);
  }

  /** Each state-action pair in exact numbers, by state and then action. */
  choices(): Generator<Choice> {
    return choicesOf(shownAsGiven(modelOf(this)));
  }

  /**
   * Fresh nested arrays of the nearest doubles, for a solver under test. While they are unchanged,
   * `createMdp` gives this model back from them, with its names and exact numbers.
   */
  toArrays(): DenseArrays {
    return Object.defineProperty(denseArrays(modelOf(this)), ORIGIN, { value: this });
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

/** What is inside a model. Anything that is no model is refused. */
export function modelOf(mdp: Mdp): Model {
  const model = models.get(mdp);
  if (model) return model;
  throw new InputError(`expected a model, found ${quote(mdp)}. Make one with createMdp.`);
}

/** The model whose `toArrays` gave this object, unless the object has been changed since. */
export function originOf(source: unknown): Mdp | undefined {
  const origin = isRecord(source) && ORIGIN in source ? (source[ORIGIN] as Mdp) : undefined;
  return origin && isSameData(source, origin.toArrays()) ? origin : undefined;
}

function isSameData(x: unknown, y: unknown): boolean {
  if (!(x instanceof Object && y instanceof Object)) return x === y;
  const items = Object.values(x);
  const others = Object.values(y);
  return items.length === others.length && items.every((item, k) => isSameData(item, others[k]));
}

/** The same model, with these parts added or replaced. */
export function amended(mdp: Mdp, parts: Partial<Model>): Mdp {
  return new Mdp({ ...modelOf(mdp), ...parts });
}

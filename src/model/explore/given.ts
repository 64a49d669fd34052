/**
 * An explored model has a label for each state and action, and all work is done in those labels.
 * This turns the user's own values into labels in the options, and back again in the results.
 */
import type Fraction from "fraction.js";
import { isList, isRecord } from "../../common/data.js";
import type { Note } from "../../common/notes.js";
import type { Label } from "../labels.js";
import type { Mdp } from "../mdp.js";
import { indexOf, type Model } from "../model.js";
import { valueName } from "./names.js";

/** The options that name states. */
const STATE_OPTIONS = ["from", "reach", "avoid", "until"] as const;

/** The fields of a result that hold states or actions, alone or in lists. */
const STATE_FIELDS = [
  "state",
  "states",
  "worstState",
  "residualState",
  "suboptimalStates",
  "unboundedStates",
] as const;
const ACTION_FIELDS = [
  "action",
  "actions",
  "policy",
  "optimalActions",
  "worstAction",
  "claimed",
  "optimal",
] as const;

/** Options in which states may be the user's own values. */
export type ByValue<Options, State> = {
  [Key in keyof Options]: Key extends (typeof STATE_OPTIONS)[number]
    ? Options[Key] | State | readonly State[]
    : Options[Key];
};

type Replaced<Field, Value, State, Action> = Field extends Label
  ? Value
  : Field extends readonly unknown[]
    ? { [Index in keyof Field]: Replaced<Field[Index], Value, State, Action> }
    : AsGiven<Field, State, Action>;

/** A result with the user's own values in place of labels. */
export type AsGiven<Result, State, Action> = Result extends Fraction | Note
  ? Result
  : {
      [Key in keyof Result]: Key extends (typeof STATE_FIELDS)[number]
        ? Replaced<Result[Key], State, State, Action>
        : Key extends (typeof ACTION_FIELDS)[number]
          ? Replaced<Result[Key], Action, State, Action>
          : AsGiven<Result[Key], State, Action>;
    };

/** What `exploreMdp` makes: a model that gives back its states and actions as they went in. */
export interface ExploredMdp<State, Action> extends Omit<Mdp, "states" | "actions" | "choices"> {
  readonly states: readonly State[];
  readonly actions: readonly Action[];
  choices(): Generator<{
    readonly state: State;
    readonly action: Action;
    readonly payoff: Fraction;
    readonly next: ReadonlyMap<State, Fraction>;
    readonly stop: Fraction;
  }>;
  /** Only a type has this, by which a call can tell an explored model from any other. */
  readonly [EXPLORED]: true;
}

declare const EXPLORED: unique symbol;

/** The labels of one state or of several. An array is several, unless only the whole is a state. */
export function stateLabels(given: unknown, isState: (label?: Label) => boolean): unknown {
  if (given === undefined || typeof given === "string") return given;
  const several = isList(given) ? Array.from(given, (each) => valueName(each) ?? each) : undefined;
  const whole = valueName(given);
  if (several && (several.every((each) => isState(each as Label)) || !isState(whole)))
    return several;
  return whole === undefined ? given : [whole];
}

/** The same options, with labels for states. */
export function optionsByLabel(options: object, isState: (label?: Label) => boolean): object {
  const named = Object.entries(options).map(([name, value]) => [
    name,
    STATE_OPTIONS.some((each) => each === name) ? stateLabels(value, isState) : value,
  ]);
  return Object.fromEntries(named);
}

type Kind = "state" | "action";

function kindOf(field: string): Kind | undefined {
  if (STATE_FIELDS.some((each) => each === field)) return "state";
  return ACTION_FIELDS.some((each) => each === field) ? "action" : undefined;
}

/** A result with the values that the model was given in place of its labels. */
export function asGiven(model: Model, result: unknown, kind?: Kind): unknown {
  if (Array.isArray(result)) return result.map((item) => asGiven(model, item, kind));
  if (isRecord(result) && Object.getPrototypeOf(result) === Object.prototype) {
    const fields = Object.entries(result);
    return Object.fromEntries(fields.map(([key, x]) => [key, asGiven(model, x, kindOf(key))]));
  }
  // An illegal action may be none of the model's.
  const id = kind && result !== null ? indexOf(model, kind).find(result) : undefined;
  return kind && id !== undefined ? (model.given ?? model)[`${kind}s`][id] : result;
}

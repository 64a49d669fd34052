/** Between the paper's numbered pairs and the labels that users know them by. */
import { isList } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quote, someOf } from "../common/text.js";
import { decimalText, isShortDecimal, ratioText } from "../exact/print.js";
import { compare, type Ratio } from "../exact/ratio.js";
import type { Label } from "../model/labels.js";
import { actionLabel, findPair, indexOf, type Model } from "../model/model.js";
import { NO_ACTION } from "../model/table.js";
import type { Names } from "../paper/3.0-program.js";

/** A state and an action. The one pair of a terminal state has the action null. */
export type Pair = readonly [state: Label, action: Label | null];

/** A pair's labels. */
export function labelsOf(model: Model, pair: number): Pair {
  return [model.states[model.table.state[pair]], actionLabel(model, pair)];
}

/** A value that must have the shape of a pair. `name` says what it is. */
export function asPair(name: string, value: unknown): Pair {
  if (isList(value) && value.length === 2) return [value[0], value[1]] as Pair;
  throw new InputError(`${name}: expected a pair [state, action], found ${quote(value)}.`);
}

/** The pair that has these labels, if the model has one. */
export function pairWith(model: Model, labels: Pair): number | undefined {
  const state = indexOf(model, "state").find(labels[0]);
  const action = labels[1] === null ? NO_ACTION : indexOf(model, "action").find(labels[1]);
  if (state === undefined || action === undefined) return undefined;
  return findPair(model.table, state, action);
}

/** As in (3, "fold"). */
export function quotePair([state, action]: Pair): string {
  return `(${quote(state)}, ${quote(action)})`;
}

/** The pair that a user's function picked, which must be one of those that it was offered. */
export function pickedFrom(
  model: Model,
  offered: readonly number[],
  name: string,
  picked: unknown,
): number {
  const labels = asPair(`the result of ${name}`, picked);
  const pair = pairWith(model, labels);
  if (pair !== undefined && offered.includes(pair)) return pair;
  const choices = someOf(offered, (each) => quotePair(labelsOf(model, each)), 6);
  throw new InputError(
    `${name} picked ${quotePair(labels)}. Return one of the pairs that it was given: ${choices}.`,
  );
}

/** Two longer fractions are harder to compare than their decimals. */
const LONGEST_FRACTION = 7;

/** A number for a message: exact if that is short, and otherwise to so many digits. */
export function amountText(x: Ratio, digits: number = 8): string {
  if (isShortDecimal(x, digits)) return decimalText(x, digits);
  const exact = ratioText(x);
  return exact.length <= LONGEST_FRACTION ? exact : `about ${decimalText(x, digits)}`;
}

/** Two numbers for a message, with digits enough to tell them apart. */
export function twoNumbers(x: Ratio, y: Ratio): [string, string] {
  const differ = compare(x, y) !== 0;
  let digits = 8;
  while (differ && decimalText(x, digits - 1) === decimalText(y, digits - 1)) digits += digits >> 1;
  return [amountText(x, digits), amountText(y, digits)];
}

/** A model's own labels, for an arithmetic whose numbers `toRatio` converts. */
export function namesInModel<N>(model: Model, toRatio: (x: N) => Ratio): Names<N> {
  return {
    state: (state) => `state ${quote(model.states[state])}`,
    pair: (pair) => `the pair ${quotePair(labelsOf(model, pair))}`,
    numbers: (x, y) => twoNumbers(toRatio(x), toRatio(y)),
  };
}

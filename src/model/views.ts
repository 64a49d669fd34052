/** The forms in which a model hands out its contents. */
import type Fraction from "fraction.js";
import { InputError, LimitError, tried } from "../common/errors.js";
import { ignored, type Note } from "../common/notes.js";
import { toFloat } from "../exact/float.js";
import { fraction } from "../exact/fraction.js";
import { sum } from "../exact/integer.js";
import { ratioText } from "../exact/print.js";
import { ratio, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import type { Label } from "./labels.js";
import { signed, type Model, type Objective } from "./model.js";
import { costOf, NO_ACTION, rowOf, type Row } from "./table.js";

/** A state and one of its actions, in exact numbers. */
export interface Choice {
  readonly state: Label;
  readonly action: Label;
  /** The expected cost or reward, as the model's objective has it. */
  readonly payoff: Fraction;
  readonly next: ReadonlyMap<Label, Fraction>;
  /** The probability that the process ends. */
  readonly stop: Fraction;
  /** Where the source names it: the part of `stop` that ends on arrival in each state. */
  readonly stopsIn?: ReadonlyMap<Label, Fraction>;
}

/** A model as nested arrays of doubles. */
export interface DenseArrays {
  discount: number;
  objective: Objective;
  /** [action][state][next]. A row sums to less than 1 where the process can stop. */
  P: number[][][];
  /** [state][action]: the worse infinity if unavailable, and 0 throughout a terminal state. */
  payoffs: number[][];
}

/** A model as typed arrays of doubles, which list only the transitions that can occur. */
export interface SparseArrays {
  discount: number;
  objective: Objective;
  /** State i has the pairs from firstPair[i] up to firstPair[i + 1]. */
  firstPair: Int32Array;
  /** For each pair: its place in `mdp.actions`, or −1 for the one pair of a terminal state. */
  action: Int32Array;
  payoff: Float64Array;
  /** Pair a has the entries of `next` and `probability` from firstEntry[a] up to the next. */
  firstEntry: Int32Array;
  next: Int32Array;
  probability: Float64Array;
}

/** A choice in the native JSON form, whose numbers are exact fractions as text. */
export interface NativeChoice {
  state: Label;
  action: Label;
  cost?: string;
  reward?: string;
  next: Record<string, string>;
  stop?: string;
  stopsIn?: Record<string, string>;
}

/** A model in the native JSON form. */
export interface NativeJson {
  version: 1;
  discount: string;
  horizon?: number;
  terminalValues?: string[];
  states: Label[];
  actions: Label[];
  /** The probability of starting in each state where the process can begin. */
  start?: Record<string, string>;
  /** The states that have each label. */
  labels?: Record<string, Label[]>;
  choices: NativeChoice[];
}

function payoffOf(model: Model, pair: number): Ratio {
  return signed(model, costOf(model.table, pair));
}

function probabilitiesOf({ next, weights, total }: Row): Map<number, Ratio> {
  return new Map(next.map((state, k) => [state, ratio(weights[k], total)]));
}

/** What `endless`, in which ending outcomes carry on, has more than `row` in each state. */
function endings(row: Row, endless: Row): Map<number, Ratio> {
  const carriesOn = probabilitiesOf(row);
  const ending = new Map<number, Ratio>();
  for (const [state, arrives] of probabilitiesOf(endless)) {
    const ends = subtract(arrives, carriesOn.get(state) ?? ZERO);
    if (ends.num !== 0n) ending.set(state, ends);
  }
  return ending;
}

/** Every choice, with its labels. A terminal state has none. */
export function* choicesOf(model: Model): Generator<Choice> {
  const { table, states, actions } = model;
  const endless = table.endless?.();
  const byLabel = (probabilities: Map<number, Ratio>): Map<Label, Fraction> =>
    new Map([...probabilities].sort(([i], [j]) => i - j).map(([i, p]) => [states[i], fraction(p)]));
  for (let pair = 0; pair < table.pairCount; pair++) {
    if (table.action[pair] === NO_ACTION) continue;
    const row = rowOf(table, pair);
    const stopsIn = endless && byLabel(endings(row, rowOf(endless, pair)));
    yield {
      state: states[table.state[pair]],
      action: actions[table.action[pair]],
      payoff: fraction(payoffOf(model, pair)),
      next: byLabel(probabilitiesOf(row)),
      stop: fraction({ num: row.total - sum(row.weights), den: row.total }),
      ...(stopsIn && stopsIn.size > 0 && { stopsIn }),
    };
  }
}

function asTexts(probabilities: ReadonlyMap<Label, Fraction>): Record<string, string> {
  return Object.fromEntries(Array.from(probabilities, ([label, p]) => [label, p.toFraction()]));
}

/** Every choice, in the native JSON form. */
export function* nativeChoices(model: Model): Generator<NativeChoice> {
  for (const { state, action, payoff, next, stop, stopsIn } of choicesOf(model)) {
    yield {
      state,
      action,
      [model.objective === "minimize" ? "cost" : "reward"]: payoff.toFraction(),
      next: asTexts(next),
      ...(stop.n !== 0n && { stop: stop.toFraction() }),
      ...(stopsIn && { stopsIn: asTexts(stopsIn) }),
    };
  }
}

/** The start and the labels. One that cannot be read is left out, with a note in `notes`. */
export function nativeStateSets(
  { states, start, labels }: Model,
  notes: Note[] = [],
): Pick<NativeJson, "start" | "labels"> {
  const written = <K, V, T>(
    what: string,
    read: (() => ReadonlyMap<K, V>) | undefined,
    entry: (key: K, value: V) => [Label, T],
  ): object | undefined => {
    const map = read && tried(read);
    if (!(map instanceof InputError))
      return map && { [what]: Object.fromEntries(Array.from(map, (each) => entry(...each))) };
    notes.push(ignored(`Left out the ${what}, which could not be read: ${map.message}`));
    return undefined;
  };
  const sets = written("labels", labels, (name, set) => [name, set.map((i) => states[i])]);
  const chances = start && (() => start(notes));
  return { ...written("start", chances, (i, p) => [states[i], ratioText(p)]), ...sets };
}

/** All of the native JSON form but its choices. */
export function nativeHead(model: Model): Omit<NativeJson, "choices"> {
  const { table, states, actions, horizon, terminalCosts } = model;
  const terminalValues = terminalCosts?.map((cost) => fraction(signed(model, cost)).toFraction());
  return {
    version: 1,
    discount: fraction(table.discount).toFraction(),
    ...(horizon !== undefined && { horizon }),
    ...(terminalValues && { terminalValues }),
    states: [...states],
    actions: [...actions],
    ...nativeStateSets(model),
  };
}

/** Texts that are the same exactly when two models with the same labels have the same numbers. */
export function comparable(model: Model): string[] {
  const texts = Array.from(nativeChoices(model), (choice) => JSON.stringify(choice));
  return [...texts, ...(nativeHead(model).terminalValues ?? [])];
}

/** The whole model, in the native JSON form. */
export function nativeJson(model: Model): NativeJson {
  return { ...nativeHead(model), choices: [...nativeChoices(model)] };
}

/** The model in the nearest doubles, as typed arrays. */
export function sparseArrays(model: Model): SparseArrays {
  const { table, objective } = model;
  const payoff = new Float64Array(table.pairCount);
  const next = new Int32Array(table.next.length);
  const probability = new Float64Array(next.length);
  for (let pair = 0, at = 0; pair < table.pairCount; pair++) {
    const row = rowOf(table, pair);
    payoff[pair] = toFloat(payoffOf(model, pair));
    for (let k = 0; k < row.next.length; k++, at++) {
      next[at] = row.next[k];
      probability[at] = toFloat({ num: row.weights[k], den: row.total });
    }
  }
  return {
    discount: toFloat(table.discount),
    objective,
    firstPair: table.firstPair.slice(),
    action: table.action.slice(),
    payoff,
    firstEntry: table.firstEntry.slice(),
    next,
    probability,
  };
}

/** 800 MB of doubles. */
const MAX_DENSE_ENTRIES = 1e8;

/** The model in the nearest doubles, as nested arrays. One too large for them is refused. */
export function denseArrays(model: Model): DenseArrays {
  const { states, actions, objective, table } = model;
  if (actions.length * states.length ** 2 > MAX_DENSE_ENTRIES) {
    throw new LimitError("dense arrays of this model would take over 800 MB. Use toSparseArrays.");
  }
  const { discount, payoff, firstEntry, next, probability } = sparseArrays(model);
  const P = actions.map(() => states.map(() => states.map(() => 0)));
  const unavailable = objective === "minimize" ? Infinity : -Infinity;
  const payoffs = states.map(() => actions.map(() => unavailable));
  table.action.forEach((action, pair) => {
    const state = table.state[pair];
    if (action === NO_ACTION) payoffs[state].fill(0);
    else payoffs[state][action] = payoff[pair];
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
      P[action][state][next[k]] = probability[k];
    }
  });
  return { discount, objective, P, payoffs };
}

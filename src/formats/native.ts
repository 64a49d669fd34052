/** The native JSON form: a list of choices. */
import { asList, forEachField } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { add, compare, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import type { ModelBuilder, Payoff } from "../model/build/builder.js";
import { endingAt, STOP } from "../model/build/written.js";
import { Labels } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import {
  ignoresPayoffs,
  readRowTolerance,
  type ModelOptions,
  type Stated,
} from "../model/options.js";
import type { ModelFields } from "./fields.js";
import { resolved } from "./json.js";
import { rowReader } from "./native-rows.js";

const CHOICE_KEYS = ["state", "action", "cost", "reward", "next", "stop", "stopsIn"];

type Choice = Readonly<Record<string, unknown>>;

function payoffName({ cost, reward }: Choice): string | undefined {
  const hasCost = (cost ?? null) !== null;
  if (hasCost !== ((reward ?? null) !== null)) return hasCost ? "cost" : "reward";
  if (hasCost) throw new InputError("found both cost and reward. Keep one of them.");
  return undefined;
}

function isChoiceKey(key: string): boolean {
  return CHOICE_KEYS.includes(key);
}

function isPlain(value: unknown): value is object {
  return value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;
}

function asChoice(value: unknown): Choice {
  if (isPlain(value) && Object.keys(value).every(isChoiceKey)) return value as Choice;
  const choice: Record<string, unknown> = {};
  forEachField(value, "a state, an action, a payoff and next", (field, key) => {
    if (!isChoiceKey(key)) {
      throw new InputError(`the key ${quote(key)} is unknown. Use ${CHOICE_KEYS.join(", ")}.`);
    }
    choice[key] = field;
  });
  return choice;
}

/** Adds the outcomes that end on arrival in a state, and then the rest of `stop`. */
function addEndings(builder: ModelBuilder, stopsIn: unknown, stop: Ratio): void {
  const { options, states, written } = builder;
  let named = ZERO;
  forEachField(stopsIn, "a probability for each state", (p, label) => {
    const probability = readRatio(p, options.numbers);
    written.addOutcomes([{ next: endingAt(states.id(label)), probability }]);
    named = add(named, probability);
  });
  if (compare(named, add(stop, readRowTolerance(options))) > 0) {
    throw new InputError(
      `these sum to ${briefText(named)}, and are a part of stop, which is ${briefText(stop)}. ` +
        "Make stop the whole probability of ending.",
    );
  }
  const rest = subtract(stop, named);
  if (rest.num > 0n) written.addOutcomes([{ next: STOP, probability: rest }]);
}

function addChoice(
  builder: ModelBuilder,
  addRow: (row: unknown) => void,
  choice: Choice,
  name?: string,
): void {
  const state = builder.states.id(choice.state);
  const action = builder.actions.id(choice.action);
  let payoff: Payoff;
  let place = name;
  try {
    payoff = name ? builder.payoff(choice[name]) : 0;
    place = "next";
    addRow(choice.next ?? {});
    place = "stop";
    if ((choice.stopsIn ?? null) !== null) {
      const stop = readRatio(choice.stop ?? 0, builder.options.numbers);
      place = "stopsIn";
      addEndings(builder, choice.stopsIn, stop);
    } else if ((choice.stop ?? null) !== null) {
      builder.outcome(STOP, choice.stop);
    }
  } catch (error) {
    throw locate(error, `${builder.describe(state, action)}, ${place}`);
  }
  builder.close(state, action, payoff);
}

/** Reads a model that has the key choices. */
export function readNative(fields: ModelFields, options: ModelOptions): Mdp {
  const actions = fields.labels("action");
  const states = fields.labels("state") ?? Labels.open("state");
  const builder = fields.builder(states, actions ?? Labels.open("action"));

  const choices = within("choices", () => asList(fields.inParts("choices"), "choices"));
  const addRow = rowReader(builder);
  let firstName: string | undefined;
  let firstUnpaid: number | undefined;
  for (let i = 0; i < choices.length; i++) {
    if (i % 1024 === 0) builder.progress(i, choices.length);
    try {
      const choice = asChoice(resolved(choices[i], "next"));
      const name = payoffName(choice);
      if (name && name !== (firstName ??= name)) {
        throw new InputError(`this has a ${name}, and the first has a ${firstName}. Use one kind.`);
      }
      if (!name) firstUnpaid ??= i;
      addChoice(builder, addRow, choice, name);
    } catch (error) {
      throw locate(error, `choices[${i}]`);
    }
  }
  if (firstName && firstUnpaid !== undefined && !ignoresPayoffs(options)) {
    throw new InputError(
      `choices[${firstUnpaid}]: there is no cost or reward. Give one, even if it is 0.`,
    );
  }
  const stated: Stated = {
    impliedObjective: firstName === "reward" ? "maximize" : "minimize",
    missingPayoffs: firstName ? undefined : "Its choices have no cost or reward: give each one",
  };
  // A list of actions fixes their numbering, which leaves each state free to order its own.
  return fields.finish(builder, stated, actions !== undefined);
}

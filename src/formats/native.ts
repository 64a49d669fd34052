/** The native JSON form: a list of choices. */
import { asFields, asList, usedName, type Fields } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { ModelBuilder, STOP, type Outcome } from "../model/builder.js";
import { Labels } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import type { ModelOptions } from "../model/options.js";
import { declaredLabels, noteUnusedFields, statedDiscount } from "./fields.js";

const CHOICE_KEYS = ["state", "action", "cost", "reward", "next", "stop"];

/** Returns the name of the choice's payoff. */
function addChoice(builder: ModelBuilder, choice: Fields): string {
  for (const key of choice.keys()) {
    if (CHOICE_KEYS.includes(key)) continue;
    throw new InputError(`the key ${quote(key)} is unknown. Use ${CHOICE_KEYS.join(", ")}.`);
  }
  const state = builder.states.id(choice.get("state"));
  const action = builder.actions.id(choice.get("action"));
  const payoffName = usedName(choice, ["cost", "reward"]);
  if (!payoffName) throw new InputError("there is no cost or reward. Give one, even if it is 0.");
  const payoff = within(payoffName, () => builder.number(choice.get(payoffName)));

  const outcomes: Outcome[] = [];
  let place = "next";
  try {
    for (const [label, p] of asFields(choice.get("next") ?? {}, "a probability for each state")) {
      outcomes.push({ next: builder.states.id(label), probability: builder.number(p) });
    }
    place = "stop";
    const stop = choice.get("stop") ?? null;
    if (stop !== null) outcomes.push({ next: STOP, probability: builder.number(stop) });
  } catch (error) {
    throw locate(error, `${builder.describe(state, action)}, ${place}`);
  }
  builder.add(state, action, payoff, outcomes);
  return payoffName;
}

export function readNative(fields: Fields, options: ModelOptions): Mdp {
  const actions = declaredLabels(fields, "action");
  const states = declaredLabels(fields, "state") ?? Labels.open("state");
  const builder = new ModelBuilder(states, actions ?? Labels.open("action"), options);
  noteUnusedFields(builder, fields, ["states", "actions", "choices"]);

  const choices = within("choices", () => asList(fields.get("choices"), "choices"));
  let payoffName: string | undefined;
  for (let i = 0; i < choices.length; i++) {
    if (i % 1024 === 0) builder.progress(i, choices.length);
    within(`choices[${i}]`, () => {
      const name = addChoice(
        builder,
        asFields(choices[i], "a state, an action, a payoff and next"),
      );
      if (name === (payoffName ??= name)) return;
      throw new InputError(`this has a ${name}, and the first has a ${payoffName}. Use one kind.`);
    });
  }
  const objective = payoffName === "reward" ? "maximize" : "minimize";
  // A list of actions fixes their numbering, which leaves each state free to order its own.
  return builder.finish(
    { discount: statedDiscount(fields, options), objective },
    actions !== undefined,
  );
}

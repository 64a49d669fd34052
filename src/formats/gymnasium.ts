/** Gymnasium's table: P[state][action] lists [probability, next, reward, terminated]. */
import { asFields, asList, isList, type Fields } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import { ZERO } from "../exact/ratio.js";
import { ModelBuilder, type Outcome } from "../model/build/builder.js";
import { Labels } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import type { ModelOptions } from "../model/options.js";
import { noteUnusedFields, statedDiscount } from "./fields.js";

function keyed(value: unknown, what: string): [unknown, unknown][] {
  return isList(value) ? Array.from(value, (item, i) => [i, item]) : [...asFields(value, what)];
}

function readOutcome(builder: ModelBuilder, value: unknown): Outcome {
  if (!isList(value) || value.length !== 4) {
    const found = isList(value) ? counted(value.length, "item") : quote(value);
    throw new InputError(`expected [probability, next, reward, terminated], found ${found}.`);
  }
  const [probability, next, reward, terminated] = Array.from(value);
  if (typeof terminated !== "boolean" && terminated !== 0 && terminated !== 1) {
    throw new InputError(`terminated is ${quote(terminated)}. Write true or false.`);
  }
  return {
    next: builder.states.id(next),
    probability: builder.number(probability),
    payoff: builder.number(reward),
    terminated: Boolean(terminated),
  };
}

/** `fields` are those that came beside the table, if it was under the key P. */
export function readGymnasium(table: unknown, fields: Fields, options: ModelOptions): Mdp {
  const rows = keyed(table, "the actions of each state");
  const seen = Labels.open("state");
  for (const [label] of rows) seen.id(label);
  const states = Labels.listed("state", seen.finish().labels);
  const builder = new ModelBuilder(states, Labels.open("action"), options);
  noteUnusedFields(builder, fields, ["P"]);

  for (const [label, row] of rows) {
    const state = states.id(label);
    within(`state ${quote(label)}`, () => keyed(row, "the outcomes of each action")).forEach(
      ([name, listed]) => {
        const action = builder.actions.id(name);
        let outcomes: Outcome[];
        try {
          outcomes = Array.from(asList(listed, "outcomes"), (item) => readOutcome(builder, item));
        } catch (error) {
          throw locate(error, builder.describe(state, action));
        }
        builder.add(state, action, ZERO, outcomes);
      },
    );
  }
  return builder.finish({ discount: statedDiscount(fields, options), objective: "maximize" });
}

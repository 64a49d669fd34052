/** Gymnasium's table: P[state][action] lists [probability, next, reward, terminated]. */
import { asFields, asList, isList } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import type { ModelBuilder } from "../model/build/builder.js";
import { endingAt } from "../model/build/written.js";
import { Labels } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import type { ModelFields } from "./fields.js";
import { resolved } from "./json.js";

function keyed(value: unknown, what: string): [unknown, unknown][] {
  return isList(value) ? Array.from(value, (item, i) => [i, item]) : [...asFields(value, what)];
}

function addOutcome(builder: ModelBuilder, value: unknown): void {
  if (!isList(value) || value.length !== 4) {
    const found = isList(value) ? counted(value.length, "item") : quote(value);
    throw new InputError(`expected [probability, next, reward, terminated], found ${found}.`);
  }
  const probability = value[0];
  const next = value[1];
  const reward = value[2];
  const terminated = value[3];
  if (typeof terminated !== "boolean" && terminated !== 0 && terminated !== 1) {
    throw new InputError(`terminated is ${quote(terminated)}. Write true or false.`);
  }
  const id = builder.states.id(next);
  builder.outcome(terminated ? endingAt(id) : id, probability);
  builder.outcomePayoff().push(reward);
}

/** `fields` are those that came beside the table, if it was under a key. */
export function readGymnasium(table: unknown, fields: ModelFields): Mdp {
  const rows = keyed(table, "the actions of each state");
  const seen = Labels.open("state");
  for (const [label] of rows) seen.id(label);
  const states = Labels.listed("state", seen.finish().labels);
  const builder = fields.builder(states, Labels.open("action"));

  rows.forEach(([label, row], done) => {
    if (done % 1024 === 0) builder.progress(done, rows.length);
    const state = states.id(label);
    const own = within(`state ${quote(label)}`, () =>
      keyed(resolved(row), "the outcomes of each action"),
    );
    for (const [name, listed] of own) {
      const action = builder.actions.id(name);
      try {
        const outcomes = asList(listed, "outcomes");
        for (let k = 0; k < outcomes.length; k++) addOutcome(builder, outcomes[k]);
      } catch (error) {
        throw locate(error, builder.describe(state, action));
      }
      builder.close(state, action);
    }
  });
  return fields.finish(builder, { impliedObjective: "maximize" });
}

/**
 * Answers as the model checkers PRISM and Storm export them. Both identify an action by its place
 * in the model's file, so only the model can turn their entries into labels.
 */
import { givenTwice, InputError, within } from "../../common/errors.js";
import { assumption } from "../../common/notes.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { labelKey } from "../../model/labels.js";
import { actionLabel, findPair, indexOf, type Model } from "../../model/model.js";
import { pairsOf } from "../../model/table.js";
import type { Matching } from "../match.js";
import { STORM_INFINITY } from "../records.js";
import {
  isKeyed,
  isListed,
  type Entry,
  type Keyed,
  type LabelledTable,
  type Listed,
} from "../table.js";

/** A state, with an action's label or with probabilities keyed by label. */
type StateEntry = [state: number, entry: Entry];

const EXPORT_INDICES = "Export the strategy with -exportstrat FILE:type=indices.";

function pairNamed(model: Model, state: number, name: string): number | undefined {
  const action = indexOf(model, "action").find(name);
  return action === undefined ? undefined : findPair(model.table, state, action);
}

/** The pair that the model's file named so, even in a state whose actions had to be numbered. */
function pairOfName(model: Model, state: number, name: string): number | undefined {
  const names = model.choiceNames?.get(state);
  if (!names) return pairNamed(model, state, name);
  const place = names.indexOf(name);
  if (place === names.lastIndexOf(name))
    return place < 0 ? undefined : model.table.firstPair[state] + place;
  throw new InputError(
    `state ${quote(model.states[state])} has several choices named ${quote(name)}, so the name does not tell which the strategy takes. ${EXPORT_INDICES}`,
  );
}

/** The pair of a PRISM choice: a position among the state's own, a name, or "" for no name. */
function prismPair(model: Model, state: number, choice: string): number {
  const first = model.table.firstPair[state];
  const end = model.table.firstPair[state + 1];
  const position = choice === "" && end - first === 1 ? 0 : labelKey(choice);
  const byPosition = typeof position === "number";
  const pair = byPosition ? first + position : pairOfName(model, state, choice || "__NOLABEL__");
  if (pair !== undefined && pair >= first && pair < end) return pair;
  const actions = pairsOf(model.table, state).map((own) => actionLabel(model, own));
  throw new InputError(
    `state ${quote(model.states[state])} has the actions ${quoteSome(actions)}, and the strategy takes ${quote(choice)}. ` +
      (byPosition ? "Check that it was exported from this model." : EXPORT_INDICES),
  );
}

/** From the two sides of each line `state=choice` that PRISM's -exportstrat writes. */
function prismEntries(
  matching: Matching,
  states: readonly string[],
  choices: readonly string[],
): StateEntry[] {
  const { model } = matching;
  const index = indexOf(model, "state");
  let fitsAsLabels = true;
  let labelsDiffer = false;
  const entries = states.map((label, k): StateEntry => {
    if (label.startsWith("(") && index.find(label) === undefined) {
      throw new InputError(
        `the state ${quote(label)} is given by its variables, which the model does not have. ${EXPORT_INDICES}`,
      );
    }
    const state = index.id(label);
    const pair = prismPair(model, state, choices[k]);
    const named = fitsAsLabels ? pairNamed(model, state, choices[k]) : undefined;
    fitsAsLabels = named !== undefined;
    labelsDiffer ||= named !== pair;
    return [state, actionLabel(model, pair)];
  });
  if (fitsAsLabels && labelsDiffer) {
    const message =
      "Took each choice as a position among its state's actions, as PRISM writes it, although the choices are also labels of actions.";
    matching.note(
      assumption("positions-assumed", message, "Save labels as CSV, under state,action."),
    );
  }
  return entries;
}

/** From a record `{"s": state, "c": [{"index", "prob"}]}` of Storm's --exportscheduler. */
function stormEntry(model: Model, record: Keyed): StateEntry {
  const { table } = model;
  const listed = record.get("c");
  if (record.has("m"))
    throw new InputError("the scheduler has memory. Give one that depends on the state alone.");
  if (!isListed(listed))
    throw new InputError(`expected a list of choices, found ${quote(listed)}.`);
  // An index counts choices through the whole model, so it also tells the state.
  const choices = Array.from(listed, (choice) => {
    const fields: Keyed = isKeyed(choice) ? choice : new Map();
    const pair = labelKey(fields.get("index"));
    if (typeof pair === "number" && pair >= 0 && pair < table.pairCount)
      return { pair, probability: fields.get("prob") ?? 1 };
    throw new InputError(
      `the index is ${quote(fields.get("index"))}, and the model has ${counted(table.pairCount, "choice")}. Check that the scheduler was exported from this model.`,
    );
  });
  if (choices.length === 0 || new Set(choices.map(({ pair }) => pair)).size < choices.length) {
    throw new InputError("the choices are none, or repeat an index. List each choice once.");
  }
  // With --buildstateval, "s" holds the state's variables in place of its number.
  const state = labelKey(record.get("s")) ?? table.state[choices[0].pair];
  const stray = choices.find(({ pair }) => table.state[pair] !== state);
  if (stray) {
    throw new InputError(
      `the choice with index ${stray.pair} belongs to state ${table.state[stray.pair]}, not ${quote(state)}. Check that the scheduler was exported from this model.`,
    );
  }
  const [{ pair, probability }] = choices;
  return [
    table.state[pair],
    choices.length === 1 && probability === 1
      ? actionLabel(model, pair)
      : new Map(choices.map((each) => [String(actionLabel(model, each.pair)), each.probability])),
  ];
}

function stormEntries(model: Model, records: readonly Keyed[]): StateEntry[] {
  return records.flatMap((record, k) =>
    record.get("c") === "undefined"
      ? []
      : [within(`record ${k + 1}`, () => stormEntry(model, record))],
  );
}

/** For each state: its entry in a model checker's policy, or null if it was left out. */
export function strategyByState(
  matching: Matching,
  { form, states, entries }: LabelledTable,
): Listed {
  const { model } = matching;
  if (matching.indexBase === 1)
    throw new InputError(say`PRISM and Storm count from 0. Drop ${option("indexBase", 1)}.`);
  if ((entries as Listed).length === 0 && !matching.allowsGaps)
    throw new InputError("the file is empty. Check that whatever wrote it has finished.");
  matching.indexBase = 0;
  const given =
    form === "prism"
      ? prismEntries(matching, states as string[], entries as string[])
      : stormEntries(model, entries as Keyed[]);
  const policy = new Array<Entry>(model.states.length).fill(null);
  for (const [state, entry] of given) {
    if (policy[state] !== null) throw givenTwice(`state ${quote(model.states[state])}`);
    policy[state] = entry;
  }
  return policy;
}

/** Storm's values, with its number for infinity read as that where a value can be infinite. */
export function withStormInfinity(matching: Matching, values: Listed): Listed {
  if (!matching.mayBeInfinite) return values;
  const message = `Read each ${STORM_INFINITY} as Infinity, since that is how Storm writes it in exact mode.`;
  const settlement =
    "Write null in its place, or if it is finite, give the values as a plain list.";
  matching.note(assumption("number-as-infinity", message, settlement));
  return Array.from(values, (value) => (value === STORM_INFINITY ? Infinity : value));
}

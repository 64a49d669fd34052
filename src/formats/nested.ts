/** Nested objects: {state: {action: {next: probability}}}, or {state: {next: probability}} for a chain. */
import { asFields, forEachField, isList, isRecord, type Fields } from "../common/data.js";
import { givenTwice, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { hasEntries } from "../exact/read.js";
import { identityOf, Labels } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import { objectiveNamed } from "./csv/payoffs.js";
import type { ModelFields } from "./fields.js";
import { resolved } from "./json.js";
import { CHAIN_ACTION, checkedSums, closePairs } from "./outcomes.js";
import { Runs } from "./runs.js";

/** The first state that has anything in it is among these, since only they are sure to be parsed. */
const FIRST_STATES = 16;

function entriesOf(value: unknown): [string, unknown][] {
  return isRecord(value) && hasEntries(value) ? [...asFields(value, "entries")] : [];
}

/** Whether the value is nested objects, and if so whether those of a chain, with some of its next states. */
function shapeOf(table: unknown): { isChain: boolean; targets: string[] } | undefined {
  const rows = entriesOf(table)
    .slice(0, FIRST_STATES)
    .map(([, row]) => row);
  if (!rows.every((row) => row === null || (isRecord(row) && hasEntries(row)))) return undefined;
  const inner = rows.flatMap((row) => entriesOf(row).slice(0, FIRST_STATES));
  const isChain = !hasEntries(inner[0]?.[1]);
  const leaves = isChain ? inner : inner.flatMap(([, outcomes]) => entriesOf(outcomes));
  if (leaves.length === 0 || isList(inner[0][1]) || hasEntries(leaves[0][1])) return undefined;
  return { isChain, targets: leaves.map(([next]) => next) };
}

/** Whether the value under a model's key for transitions is nested objects. */
export function isNested(table: unknown): boolean {
  return shapeOf(table) !== undefined;
}

/** Whether a whole document is. States may be named P and R, but then some outcome leads to one of the keys. */
export function isBareNested(all: Fields, hasTransitionsKey: boolean): boolean {
  const shape = "shapeOf" in all ? undefined : shapeOf(all);
  if (!shape || !hasTransitionsKey) return shape !== undefined;
  const keys = new Set([...all.keys()].map(identityOf));
  return shape.targets.some((next) => keys.has(identityOf(next)));
}

/** `fields` are those that came beside the table, if it was under a key. */
export function readNested(table: unknown, fields: ModelFields): Mdp {
  const isChain = shapeOf(table)?.isChain;
  const rows = asFields(table, "states");
  const states = fields.labels("state") ?? Labels.open("state");
  for (const label of rows.keys()) states.id(label);
  const key = fields.keyOf("payoffs");
  const byState = fields.get(key);
  const payoffs =
    key === undefined
      ? undefined
      : { name: key, read: () => ({ byState, objective: objectiveNamed(key[0]) }) };
  const actions = (isChain ? undefined : fields.labels("action")) ?? Labels.open("action");
  const builder = fields.builder(states, actions, payoffs);

  const runs = new Runs();
  const seen = new Set<number>();
  const addPair = (state: number, action: number, outcomes: unknown): void => {
    forEachField(outcomes, "a probability for each next state", (probability, next) =>
      within(
        () => `next state ${quote(next)}`,
        () => builder.outcome(states.id(next), probability),
      ),
    );
    runs.extend(state, action, builder.written.next.length);
  };
  for (const [label, row] of rows) {
    if (seen.size % 1024 === 0) builder.progress(seen.size, rows.size);
    within(
      () => `state ${quote(label)}`,
      () => {
        const state = states.id(label);
        if (seen.has(state)) throw givenTwice("it");
        seen.add(state);
        const own = asFields(resolved(row) ?? {}, isChain ? "next states" : "actions");
        if (isChain && own.size > 0) return addPair(state, actions.id(CHAIN_ACTION), own);
        for (const [name, outcomes] of own) {
          within(
            () => `action ${quote(name)}`,
            () => addPair(state, actions.id(name), outcomes),
          );
        }
      },
    );
  }
  if (isChain) checkedSums(builder, runs);
  closePairs(builder, runs);
  const missingPayoffs = "Put the transitions under the key P, with rewards or costs beside them";
  return fields.finish(builder, { missingPayoffs });
}

/** Telling values from a policy by what their cells hold, where names and shapes do not. */
import { ifPossible } from "../../common/errors.js";
import { assumption, ignored, type Note } from "../../common/notes.js";
import { quote, quoteSome } from "../../common/text.js";
import { nonFinite } from "../../exact/read.js";
import { indexOf } from "../../model/model.js";
import { Matching } from "../match.js";
import { readPolicies } from "../policy.js";
import type { ReadClaim } from "../read.js";
import {
  isCell,
  isListed,
  type Entry,
  type LabelledTable,
  type Listed,
  type Tables,
} from "../table.js";
import { byState } from "./states.js";

/** Whether a cell is anything but a word. */
export function isNumber(cell: Entry): boolean {
  if (typeof cell !== "string") return true;
  return /^[-+]?[\d.][-+\d.e/]*$/i.test(cell) || nonFinite(cell) !== undefined;
}

/** Whether a table could be a policy. */
export function holdsActions({ model, indexBase }: Matching, table: LabelledTable): boolean {
  const trial = new Matching(model, indexBase);
  return !!ifPossible(() => readPolicies(trial, [byState(trial, table, "policy")]));
}

function holdsValues({ model, indexBase }: Matching, table: LabelledTable): boolean {
  const values = ifPossible(() => byState(new Matching(model, indexBase), table, "values"));
  return !!values && Array.from(values).every((cell) => isCell(cell) && isNumber(cell));
}

/** Whether an entry is a NumPy array of floats. */
function isOfFloats(entry: Entry): boolean {
  return Array.isArray(entry) ? isOfFloats(entry[0]) : entry instanceof Float64Array;
}

/** Whether an entry is a NumPy array of integers. */
function isOfIntegers(entry: Entry): boolean {
  if (Array.isArray(entry)) return isOfIntegers(entry[0]);
  return isListed(entry) && !isOfFloats(entry);
}

/** The pair (values, policy) that a solver returns. */
export interface Pair {
  readonly tables: Tables;
  /** Whether the types of its two arrays show that they are no rows of one table. */
  readonly typed: boolean;
}

/** The pair that a table's two entries could be, in either order. Lines of text are no such pair. */
export function pairIn(matching: Matching, table: LabelledTable): Pair | undefined {
  const both = table.entries as Listed;
  if (both.length !== 2 || table.wholeColumns) return undefined;
  // Entry k has the policy.
  const typed = [1, 0].filter((k) => isOfIntegers(both[k]) && isOfFloats(both[1 - k]));
  const fitting = (typed.length > 0 ? typed : [1, 0])
    .map((k) => ({ values: { entries: both[1 - k] }, policy: { entries: both[k] } }))
    .filter(
      ({ values, policy }) => holdsValues(matching, values) && holdsActions(matching, policy),
    );
  return fitting.length === 1 ? { tables: fitting[0], typed: typed.length > 0 } : undefined;
}

/** The note that two rows were `taken` for one thing, and could be an `other`. */
export function rowsAssumed(taken: string, other: string): Note {
  const message = `Read the two rows as ${taken}, although they could be ${other}.`;
  const settlement = 'Name each part, as in {"values": V, "policy": policy} or {"q": Q}.';
  return assumption("layout-assumed", message, settlement);
}

/** For each state, the action whose label is its entry, if there is one. */
function actionsNamed(
  { model, indexBase }: Matching,
  table: LabelledTable,
): (number | undefined)[] | undefined {
  const entries = ifPossible(() =>
    Array.from(byState(new Matching(model, indexBase), table, "policy")),
  );
  if (!entries?.every(isCell)) return undefined;
  return entries.map((entry) => indexOf(model, "action").find(entry));
}

/** Of two fields whose names both suggest a policy, takes the one that holds the model's actions. */
export function withPolicyChosen(matching: Matching, claim: ReadClaim): ReadClaim {
  const { tables, unread, notes } = claim;
  const rival = unread.find(({ policy }) => policy && holdsActions(matching, policy));
  if (!rival?.policy || !tables.policy) return claim;
  const own = actionsNamed(matching, tables.policy);
  const other = actionsNamed(matching, rival.policy);
  if (
    !own ||
    !other ||
    own.every((action, state) => action === other[state] && action !== undefined)
  )
    return claim;

  const hasLabels = (actions: readonly unknown[]): boolean => actions.some((x) => x !== undefined);
  const settlement = "Give the name policy to the one that is meant.";
  const name = quote(rival.name);
  if (hasLabels(own) || (!hasLabels(other) && holdsActions(matching, tables.policy))) {
    const message = `Did not take ${name} for the policy, although it holds actions too.`;
    return { ...claim, notes: [...notes, assumption("policy-assumed", message, settlement)] };
  }
  const message = `Took ${name} for the policy, since the other field with such a name does not hold the model's actions.`;
  const rest = unread.filter((field) => field !== rival);
  const kept = notes.filter(({ code }) => code !== "ignored-columns" && code !== "ignored-fields");
  kept.push(assumption("policy-assumed", message, settlement));
  if (rest.length > 0) kept.push(ignored(`Ignored ${quoteSome(rest.map((field) => field.name))}.`));
  return { tables: { ...tables, policy: rival.policy }, unread: rest, notes: kept };
}

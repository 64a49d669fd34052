/** Reading a claim as labelled tables. No data of unknown type goes past this file. */
import { asFields, asList, forEachField, isList, isRecord } from "../common/data.js";
import { givenTwice, InputError, within } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import type { Note } from "../common/notes.js";
import { quote, quoteSome } from "../common/text.js";
import { hasEntries, readable } from "../exact/read.js";
import { valueName } from "../model/explore/names.js";
import type { Model } from "../model/model.js";
import { actionName, decisionsOf, isBarePolicy, isKeyedByPair, keyName } from "./by-value.js";
import { KeyedByState, Labelled, ZeroByDefault, type Unread } from "./claim.js";
import { partsIn, partsOfKeys } from "./keys.js";
import { PARTS, type Part } from "./names.js";
import { asOccupancy, keyedByPair, partsOfRecords } from "./records.js";
import {
  isKeyed,
  type Cell,
  type Entry,
  type Keyed,
  type LabelledTable,
  type Listed,
  type Tables,
} from "./table.js";

/** A field that named no part, with its table if it could be the policy. */
export interface UnreadField extends Unread {
  readonly policy?: LabelledTable;
}

/** A claim as it was read, before anything is guessed from the model's shape. */
export interface ReadClaim {
  readonly tables: Tables;
  /** A table that names no part. */
  readonly unnamed?: LabelledTable;
  readonly unread: readonly UnreadField[];
  readonly notes: readonly Note[];
}

/** The keys and items of an object or a Map. */
function readKeyed(model: Model, data: object, read: (item: unknown) => Entry): Keyed {
  if (data instanceof Map && isKeyedByPair(model, data)) {
    const names = (k: number): string[] => Array.from(data.keys(), (key) => keyName(model, key[k]));
    return keyedByPair(names(0), names(1), Array.from(data.values(), read));
  }
  let keyed = new Map<string, Entry>();
  if (data instanceof ZeroByDefault) keyed = new ZeroByDefault();
  if (data instanceof KeyedByState) keyed = new KeyedByState();
  const add = (item: unknown, key: unknown): void => {
    const name = keyName(model, key);
    if (model.given && keyed.has(name)) throw givenTwice(`the key ${quote(name)}`);
    keyed.set(name, read(item));
  };
  if (data instanceof Map) data.forEach(add);
  else forEachField(data, "entries", add);
  return keyed;
}

/** The same data with each object as a Map, and each float32 as the model reads numbers. */
function readEntry(model: Model, data: unknown, isPolicy: boolean, depth: number = 1): Entry {
  const action = isPolicy && depth > 1 ? actionName(model, data) : undefined;
  if (action !== undefined) return action;
  if (!hasEntries(data)) return data as Cell;
  requireWithinLimit("levels of nesting", depth);
  const inner = (item: unknown): Entry => readEntry(model, item, isPolicy, depth + 1);
  if (data instanceof Set)
    return new Set(Array.from(data, (item) => valueName(item) ?? inner(item)));
  if (Array.isArray(data)) return model.given || data.some(hasEntries) ? data.map(inner) : data;
  return isList(data) ? (readable(data, model.numbers) as Listed) : readKeyed(model, data, inner);
}

/** The list under the key `states` or `actions`. */
export function labelsUnder(key: string, data: unknown): Cell[] {
  return Array.from(within(key, () => asList(data, "labels"))) as Cell[];
}

/** One part of a claim. `states` are those that its lists follow, unless it names its own. */
export function readTable(
  model: Model,
  given: unknown,
  states?: unknown,
  part?: Part,
): LabelledTable {
  if (part === "policy" && typeof given === "function") {
    const decisions = decisionsOf(model, given as (state: unknown) => unknown);
    return { form: "states", entries: readEntry(model, decisions, true) };
  }
  const { data, labelling } = given instanceof Labelled ? given : new Labelled(given, {});
  const entries = readEntry(model, data, part === "policy");
  const followsStates = states !== undefined && !isKeyed(entries);
  return {
    states: followsStates ? labelsUnder("states", states) : undefined,
    ...labelling,
    entries,
  };
}

function requireModelOrder({ actions }: Model, data: unknown = actions): void {
  const labels = labelsUnder("actions", data);
  const isSame = (label: Cell, k: number): boolean => valueName(label) === valueName(actions[k]);
  if (labels.length === actions.length && labels.every(isSame)) return;
  throw new InputError(
    `the claim's actions are ${quoteSome(labels)}, and the model's are ${quoteSome(actions)}. ` +
      "If they list the actions, use the model's order. If they are the policy, name them policy.",
  );
}

function isNote(data: unknown): data is Note {
  return isRecord(data) && "code" in data && "message" in data && typeof data.message === "string";
}

function isUnread(data: unknown): data is Unread {
  return isRecord(data) && "name" in data && (!("shape" in data) || isList(data.shape ?? []));
}

/** Whether data is a list of lists, or a pair of dicts that could be values and a policy. */
export function isBareTable(data: unknown): boolean {
  if (!Array.isArray(data) || data.length === 0) return false;
  return (
    data.every(isList) || (data.length === 2 && data.every(hasEntries) && !partsOfRecords(data))
  );
}

/** The same data under the name of its part, if it is not an object that could name its own. */
function named(model: Model, data: unknown): unknown {
  const bare = isRecord(data) && "table" in data && !("policy" in data) ? data.table : data;
  if (isBarePolicy(model, bare))
    return bare === data
      ? { policy: data }
      : { ...(data as object), table: undefined, policy: bare };
  if (isBareTable(data)) return { table: new Labelled(data, { form: "bare" }) };
  if (isList(data)) return { values: data };
  return data instanceof Map && [...data.keys()].some(hasEntries) ? { table: data } : data;
}

/** Reads what `parseClaim` or a caller gives as a claim. */
export function readClaim(model: Model, data: unknown): ReadClaim {
  const fields = asFields(named(model, data), "values, a policy or q");
  const claim = partsOfKeys(fields, ["table", "unread"]);
  const { states, actions } = claim;
  requireModelOrder(model, actions);
  const notes = [fields.get("notes")].flat().filter(isNote);
  if (partsIn(claim).length === 0 && !fields.has("table"))
    return { tables: {}, unnamed: readTable(model, data), unread: [], notes };

  const sources = [claim];
  for (const part of PARTS) {
    const read = within(`the ${part}`, () => partsOfRecords(claim[part], part));
    if (!read) continue;
    const records = part === "occupancy" ? asOccupancy(read) : read;
    sources.push(records);
    claim[part] = undefined;
    for (const held of partsIn(records)) claim[held] ??= records[held];
  }
  const tables: Tables = {};
  for (const part of partsIn(claim)) tables[part] = readTable(model, claim[part], states, part);
  return {
    tables,
    unnamed: fields.has("table") ? readTable(model, fields.get("table"), states) : undefined,
    unread: [...sources.flatMap(({ unread }) => unread ?? []), fields.get("unread")]
      .flat()
      .filter(isUnread)
      .map(({ name, shape, policy }) => ({
        name,
        shape,
        policy: policy ? readTable(model, policy, states) : undefined,
      })),
    notes: [...notes, ...sources.flatMap((source) => source.notes ?? [])],
  };
}

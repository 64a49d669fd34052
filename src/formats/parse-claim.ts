/** Reading what a solver saved. `verify` matches it to a model. */
import { Labelled, type Claim, type RawClaim } from "../claim/claim.js";
import { notAClaim, partsIn, partsOfKeys } from "../claim/keys.js";
import type { Part } from "../claim/names.js";
import { isBareTable, labelsUnder } from "../claim/read.js";
import { asOccupancy, keyedByState, partsOfRecords } from "../claim/records.js";
import { asFields, isList, isRecord, type Fields, type List } from "../common/data.js";
import { ifPossible, inFile, InputError, oneOf } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { requireOptions } from "../common/work.js";
import { labelKey } from "../model/labels.js";
import { keyText } from "../model/tuples.js";
import { readNpy, readNpz } from "./bytes/numpy.js";
import { readPickle } from "./bytes/pickled-data.js";
import { contentsOf, type Contents, type Source, type SourceOptions } from "./contents.js";
import { readCsvClaim } from "./csv/claim.js";
import { requireKnownVersion } from "./fields.js";
import { readBracketed, unfenced } from "./pasted.js";
import { emptyStrategy, isPrismClaim, readPrismClaim } from "./prism-claim.js";

/** A vector saved as a matrix of one row or one column, as a plain vector. */
function flattened(values: unknown): unknown {
  if (!Array.isArray(values) || !values.every(isList) || values.length === 0) return values;
  const rows: List[] = values;
  if (rows.length === 1) return rows[0];
  if (rows.some((row) => row.length !== 1)) return values;
  const column = rows.map((row) => row[0]);
  return rows[0] instanceof Float32Array ? Float32Array.from(column) : column;
}

/** Our own results are exact, even where the model's decimals are read as doubles. */
function keptExact(numbers: unknown): unknown {
  if (numbers instanceof Labelled)
    return new Labelled(Array.from(numbers.data as List, keptExact), numbers.labelling);
  return isList(numbers)
    ? Array.from(numbers, (x) => (/^-?\d+$/.test(String(x)) ? `${x}/1` : x))
    : numbers;
}

function fromFields(fields: Fields, named: RawClaim): RawClaim {
  const claim = { ...named, values: flattened(named.values) };
  if (!fields.has("optimalActions") && !fields.has("steps")) return claim;
  requireKnownVersion(fields);
  return { ...claim, values: keptExact(claim.values), gain: keptExact(claim.gain) };
}

function fromList(list: List, part?: Part): RawClaim {
  const vector = part === "q" ? list : flattened(list);
  const isTable = isBareTable(vector) && (!part || isList((vector as List)[0]));
  return isTable ? { table: new Labelled(list, { form: "bare" }) } : { [part ?? "values"]: vector };
}

function fromData(data: unknown, part?: Part): RawClaim {
  if (isList(data)) return partsOfRecords(data, part) ?? fromList(data, part);
  const fields = asFields(data, "values or a policy");
  const named = partsOfKeys(fields);
  const keys = [...fields.keys()];
  if (partsIn(named).some((each) => !part || typeof named[each] === "object"))
    return fromFields(fields, named);
  // numpy.savez calls an array arr_0 if it is given no name.
  const sole = keys.length === 1 && (part || keys[0] === "arr_0") ? fields.get(keys[0]) : undefined;
  if (isList(sole) && !/^\d+$/.test(keys[0])) return fromList(sole, part);
  const holdsTables = named.unread?.some(({ shape }) => (shape?.length ?? 0) > 1);
  if ("shapeOf" in fields || keys.length === 0 || holdsTables) throw notAClaim(keys);
  return { [part ?? "table"]: data };
}

/** A part with its file's own order of states folded in, so that it can join the parts of other files. */
function withStates(given: unknown, labels: unknown, part: Part): unknown {
  const states = labelsUnder("states", labels);
  if (given instanceof Labelled) return new Labelled(given.data, { states, ...given.labelling });
  if (!isList(given)) return given;
  if (given.length !== states.length)
    throw new InputError(`the ${part} must have one entry for each of the states. Correct them.`);
  const keys = Array.from(states, (state) => labelKey(state) ?? keyText(state));
  return keyedByState(keys, given);
}

/** The one part that a file is said to hold. */
function onlyPart(claim: RawClaim, part: Part): RawClaim {
  const { states, actions, notes } = claim;
  const given = (part === "occupancy" ? asOccupancy(claim) : claim)[part] ?? claim.table;
  if (given === undefined) {
    const held = partsIn(claim);
    throw new InputError(
      say`the file holds ${held.join(" and ")}, and no ${part}. Name it with ${option(held[0])}.`,
    );
  }
  const ordered = (data: unknown): unknown => (states ? withStates(data, states, part) : data);
  const rivals =
    part === "policy"
      ? (claim.unread ?? []).filter(({ policy }) => isList(policy) || isRecord(policy))
      : [];
  const unread = rivals.flatMap(
    ({ name, policy }) => ifPossible(() => ({ name, policy: ordered(policy) })) ?? [],
  );
  return {
    [part]: ordered(given),
    ...(actions ? { actions } : {}),
    ...(unread.length > 0 && { unread }),
    notes,
  };
}

/** The claim in a file's text, or in data that needs no decoding: lists, typed arrays, objects and Maps. */
export function claimOf(data: unknown, part?: ClaimFileOptions["part"]): Claim {
  if (typeof data === "string") return parseClaim(data, { part });
  return (part ? onlyPart(fromData(data, part), part) : fromData(data)) as Claim;
}

function withNotes(claim: RawClaim, notes: readonly Note[]): RawClaim {
  return { ...claim, notes: [...notes, ...(claim.notes ?? [])] };
}

function fromText(text: string, part?: Part): RawClaim {
  if (isPrismClaim(text)) return readPrismClaim(text, part);
  const bracketed = readBracketed(text);
  if (!bracketed) return readCsvClaim(text, part);
  const claim = fromData(bracketed.data, part ?? bracketed.part);
  // A title such as "Policy:" says what a bare table holds, as the flag for that part would.
  const titled = !part && bracketed.part && claim.table ? onlyPart(claim, bracketed.part) : claim;
  return withNotes(titled, bracketed.notes);
}

function fromContents(contents: Contents, part?: Part): RawClaim {
  switch (contents.kind) {
    case "npy":
      return fromData(readNpy(contents.bytes, readPickle), part);
    case "npz":
      return fromData(readNpz(contents.bytes, readPickle), part);
    case "pickle":
      return fromData(readPickle(contents.bytes), part);
    case "text": {
      const { text, notes } = unfenced(contents.text);
      return withNotes(fromText(text, part), [...contents.notes, ...notes]);
    }
  }
}

/** The options of `parseClaim`. */
export interface ClaimFileOptions extends SourceOptions {
  /** The one part to take from the file. A file without names is then read as that part. */
  readonly part?: "values" | "policy" | "q" | "occupancy";
}

/** Reads values, a policy or action values from the text or bytes of a file. */
export function parseClaim(source: Source, options: ClaimFileOptions = {}): Claim {
  requireOptions(options, ["encoding", "name", "part"]);
  const { part } = options;
  if (part !== undefined) oneOf("part", part, ["values", "policy", "q", "occupancy"]);
  const isEmpty = typeof source === "string" ? source === "" : source?.byteLength === 0;
  const isStrategy = part ? part === "policy" : /\.strat$/.test(options.name ?? "");
  if (isEmpty && isStrategy) return emptyStrategy() as Claim;
  return inFile(options.name, () => {
    const claim = withNotes(fromContents(contentsOf(source, options, true), part), []);
    return (part ? onlyPart(claim, part) : claim) as Claim;
  });
}

/** Reading what a solver saved. `verify` matches it to a model. */
import { BareTable } from "../claim/bare-table.js";
import {
  claimParts,
  hasPart,
  notAClaim,
  StageTable,
  type Claim,
  type NamedParts,
} from "../claim/claim.js";
import { PARTS, type Part } from "../claim/names.js";
import { partsOfRecords } from "../claim/records.js";
import { asFields, isList, type Fields, type List } from "../common/data.js";
import { inFile, InputError, oneOf } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { requireOptions } from "../common/work.js";
import { labelKey } from "../model/labels.js";
import { readNpy, readNpz } from "./bytes/numpy.js";
import { readPickle } from "./bytes/pickled-data.js";
import { contentsOf, type Contents, type Source, type SourceOptions } from "./contents.js";
import { readCsvClaim } from "./csv/claim.js";
import { requireKnownVersion } from "./fields.js";
import { readBracketed, unfenced } from "./pasted.js";
import { isPrismClaim, readPrismClaim } from "./prism-claim.js";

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
  if (numbers instanceof StageTable) return new StageTable(numbers.stages.map(keptExact));
  return isList(numbers)
    ? Array.from(numbers, (x) => (/^-?\d+$/.test(String(x)) ? `${x}/1` : x))
    : numbers;
}

function fromFields(fields: Fields, named: NamedParts): Claim {
  const { unread, ...parts } = named;
  const ours = fields.has("optimalActions") || fields.has("steps");
  if (ours) requireKnownVersion(fields);
  const [values, gain] = [flattened(parts.values), parts.gain].map((x) =>
    ours ? keptExact(x) : x,
  );
  // A count says nothing about order.
  const [states, actions] = ["states", "actions"].map((key) => {
    const labels = fields.get(key);
    const isCount =
      typeof labels === "number" ||
      (ArrayBuffer.isView(labels) && isList(labels) && labels.length === 1);
    return isCount ? undefined : labels;
  });
  return {
    ...parts,
    values,
    ...(gain !== undefined && { gain }),
    states,
    actions,
    ...(unread.length > 0 && { unread }),
  } as Claim;
}

function fromList(list: List, part: Part = "values"): Claim {
  const vector = part === "q" ? list : flattened(list);
  const isTable = Array.isArray(vector) && vector.length > 0 && vector.every(isList);
  return isTable ? { table: new BareTable(Array.from(list) as List[]) } : { [part]: vector };
}

function fromData(data: unknown, part?: Part): Claim {
  const records = partsOfRecords(data, part);
  if (records) return records as Claim;
  if (isList(data)) return fromList(data, part);
  const fields = asFields(data, "values or a policy");
  const named = claimParts(fields);
  const keys = [...fields.keys()];
  const holdsTables = PARTS.some((each) => typeof named[each] === "object");
  if (hasPart(named) && (holdsTables || !part)) return fromFields(fields, named);
  // numpy.savez calls an array arr_0 if it is given no name.
  const sole = keys.length === 1 && (part || keys[0] === "arr_0") ? fields.get(keys[0]) : undefined;
  if (isList(sole) && !/^\d+$/.test(keys[0])) return fromList(sole, part);
  const isOther =
    "shapeOf" in fields ||
    keys.length === 0 ||
    named.unread.some(({ shape }) => (shape?.length ?? 0) > 1);
  if (isOther) throw notAClaim(keys);
  return { [part ?? "table"]: data };
}

/** The one part that a file is said to hold, with its own order of states folded in. */
function onlyPart({ table, states, notes, ...parts }: Claim, part: Part): Claim {
  const given = parts[part] ?? table;
  if (given === undefined) {
    const held = PARTS.filter((each) => parts[each] !== undefined);
    throw new InputError(
      say`the file holds ${held.join(" and ")}, and no ${part}. Name it with ${option(held[0])}.`,
    );
  }
  const rest = { ...(parts.actions && { actions: parts.actions }), notes };
  const list = given instanceof BareTable ? given.rows : given;
  if (!states || !isList(list)) return { [part]: given, ...rest };
  const keyed = new Map(Array.from(states, (state, k) => [labelKey(state), list[k]]));
  if (keyed.size !== states.length || list.length !== states.length) {
    throw new InputError(
      `the ${part} must have one entry for each of the states, and no state twice. Correct them.`,
    );
  }
  if (!(given instanceof BareTable)) return { [part]: keyed, ...rest };
  return {
    [part]: new BareTable(given.rows, given.headings, given.wholeColumns, Array.from(states)),
    ...rest,
  };
}

/** The claim in data that needs no decoding: lists, typed arrays, objects and Maps. */
export function claimOf(data: unknown, part?: Part): Claim {
  return part ? onlyPart(fromData(data, part), part) : fromData(data);
}

function withNotes(claim: Claim, notes: readonly Note[]): Claim {
  return { ...claim, notes: [...notes, ...(claim.notes ?? [])] };
}

function fromText(text: string, part?: Part): Claim {
  if (isPrismClaim(text)) return readPrismClaim(text, part);
  const bracketed = readBracketed(text);
  if (!bracketed) return readCsvClaim(text, part);
  const claim = fromData(bracketed.data, part ?? bracketed.part);
  // A title such as "Policy:" says what a bare table holds, as the flag for that part would.
  const titled = !part && bracketed.part && claim.table ? onlyPart(claim, bracketed.part) : claim;
  return withNotes(titled, bracketed.notes);
}

function fromContents(contents: Contents, part?: Part): Claim {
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
  readonly part?: "values" | "policy" | "q";
}

/** Reads values, a policy or action values from the text or bytes of a file. */
export function parseClaim(source: Source, options: ClaimFileOptions = {}): Claim {
  requireOptions(options, ["encoding", "name", "part"]);
  const { part } = options;
  if (part !== undefined) oneOf("part", part, ["values", "policy", "q"]);
  return inFile(options.name, () => {
    const claim = withNotes(fromContents(contentsOf(source, options, true), part), []);
    return part ? onlyPart(claim, part) : claim;
  });
}

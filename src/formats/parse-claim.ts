/** Reading what a solver saved. `verify` matches it to a model. */
import { asFields, isList, usedName, type Fields, type List } from "../common/data.js";
import { inFile, InputError } from "../common/errors.js";
import { quoteSome } from "../common/text.js";
import { CLAIM_NAMES, type Claim } from "../model/claim.js";
import { readNpy, readNpz } from "./bytes/numpy.js";
import { contentsOf, looksLikeJson, type Source, type SourceOptions } from "./contents.js";
import { readCsvClaim } from "./csv/claim.js";
import { requireKnownVersion } from "./fields.js";
import { parseJson } from "./json.js";

/** The other keys of a solution or a trace, which are no surprise in a claim. */
const EXPECTED = [
  "version",
  "notes",
  "states",
  "decimals",
  "optimalActions",
  "method",
  "iterations",
  "lemmas",
  "steps",
];

/** A vector saved as a matrix of one row or one column, as a plain vector. */
function flattened(values: unknown): unknown {
  if (!Array.isArray(values) || !values.every(isList) || values.length === 0) return values;
  const rows: List[] = values;
  if (rows.length === 1) return rows[0];
  if (rows.some((row) => row.length !== 1)) return values;
  const column = rows.map((row) => row[0]);
  return rows[0] instanceof Float32Array ? Float32Array.from(column) : column;
}

function fromFields(fields: Fields): Claim {
  requireKnownVersion(fields);
  const claim: Record<string, unknown> = {};
  for (const [part, names] of Object.entries(CLAIM_NAMES)) {
    const name = usedName(fields, names);
    if (name) claim[part] = part === "values" ? flattened(fields.get(name)) : fields.get(name);
  }
  if (Object.keys(claim).length === 0) {
    throw new InputError(
      `this is not a claim: its keys are [${quoteSome([...fields.keys()])}]. Give values, policy or q.`,
    );
  }
  if (isList(fields.get("states"))) claim.states = fields.get("states");
  const known: readonly string[] = [...EXPECTED, ...Object.values(CLAIM_NAMES).flat()];
  const unused = [...fields.keys()].filter((key) => !known.includes(key));
  const note = { code: "ignored-fields", message: `Ignored ${quoteSome(unused)} in the claim.` };
  return { ...claim, notes: unused.length > 0 ? [note] : [] };
}

function fromData(data: unknown): Claim {
  return fromFields(
    isList(data) ? new Map([["values", data]]) : asFields(data, "values or a policy"),
  );
}

/** Reads values, a policy or action values from the text or bytes of a file. */
export function parseClaim(source: Source, options: SourceOptions = {}): Claim {
  return inFile(options.name, () => {
    const contents = contentsOf(source, options);
    if (contents.kind !== "text") {
      return fromData((contents.kind === "npy" ? readNpy : readNpz)(contents.bytes));
    }
    const { text, notes } = contents;
    const claim = looksLikeJson(text) ? fromData(parseJson(text)) : readCsvClaim(text);
    return { ...claim, notes: [...notes, ...(claim.notes ?? [])] };
  });
}

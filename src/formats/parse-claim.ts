/** Reading what a solver saved. `verify` matches it to a model. */
import { asFields, isList, type Fields, type List } from "../common/data.js";
import { inFile, InputError } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import { claimParts, type Claim } from "../claim/claim.js";
import { readNpy, readNpz } from "./bytes/numpy.js";
import { contentsOf, looksLikeJson, type Source, type SourceOptions } from "./contents.js";
import { readCsvClaim } from "./csv/claim.js";
import { requireKnownVersion } from "./fields.js";
import { parseJson } from "./json.js";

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
  const parts = claimParts(fields);
  let values = flattened(parts.values);
  if (Array.isArray(values) && values.length > 0 && values.every(isList)) {
    throw new InputError(
      "the values are a table. Save action values under the key q, as in numpy.savez(file, q=Q).",
    );
  }
  // Our own results are exact, even where the model's decimals are read as doubles.
  if (fields.has("optimalActions") || fields.has("steps")) {
    requireKnownVersion(fields);
    if (isList(values))
      values = Array.from(values, (x) => (/^-?\d+$/.test(String(x)) ? `${x}/1` : x));
  }
  // A count says nothing about order.
  const [states, actions] = ["states", "actions"].map((key) => {
    const labels = fields.get(key);
    const isCount =
      typeof labels === "number" ||
      (ArrayBuffer.isView(labels) && isList(labels) && labels.length === 1);
    return isCount ? undefined : labels;
  });
  return { ...parts, values, states, actions } as Claim;
}

function fromData(data: unknown): Claim {
  return fromFields(
    isList(data) ? new Map([["values", data]]) : asFields(data, "values or a policy"),
  );
}

/** Reads values, a policy or action values from the text or bytes of a file. */
export function parseClaim(source: Source, options: SourceOptions = {}): Claim {
  requireOptions(options, ["encoding", "name"]);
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

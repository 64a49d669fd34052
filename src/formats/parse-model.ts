/** Telling a model's format from its content, and then its name. */
import { inFile, InputError, oneOf } from "../common/errors.js";
import { refuseAssumptions } from "../common/notes.js";
import { requireOptions } from "../common/work.js";
import { Mdp, modelOf } from "../model/mdp.js";
import { checkOptions, MODEL_OPTIONS } from "../model/options.js";
import { readNpz } from "./bytes/numpy.js";
import { readCassandra } from "./cassandra/model.js";
import { Tokens } from "./cassandra/tokens.js";
import { contentsOf, looksLikeJson, type Source, type SourceOptions } from "./contents.js";
import { readObject } from "./create-mdp.js";
import { modelRoles } from "./csv/model-header.js";
import { readCsv } from "./csv/model.js";
import { findHeader } from "./csv/sheet.js";
import { readDrn, type DrnOptions } from "./drn/model.js";
import { parseModelJson } from "./json.js";

export const FORMATS = ["json", "npz", "csv", "cassandra", "drn"] as const;

export type Format = (typeof FORMATS)[number];
type TextFormat = Exclude<Format, "npz">;

export interface ParseOptions extends DrnOptions, SourceOptions {
  readonly format?: Format;
}

const READERS: Record<TextFormat, (text: string, options: ParseOptions) => Mdp> = {
  json: (text, options) => readObject(parseModelJson(text), options),
  csv: readCsv,
  cassandra: readCassandra,
  drn: readDrn,
};

const ENDINGS = new Map<string, TextFormat>([
  ["json", "json"],
  ["csv", "csv"],
  ["tsv", "csv"],
  ["mdp", "cassandra"],
  ["pomdp", "cassandra"],
  ["drn", "drn"],
]);

const TRA = /^\s*(#.*\n\s*)?(mdp|dtmc|\d+ \d+( \d+)?)[ \t]*\n\d+ \d+ [\d.]/;

function detect(text: string, name: string): TextFormat {
  const start = text.slice(0, 1 << 16);
  if (/^\s*\{/.test(start) && looksLikeJson(start)) return "json";
  if (/^[ \t]*@(type|model)\b/im.test(start)) return "drn";
  const header = findHeader(start, modelRoles);
  const tokens = new Tokens(text);
  const hasStatement = tokens.peek() !== undefined && tokens.atStatement();
  // A title above a table can look like a statement, and a list of names like a header.
  const declares =
    hasStatement &&
    /\bstates\s*:/i.test(start) &&
    (header.delimiter === " " || /\bT\s*:/.test(start));
  if (header.score >= 4 && !header.cells[0].startsWith("#") && !declares) return "csv";
  if (looksLikeJson(start)) return "json";
  if (hasStatement) return "cassandra";

  const ending = /\.(\w+)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? "";
  if (ending === "tra" || TRA.test(start)) {
    throw new InputError(
      "this is PRISM's .tra format, which has no rewards in it. Export the model as DRN.",
    );
  }
  const format = ENDINGS.get(ending) ?? (header.score >= 2 ? "csv" : undefined);
  if (format) return format;
  throw new InputError(
    "the format is not one known here. Give JSON, .npz, CSV with a header, a Cassandra file or DRN. " +
      "If it is one of those, --format with its name shows what is wrong with it.",
  );
}

function read(source: Source, options: ParseOptions): Mdp {
  const contents = contentsOf(source, options);
  if (contents.kind === "npy") {
    throw new InputError(
      "this is one NumPy array. Save the model with numpy.savez(file, P=P, R=R, discount=gamma).",
    );
  }
  const format =
    options.format ??
    (contents.kind === "text" ? detect(contents.text, options.name ?? "") : "npz");
  if (options.reward !== undefined && format !== "drn") {
    throw new InputError("only a DRN file has reward models to choose from. Drop --reward.");
  }
  if (contents.kind === "npz" && format === "npz")
    return readObject(readNpz(contents.bytes), options);
  if (contents.kind !== "text" || format === "npz") {
    throw new InputError(`this is not a ${format} file. Change or drop --format.`);
  }
  const mdp = READERS[format](contents.text, options);
  return new Mdp({ ...modelOf(mdp), notes: [...contents.notes, ...mdp.notes] });
}

/** Reads a model from the text or bytes of a file in any supported format. */
export function parseModel(source: Source, options: ParseOptions = {}): Mdp {
  requireOptions(options, [...MODEL_OPTIONS, "format", "reward", "encoding", "name"]);
  checkOptions(options);
  if (options.format !== undefined) oneOf("format", options.format, FORMATS);
  return inFile(options.name, () => {
    const mdp = read(source, options);
    if (options.strict) refuseAssumptions(mdp.notes);
    return mdp;
  });
}

/** Telling a model's format from its content, and then its name. */
import { inFile, InputError, oneOf } from "../common/errors.js";
import { refuseAssumptions } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { requireOptions } from "../common/work.js";
import { amended, Mdp } from "../model/mdp.js";
import { checkOptions, ignoresPayoffs, MODEL_OPTIONS } from "../model/options.js";
import { readNpy, readNpz } from "./bytes/numpy.js";
import { readCassandra } from "./cassandra/model.js";
import { Tokens } from "./cassandra/tokens.js";
import { contentsOf, looksLikeJson, type Source } from "./contents.js";
import { readObject } from "./create-mdp.js";
import { looksLikeTable } from "./csv/grid.js";
import { modelRoles } from "./csv/model-header.js";
import { readCsv } from "./csv/model.js";
import type { ColumnOptions } from "./csv/named-columns.js";
import { findHeader } from "./csv/sheet.js";
import { readDrn } from "./drn/model.js";
import { parseModelJson } from "./json.js";
import { refuseModelLanguage } from "./model-languages.js";
import { PAYOFF_OPTIONS, withSeparatePayoffs, type PayoffOptions } from "./payoffs.js";
import type { TraOptions } from "./prism/companions.js";
import { readTra } from "./prism/model.js";

/** The formats in which a model can be read. */
export const FORMATS = ["json", "npz", "csv", "cassandra", "drn", "tra"] as const;

/** The name of a model's format. */
export type Format = (typeof FORMATS)[number];
type TextFormat = Exclude<Format, "npz">;

/** How the file of a model is to be read. */
export interface ParseOptions extends TraOptions, ColumnOptions, PayoffOptions {
  /** Names the format, which is otherwise told from the content and then from the name. */
  readonly format?: Format;
}

const READERS: Record<TextFormat, (text: string, options: ParseOptions) => Mdp> = {
  json: (text, options) => readObject(parseModelJson(text), options),
  csv: readCsv,
  cassandra: readCassandra,
  drn: readDrn,
  tra: readTra,
};

const ENDINGS = new Map<string, TextFormat>([
  ["json", "json"],
  ["csv", "csv"],
  ["tsv", "csv"],
  ["mdp", "cassandra"],
  ["pomdp", "cassandra"],
  ["drn", "drn"],
  ["tra", "tra"],
]);

/** PRISM's first comment, or else a line of counts or Storm's word, and then a row of numbers. */
const TRA =
  /^\s*(# Transitions \(|(#.*\n\s*)?(mdp|dtmc|[1-9]\d* [1-9]\d*( \d+)?)[ \t]*\n\d+ \d+ [\d.])/;

function detect(text: string, { name = "", columns, normalize }: ParseOptions): TextFormat {
  refuseModelLanguage(text, name);
  if (columns !== undefined && !looksLikeJson(text)) return "csv";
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
  if (["lab", "srew", "trew", "sta"].includes(ending)) {
    throw new InputError("this is one of the files that go with a .tra file. Give the .tra file.");
  }
  // A small matrix of counts can begin as a .tra file does.
  if (TRA.test(start) && !(normalize && ending !== "tra")) return "tra";
  const format =
    ENDINGS.get(ending) ?? (header.score >= 2 || looksLikeTable(text) ? "csv" : undefined);
  if (format) return format;
  throw new InputError(
    say`the format could not be told from the file. Give JSON, .npz, CSV, a Cassandra file, DRN or .tra. If it is one of those, name it with ${option("format")} to see what is wrong with it.`,
  );
}

function read(source: Source, options: ParseOptions): Mdp {
  const contents = contentsOf(source, options);
  if (contents.kind === "npy") {
    const needsNoMore =
      options.payoffs !== undefined || options.occupancy || ignoresPayoffs(options);
    if (needsNoMore) return readObject({ P: readNpy(contents.bytes) }, options);
    throw new InputError(
      "this is one NumPy array. Save the model with numpy.savez(file, P=P, R=R, discount=gamma).",
    );
  }
  const format =
    options.format ?? (contents.kind === "text" ? detect(contents.text, options) : "npz");
  if (options.reward !== undefined && format !== "drn" && format !== "tra") {
    throw new InputError(
      say`only DRN and .tra have reward models to choose from, and this was read as ${format}. Drop ${option("reward")}. A file of rewards is given with ${option("payoffs")}.`,
    );
  }
  if (options.columns !== undefined && format !== "csv") {
    throw new InputError(
      say`only CSV has columns to name, and this was read as ${format}. Drop ${option("columns")}.`,
    );
  }
  if (options.companions !== undefined && format !== "tra") {
    throw new InputError(
      say`only a .tra file has companions, and this was read as ${format}. Drop them, or pass ${option("format", "tra")}.`,
    );
  }
  if (contents.kind === "npz" && format === "npz")
    return readObject(readNpz(contents.bytes), options);
  if (contents.kind !== "text" || format === "npz") {
    throw new InputError(say`this is not a ${format} file. Change or drop ${option("format")}.`);
  }
  const mdp = READERS[format](contents.text, options);
  return amended(mdp, { notes: [...contents.notes, ...mdp.notes] });
}

/** Reads a model from the text or bytes of a file in any supported format. */
export function parseModel(source: Source, options: ParseOptions = {}): Mdp {
  requireOptions(options, [
    ...MODEL_OPTIONS,
    ...PAYOFF_OPTIONS,
    "format",
    "columns",
    "reward",
    "companions",
    "encoding",
    "name",
  ]);
  checkOptions(options);
  if (options.format !== undefined) oneOf("format", options.format, FORMATS);
  return inFile(options.name, () => {
    const mdp = read(source, withSeparatePayoffs(options));
    if (options.strict) refuseAssumptions(mdp.notes);
    return mdp;
  });
}

/** A claim as CSV, or as numbers in lines. */
import { areRowNumbers, BareTable } from "../../claim/bare-table.js";
import type { Claim } from "../../claim/claim.js";
import { columnRoles, type ColumnRole as Role, type Part } from "../../claim/names.js";
import { byPair } from "../../claim/records.js";
import { InputError, tried, within } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { nonFinite, readRatio } from "../../exact/read.js";
import type { Label } from "../../model/labels.js";
import { NO_DELIMITER, readTextTable } from "./bare-table.js";
import { labelIn, NumberCells } from "./cells.js";
import {
  columnsOf,
  filledCell,
  findHeader,
  forEachRow,
  ignoredColumns,
  unusedColumns,
  type Header,
} from "./sheet.js";

/** The headings that R and pandas give a lone vector. */
const UNNAMED_VECTOR = /^(?:(""|),(?:"x"|0)|"x")\n/;

function withIndex(header: Header<Role>): Header<Role> {
  if (header.cells.length === 1) return { ...header, delimiter: NO_DELIMITER };
  // pandas and R put their index first, under no heading.
  const indexed = header.cells[0] === "" && !header.roles.includes("state");
  return indexed ? { ...header, roles: header.roles.with(0, "state") } : header;
}

type Row = Partial<Record<Role, Label>>;

function readRows(text: string, header: Header<Role>): Row[] {
  const columns = Object.entries(columnsOf(header)) as [Role, number][];
  const isLabel = (role: Role): boolean => role === "state" || role === "action";
  const numberCells = new NumberCells(header.delimiter);
  const rows: Row[] = [];
  forEachRow(text, header, (cells, row) => {
    const read: Row = {};
    for (const [role, column] of columns) {
      if (role === "action" && !cells[column]) continue;
      const cell = filledCell(header, cells, column);
      read[role] = isLabel(role) ? labelIn(cell) : numberCells.add(cell, row);
    }
    rows.push(read);
  });

  const numerals = numberCells.finish();
  numerals.forEach((numeral, id) => {
    if (nonFinite(numeral) === undefined)
      within(`row ${numberCells.rows[id]}`, () => readRatio(numeral));
  });
  for (const row of rows) {
    for (const [role] of columns) if (!isLabel(role)) row[role] = numerals[row[role] as number];
  }
  return rows;
}

function readNamed(text: string, header: Header<Role>): Claim {
  const has = (role: Role): boolean => header.roles.includes(role);
  const perPair = has("q") || has("probability");
  if (perPair && (!has("state") || !has("action") || has("value"))) {
    throw new InputError(
      `row ${header.row} has ${quoteSome(header.cells)}. Name the columns state, value and ` +
        "action, or for one row a pair, state and action with q or probability.",
    );
  }
  const rows = readRows(text, header);
  const unused = unusedColumns(header);
  const rest = {
    notes: unused.length > 0 ? [ignoredColumns(unused)] : [],
    ...(unused.length > 0 && { unread: unused.map((name) => ({ name, shape: [rows.length] })) }),
  };
  if (perPair) {
    return {
      ...(has("q") && { q: byPair(rows, "q") }),
      ...(has("probability") && { policy: byPair(rows, "probability") }),
      ...rest,
    } as Claim;
  }
  const states = rows.map((row) => row.state as Label);
  const named =
    has("state") && !(header.cells[header.roles.indexOf("state")] === "" && areRowNumbers(states));
  return {
    ...(named && { states }),
    ...(has("value") && { values: rows.map((row) => row.value as Label) }),
    ...(has("action") && { policy: rows.map((row) => row.action ?? null) }),
    ...rest,
  };
}

function readBare(text: string, header: Header<Role>, part?: Part): Claim {
  const { table, states, notes } = readTextTable(
    text,
    header.roles.includes("state") ? header : undefined,
    part === "policy",
  );
  if (table.rows[0].length > 1) return { table, states, notes };
  // Nothing says that such a column holds values, unless the caller does.
  if (table.headings && !part && header.roles.includes("state")) {
    throw new InputError(
      say`row ${header.row} has ${quoteSome(header.cells)}. Name the columns state, value and action, or name the file with ${option("values")} or ${option("policy")}.`,
    );
  }
  const column = table.rows.map((row) => row[0] as Label);
  return part === "q" ? { table, states, notes } : { [part ?? "values"]: column, states, notes };
}

/** A line of single arrows, letters or other marks, with spaces, commas or bars between them. */
const DRAWN_LINE = /^[ \t,;|]*(?:[^\d\s,;|]\p{M}?(?:[ \t,;|]+|$))+$/u;

/** A policy drawn as a grid of marks, perhaps under a title. Its letters must not be taken for headings. */
function readDrawing(text: string): Claim | undefined {
  if (text.length > 1 << 20) return undefined;
  const lines = text
    .split("\n")
    .filter((line) => !/^[\s+|=-]*$/.test(line) || /^ *-( +-)+ *$/.test(line));
  const title = lines.length > 1 && /:\s*$/.test(lines[0]) ? lines.shift() : undefined;
  if (lines.length === 0 || !lines.every((line) => DRAWN_LINE.test(line))) return undefined;
  const rows = lines.map((line) => line.match(/[^\s,;|]+/g) ?? []);
  // Two columns under the headings s and a are states and their actions.
  if (rows[0].length === 1 || /^(s,a|a,s)$/i.test(rows[0].join())) return undefined;
  if (rows.some((row) => row.length !== rows[0].length)) return undefined;
  const notes = title
    ? [{ code: "ignored-text", message: `Took ${quote(title)} for a title.` }]
    : [];
  return { policy: new BareTable(rows), notes } as unknown as Claim;
}

/** The start of a line that is anything but one number as a program prints it. */
const OTHER_LINE = /(?:^|\n)(?!-?(?:\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|Infinity)(?:\n|$)|$)/;

/** Reads a claim from a table of text. `part` is what the caller says that the file holds. */
export function readCsvClaim(file: string, part?: Part): Claim {
  // A model checker's vector has millions of such lines, and they need none of a spreadsheet's rules.
  if (part !== "q" && !OTHER_LINE.test(file)) {
    watchMemory(4 * file.length);
    return { [part ?? "values"]: file.trimEnd().split("\n").map(labelIn) };
  }
  const drawn = part === undefined || part === "policy" ? readDrawing(file) : undefined;
  if (drawn) return drawn;
  const heading = part === "policy" ? "action" : "value";
  const text = file.replace(
    UNNAMED_VECTOR,
    (_, index?: string) => `${index === undefined ? "" : ","}${heading}\n`,
  );
  const header = findHeader(text, columnRoles);
  const naming = header.cells.filter((_, k) => header.roles[k] && header.roles[k] !== "state");
  // In a file of actions, a lone letter is likelier to be an action than a heading.
  const stray = header.score === 1 && naming[0]?.length === 1 && part === "policy";
  if (naming.length === 0 || stray) return readBare(text, header, part);

  // Among other headings, such letters may be the names of actions. The model will tell.
  const doubtful =
    naming.every((cell) => /^[aujp]$/i.test(cell)) && unusedColumns(header).length > 0;
  if (!doubtful) return readNamed(text, withIndex(header));
  const named = tried(() => readNamed(text, withIndex(header)));
  const bare = tried(() => readBare(text, header, part));
  if (bare instanceof InputError) {
    if (named instanceof InputError) throw named;
    return named;
  }
  return named instanceof InputError || part === "q" ? bare : { ...named, table: bare.table };
}

/** A claim as CSV, or as numbers in lines. */
import { Labelled, type RawClaim } from "../../claim/claim.js";
import { rivalsPolicy, rolesFor, type ColumnRole as Role, type Part } from "../../claim/names.js";
import { partsOfPairs } from "../../claim/records.js";
import { areRowNumbers, type Cell } from "../../claim/table.js";
import { InputError, tried, within } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { quote, quoteSome } from "../../common/text.js";
import { nonFinite, readRatio } from "../../exact/read.js";
import { NO_DELIMITER, readBareTable } from "./bare-table.js";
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

function readColumns(text: string, header: Header<Role>): Partial<Record<Role, Cell[]>> {
  const places = Object.entries(columnsOf(header)) as [Role, number][];
  const columns = places.map((): Cell[] => []);
  const isLabel = (role: Role): boolean => role === "state" || role === "action";
  const numberCells = new NumberCells(header.delimiter);
  forEachRow(text, header, (cells, row) => {
    places.forEach(([role, place], k) => {
      const cell = role === "action" ? (cells[place] ?? "") : filledCell(header, cells, place);
      columns[k].push(
        cell === "" ? null : isLabel(role) ? labelIn(cell) : numberCells.add(cell, row),
      );
    });
  });

  const numerals = numberCells.finish();
  numerals.forEach((numeral, id) => {
    if (nonFinite(numeral) === undefined)
      within(`row ${numberCells.rows[id]}`, () => readRatio(numeral));
  });
  const numbers = (ids: Cell[]): Cell[] => ids.map((id) => numerals[id as number]);
  return Object.fromEntries(
    places.map(([role], k) => [role, isLabel(role) ? columns[k] : numbers(columns[k])]),
  );
}

function actionsUnder(text: string, header: Header<Role>, name: string): Cell[] | undefined {
  const roles = header.roles.map((_, k) =>
    k === header.cells.indexOf(name) ? "action" : undefined,
  );
  return readColumns(text, { ...header, roles }).action;
}

function readNamed(text: string, header: Header<Role>): RawClaim {
  const has = (role: Role): boolean => header.roles.includes(role);
  const perPair = has("q") || has("probability");
  if (perPair && (!has("state") || !has("action") || has("value"))) {
    throw new InputError(
      `row ${header.row} has ${quoteSome(header.cells)}. Name the columns state, value and ` +
        "action, or for one row a pair, state and action with q or probability.",
    );
  }
  const columns = readColumns(text, header);
  const unused = unusedColumns(header);
  const shape = [Object.values(columns)[0].length];
  const unread = unused.map((name) =>
    !perPair && rivalsPolicy(name, header.cells[header.roles.indexOf("action")])
      ? { name, shape, policy: actionsUnder(text, header, name) }
      : { name, shape },
  );
  const rest = unused.length > 0 && { unread, notes: [ignoredColumns(unused)] };
  if (perPair) return { ...partsOfPairs(columns), ...rest };
  const { state, value, action } = columns;
  const counts =
    state && header.cells[header.roles.indexOf("state")] === "" && areRowNumbers(state);
  return {
    ...(state && !counts && { states: state }),
    ...(value && { values: value }),
    ...(action && { policy: action }),
    ...rest,
  };
}

/** A line of single arrows, letters or other marks, with spaces, commas or bars between them. */
const DRAWN_LINE = /^[ \t,;|]*(?:[^\d\s,;|]\p{M}?(?:[ \t,;|]+|$))+$/u;

/** A policy drawn as a grid of marks, perhaps under a title. Its letters must not be taken for headings. */
function readDrawing(text: string): RawClaim | undefined {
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
  return { policy: new Labelled(rows, { form: "bare" }), notes };
}

/** The start of a line that is anything but one number as a program prints it. */
const OTHER_LINE = /(?:^|\n)(?!-?(?:\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|Infinity)(?:\n|$)|$)/;

/** Reads a claim from a table of text. `part` is what the caller says that the file holds. */
export function readCsvClaim(file: string, part?: Part): RawClaim {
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
  const header = findHeader(text, rolesFor(part));
  const naming = header.cells.filter((_, k) => header.roles[k] && header.roles[k] !== "state");
  // In a file of actions, a lone letter is likelier to be an action than a heading.
  const stray = header.score === 1 && naming[0]?.length === 1 && part === "policy";
  if (naming.length === 0 || stray) return readBareTable(text, header, part);

  // Among other headings, such letters may be the names of actions. The model will tell.
  const doubtful =
    part !== "occupancy" &&
    naming.every((cell) => /^[aujp]$/i.test(cell)) &&
    unusedColumns(header).length > 0;
  if (!doubtful) return readNamed(text, withIndex(header));
  const named = tried(() => readNamed(text, withIndex(header)));
  const bare = tried(() => readBareTable(text, header, part));
  if (bare instanceof InputError) {
    if (named instanceof InputError) throw named;
    return named;
  }
  return named instanceof InputError || part === "q" ? bare : { ...named, table: bare.table };
}

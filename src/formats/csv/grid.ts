/**
 * A grid: a sheet whose cells are numbers, with or without names along the top and down the side.
 * This finds where the names end and the numbers begin, and knows nothing of what they mean.
 */
import { range } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { assumption, type Note } from "../../common/notes.js";
import { option, say } from "../../common/wording.js";
import { identityOf, type Label } from "../../model/labels.js";
import { isNumberCell, labelIn } from "./cells.js";
import { DELIMITERS, forEachRow, ignoredColumns } from "./sheet.js";

/** A row of a sheet that is not empty, with its number counted from 1. */
export interface SheetRow {
  readonly row: number;
  readonly cells: readonly string[];
}

/** The table in a sheet, without its titles and margins. */
export interface Grid {
  readonly headings?: readonly string[];
  readonly rows: readonly SheetRow[];
  /** The keys are the first columns, which name each row. */
  readonly keyCount: number;
  /** The number of columns, with the keys. */
  readonly width: number;
  /** Whether each column is where the sheet has it, with none moved or left out. */
  readonly isInPlace: boolean;
  readonly notes: readonly Note[];
}

/** Whether so many rows and columns of numbers are a shape that the caller expects. */
export type Fits = (rows: number, columns: number) => boolean;

/** An index, a state and an action. */
export const MOST_KEYS = 3;
/** The header is among these first rows. */
export const HEAD_ROWS = 30;
/** What a column holds is told from so many rows below the header. */
export const SAMPLE_ROWS = 20;

/** The headings of keys. pandas gives the first kind to an index that it has read back. */
const INDEX_HEADING = /^(|unnamed: ?\d+|index|idx|id|#|no\.?|row|\.\.\.1)$/i;
const KEY_HEADING =
  /^(from|(from|current)?[ _]?state(s|[ _]?(from|id|name))?|idstate|(id)?action)$|[/\\]/i;

/** Whether a column under this heading may only number the rows. */
export function isIndexHeading(heading: string): boolean {
  return INDEX_HEADING.test(heading);
}

/** A blank cell is 0, and so is a dash, which is how a spreadsheet shows 0 to an accountant. */
export function isBlank(cell: string | undefined): boolean {
  return !cell || (cell.length === 1 && "-–—".includes(cell));
}

/** (0,1) could be an accountant's −0.1, and is far more often a cell of a grid. NA is a number that is missing. */
function isNumber(cell: string): boolean {
  return /^(#?N\/?A|null|None)$/.test(cell) || (isNumberCell(cell) && !/^\(\d+,\d+\)$/.test(cell));
}

function isText(cell: string | undefined): boolean {
  return !isBlank(cell) && !isNumber(cell as string);
}

/** The same for any two spellings of the label in a cell. */
export function keyOf(cell: string | undefined): Label | undefined {
  return identityOf(labelIn(cell ?? ""));
}

/** Whether the cells are 0, 1, 2, … or 1, 2, 3, …. */
export function countsUp(cells: readonly (string | undefined)[]): boolean {
  const first = keyOf(cells[0]);
  return (first === 0 || first === 1) && cells.every((cell, k) => keyOf(cell) === first + k);
}

function endOf({ cells }: SheetRow): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The number of columns up to the last that has anything in it. */
export function widthOf(rows: readonly SheetRow[]): number {
  return rows.reduce((most, row) => Math.max(most, endOf(row)), 0);
}

/** The cells of one column, from the top. */
export function columnOf(rows: readonly SheetRow[], column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? "");
}

/** The rows of a sheet that are neither empty nor comments. */
export function sheetRows(text: string, delimiter: string): SheetRow[] {
  const rows: SheetRow[] = [];
  forEachRow(text, { delimiter, row: 0, score: 2 }, (cells, row) => {
    watchMemory(100 + 40 * cells.length);
    if (!/^#(\s|$)/.test(cells[0]) || (cells[0] === "#" && delimiter !== " "))
      rows.push({ cells, row });
  });
  return rows;
}

/** The cells of the first lines, roughly, for telling a delimiter. A line with one cell is left out. */
function roughRows(text: string, delimiter: string): string[][] {
  const lines = text.split("\n", 2 * HEAD_ROWS).map((line) => line.slice(0, 300));
  const rows = lines.map((line) => (delimiter === " " ? line.trim() : line).split(delimiter));
  return rows
    .filter(({ length }) => length > 1)
    .map((cells) => cells.map((cell) => cell.replaceAll('"', "").trim()));
}

/** The delimiter under which most of the first lines' text is numbers. If there are none, it is a comma. */
export function delimiterOf(text: string): string {
  const isNumberAlone = (cell: string): boolean => isNumberCell(cell) && !/^,|,$/.test(cell);
  const scores = DELIMITERS.map(
    (delimiter) => roughRows(text, delimiter).flat().filter(isNumberAlone).join("").length,
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Whether the text begins as a table does: with two or more lines that end in a number, after another cell. */
export function looksLikeTable(text: string): boolean {
  const rows = roughRows(text, delimiterOf(text));
  return rows.filter((cells) => isNumberCell(cells.findLast(Boolean) ?? "")).length > 1;
}

/** One cell of text alone, such as a title or a source. */
function isCaption({ cells }: SheetRow): boolean {
  const filled = cells.filter(Boolean);
  return filled.length === 1 && isText(filled[0]);
}

function hasNumber({ cells }: SheetRow): boolean {
  return cells.some(isNumber);
}

/**
 * Where the table begins: at a row of names, or else at the first number. Titles may be above the
 * names, and so may lines such as "Year,2024". Of several rows of words, it is the one with
 * most names, where a name that a row has too counts twice.
 */
function startOf(rows: readonly SheetRow[]): number {
  const head = rows.slice(0, HEAD_ROWS);
  const body = head.filter(hasNumber);
  const width = widthOf(body);
  const sides = new Set(body.flatMap(({ cells }) => cells.slice(0, MOST_KEYS)));
  let start = rows.findIndex(hasNumber);
  let mostNamed = -1;
  for (const [at, row] of head.entries()) {
    const filled = row.cells.filter(Boolean);
    if (hasNumber(row)) {
      if (mostNamed >= 0 || filled.length > 2 || !isText(filled[0])) break;
      continue;
    }
    const spans = endOf(row) >= (filled.length > 1 ? width - 1 : width);
    const named = new Set(filled).size + filled.filter((cell) => sides.has(cell)).length;
    if (!spans || named <= mostNamed || !head.slice(at).some(hasNumber)) continue;
    start = at;
    mostNamed = named;
  }
  return start;
}

/** Most of a column's first cells, so that one mistyped number does not make it a column of names. */
function isTextColumn(rows: readonly SheetRow[], column: number): boolean {
  const filled = columnOf(rows.slice(0, SAMPLE_ROWS), column).filter((cell) => !isBlank(cell));
  return 2 * filled.filter(isText).length > filled.length;
}

function countTextColumns(rows: readonly SheetRow[]): number {
  let count = 0;
  while (count < MOST_KEYS && isTextColumn(rows, count)) count++;
  return count;
}

function sumsToOne(cells: readonly string[]): boolean {
  return Math.abs(cells.reduce((sum, cell) => sum + Number(cell), 0) - 1) < 1e-3;
}

/** Whether a first row that has numbers in it is a header all the same. It may be one only by assumption. */
function judgeHeader(
  first: SheetRow,
  body: readonly SheetRow[],
  fits: Fits,
): "yes" | "no" | "assumed" {
  const cells = first.cells.slice(0, endOf(first));
  const names = cells.slice(cells.findIndex(Boolean));
  if (body.length === 0 || names.includes("") || new Set(names.map(keyOf)).size < names.length)
    return "no";
  const side = new Set(
    body.flatMap((row) => row.cells.slice(0, cells[1] === "" ? 2 : 1).map(keyOf)),
  );
  const numbers = names.filter(isNumber);
  const hasCorner = !isNumber(cells[0]);
  const areNames = numbers.every(
    (cell) => typeof keyOf(cell) === "number" || (hasCorner && side.has(keyOf(cell))),
  );
  if (!areNames) return "no";
  if (cells.some((cell, column) => isText(cell) && !isTextColumn(body, column))) return "yes";

  const width = widthOf([first, ...body]);
  const keyCount = countTextColumns(body);
  const fitsAsNumbers = [width, first.cells.length].some((all) =>
    fits(body.length + 1, all - keyCount),
  );
  const firstColumn = columnOf(body, 0);
  if (cells[0] === "" && !firstColumn.includes("")) {
    if (keyCount > 0 || !fitsAsNumbers) return "yes";
    // With blanks for zeros, a bare matrix can begin with an empty cell too.
    const named = numbers.filter((cell) => side.has(keyOf(cell)));
    const namesRows =
      2 * named.length > numbers.length || (countsUp(numbers) && countsUp(firstColumn));
    const isDistribution = sumsToOne(numbers) && !numbers.includes("0");
    if (!namesRows || isDistribution) return "no";
    const hasBlanks = body
      .slice(0, SAMPLE_ROWS)
      .some((row) => endOf(row) < width || row.cells.slice(0, width).includes(""));
    return hasBlanks ? "assumed" : "yes";
  }
  if (!fitsAsNumbers) return countsUp(numbers) && fits(body.length, numbers.length) ? "yes" : "no";
  const top = cells.slice(1);
  const repeatsSide = countsUp(top) && String(top) === String(firstColumn);
  return repeatsSide && !sumsToOne(cells) ? "assumed" : "no";
}

/** Under a header, how many of the first columns name the rows. */
function countKeys(headings: readonly string[], rows: readonly SheetRow[], fits: Fits): number {
  const named = new Set<Label | undefined>();
  const isKey = (column: number): boolean => {
    const heading = headings[column];
    if (isTextColumn(rows, column) || heading === "") return true;
    if (isNumber(heading) || named.has(keyOf(heading))) return false;
    if (isIndexHeading(heading) || KEY_HEADING.test(heading)) return true;
    if (column > 0) return /^a$/i.test(heading) && /^s$/i.test(headings[column - 1]);
    const side = new Set(columnOf(rows, 0).map(keyOf));
    const areWhole = [...side].every((key) => typeof key === "number");
    const namesColumns = headings.filter((name) => side.has(keyOf(name))).length > 1;
    return namesColumns || (areWhole && !fits(rows.length, headings.length));
  };
  let count = 0;
  for (; count < Math.min(MOST_KEYS, headings.length - 1) && isKey(count); count++) {
    for (const cell of columnOf(rows, count)) named.add(keyOf(cell));
  }
  return count;
}

/** A grid that has no header. Its first column may be an index, and its last may be blank throughout. */
function bareGrid(rows: readonly SheetRow[], fits: Fits, given?: number): Omit<Grid, "isInPlace"> {
  const keyCount = given ?? countTextColumns(rows);
  const width = widthOf(rows);
  const side = columnOf(rows, 0);
  const isDistinct =
    new Set(side.map(keyOf).filter((key) => typeof key === "number")).size === rows.length;
  const mayBeIndex = given === undefined && width > 1 && isDistinct && fits(rows.length, width - 1);
  const doubt = (reading: string): Note[] => [
    assumption(
      "layout-assumed",
      `With no header, took the first column for ${reading}.`,
      say`Add a header or, for a model, pass ${option("columns", "state")} if it holds the states.`,
    ),
  ];
  if (fits(rows.length, width - keyCount)) {
    const notes = mayBeIndex && countsUp(side) ? doubt("numbers, and not for an index") : [];
    return { rows, keyCount, width, notes };
  }
  if (mayBeIndex) return { rows, keyCount: 1, width, notes: doubt("an index of the states") };
  const padded = Math.min(rows[0].cells.length, rows.length + keyCount);
  return {
    rows,
    keyCount,
    width: fits(rows.length, padded - keyCount) ? Math.max(width, padded) : width,
    notes: [],
  };
}

/** The rows without the empty columns to their left, unless those are a bare matrix's zeros. */
function withoutIndent(
  rows: readonly SheetRow[],
  fits: Fits,
): { rows: readonly SheetRow[]; indent: number } {
  const indent = rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    Infinity,
  );
  const areZeros =
    !rows[0].cells.some(isText) &&
    [widthOf(rows), rows[0].cells.length].some((width) => fits(rows.length, width));
  if (indent === 0 || areZeros) return { rows, indent: 0 };
  return { rows: rows.map(({ row, cells }) => ({ row, cells: cells.slice(indent) })), indent };
}

/** The order of columns that puts each one of names first, and leaves out any of remarks. */
function namesFirst(headings: readonly string[], rows: readonly SheetRow[]): number[] {
  const columns = range(headings.length);
  const texts = columns.filter((column) => isTextColumn(rows, column));
  const names = new Set(texts.flatMap((column) => columnOf(rows, column).map(keyOf)));
  const isAside = (column: number): boolean =>
    !names.has(keyOf(headings[column])) &&
    (texts.includes(column) || /^(state|action)$/i.test(headings[column]));
  const aside = columns.filter(isAside);
  const leading = columns.findIndex(
    (column) => !isAside(column) && !isIndexHeading(headings[column]),
  );
  const isKey = (column: number): boolean =>
    column < leading || isIndexHeading(headings[column]) || KEY_HEADING.test(headings[column]);
  const keys = columns.filter(
    (column) => column < leading || (aside.includes(column) && isKey(column)),
  );
  return [
    ...keys,
    ...columns.filter((column) => !keys.includes(column) && !aside.includes(column)),
  ];
}

/** Finds the grid among a sheet's rows. `keyCount` is given if the caller has been told it. */
export function gridOf(sheet: readonly SheetRow[], fits: Fits, keyCount?: number): Grid {
  if (!sheet.some(hasNumber)) {
    throw new InputError("the table has no numbers. Check that whatever wrote it has finished.");
  }
  const start = startOf(sheet);
  const end = sheet.findLastIndex(
    (row) => !isCaption(row) || sheet[start].cells.includes(row.cells.find(Boolean) as string),
  );
  const skipped = sheet.slice(0, start).find(hasNumber);
  const notes: Note[] = skipped
    ? [{ code: "ignored-text", message: `Ignored row ${skipped.row}, which is above the table.` }]
    : [];
  const { rows, indent } = withoutIndent(sheet.slice(start, end + 1), fits);
  const [first, ...below] = rows;
  // Rows of words below a header give units, or the name of pandas' index.
  const body = below.slice(Math.max(below.findIndex(hasNumber), 0));
  const isHeader = hasNumber(first) ? judgeHeader(first, body, fits) : "yes";
  if (isHeader === "no") {
    const bare = bareGrid(rows, fits, keyCount);
    return { ...bare, isInPlace: indent === 0, notes: [...notes, ...bare.notes] };
  }

  const headings = first.cells.slice(0, endOf(first));
  // R's write.table, and a printed data frame, leave out the cell above the names.
  const lacksCorner =
    headings[0] !== "" &&
    body.slice(0, SAMPLE_ROWS).every(({ cells }) => cells.length === first.cells.length + 1) &&
    widthOf(body) > headings.length;
  if (lacksCorner) headings.unshift("");
  if (isHeader === "assumed") {
    headings[0] = "";
    const message =
      "Took the first row and the first column for the states' names, although they are numbers.";
    notes.push(
      assumption(
        "layout-assumed",
        message,
        "Write state in the corner cell if they are names, and otherwise fill in every zero.",
      ),
    );
  }
  const all = [...headings, ...range(Math.max(widthOf(body) - headings.length, 0)).map(() => "")];
  const order = keyCount === undefined ? namesFirst(all, body) : range(all.length);
  const isMoved = order.length < all.length || order.some((column, k) => column !== k);
  const inOrder = (cells: readonly string[]): string[] =>
    order.map((column) => cells[column] ?? "");
  const top = isMoved ? inOrder(all) : headings;
  const table = isMoved ? body.map(({ row, cells }) => ({ row, cells: inOrder(cells) })) : body;
  if (order.length < all.length) {
    const unused = all.filter((_, column) => !order.includes(column));
    notes.push(
      ignoredColumns(unused, "Head one state or action if it is that, and remove the others."),
    );
  }
  return {
    headings: top,
    rows: table,
    keyCount: keyCount ?? countKeys(top, table, fits),
    width: top.length,
    isInPlace: indent === 0 && !isMoved,
    notes,
  };
}

/** A table as a spreadsheet saves it: finding its header and delimiter, and walking its rows. */
import Papa from "papaparse";
import { InputError, locate } from "../../common/errors.js";
import type { Note } from "../../common/notes.js";
import { quote, quoteSome } from "../../common/text.js";

/** The row of a sheet that holds its headings. */
export interface Header<Role extends string> {
  readonly delimiter: string;
  /** Counted from 1. */
  readonly row: number;
  readonly cells: readonly string[];
  readonly roles: readonly (Role | undefined)[];
  /** How many different roles it has. */
  readonly score: number;
}

/** The marks that may stand between cells. */
export const DELIMITERS = [",", ";", "\t", "|", " "];
const HEADER_SEARCH = { characters: 1 << 16, rows: 100 };
/** Small chunks die young, which halves the time spent collecting garbage. */
const CHUNK_CHARACTERS = 1 << 16;

/** Padding keeps the parser from seeing a cell's quotes, so they are taken off here. */
function clean(cell: string): string {
  const trimmed = cell.trim();
  const quoted =
    trimmed !== cell && trimmed.length > 1 && trimmed[0] === '"' && trimmed.endsWith('"');
  return quoted ? trimmed.slice(1, -1).replaceAll('""', '"') : trimmed;
}

/** Spaces line columns up, so a run of them is one delimiter. */
function cellsOf(row: readonly string[], delimiter: string): string[] {
  return (delimiter === " " ? row.filter((cell) => cell !== "") : row).map(clean);
}

/** The role of each cell, if the row were a header. */
export type RoleFinder<Role extends string> = (cells: readonly string[]) => (Role | undefined)[];

/** The row, under any delimiter, that names the most roles. */
export function findHeader<Role extends string>(
  text: string,
  rolesOf: RoleFinder<Role>,
): Header<Role> {
  const start = text.slice(0, HEADER_SEARCH.characters);
  let best: Header<Role> = { delimiter: ",", row: 1, cells: [], roles: [], score: 0 };
  for (const delimiter of DELIMITERS) {
    const { data } = Papa.parse<string[]>(start, {
      delimiter,
      newline: "\n",
      preview: HEADER_SEARCH.rows,
    });
    data.forEach((row, index) => {
      const cells = cellsOf(row, delimiter);
      const roles = rolesOf(cells);
      const score = new Set(roles.filter((role) => role !== undefined)).size;
      // Prose above the table has spaces too, and is told by its other words.
      const prose = delimiter === " " && roles.includes(undefined);
      if (score > best.score && !prose) best = { delimiter, row: index + 1, cells, roles, score };
    });
  }
  return best;
}

/** The column of each role that the header has. */
export function columnsOf<Role extends string>({
  cells,
  roles,
  row,
}: Header<Role>): Partial<Record<Role, number>> {
  const columns: Partial<Record<Role, number>> = {};
  roles.forEach((role, column) => {
    if (role === undefined) return;
    const earlier = columns[role];
    columns[role] = column;
    if (earlier === undefined) return;
    throw new InputError(
      `row ${row}: ${quote(cells[earlier])} and ${quote(cells[column])} both name the ${role} ` +
        "column. Rename or remove one.",
    );
  });
  return columns;
}

/** The headings that have no role. */
export function unusedColumns({ cells, roles }: Header<string>): string[] {
  return cells.filter((cell, column) => cell !== "" && roles[column] === undefined);
}

/** The note that these columns were not read. With a `settlement` it is an assumption. */
export function ignoredColumns(unused: readonly string[], settlement?: string): Note {
  const message = `Ignored the columns ${quoteSome(unused)}.`;
  return { code: "ignored-columns", message, ...(settlement && { settlement }) };
}

function requireWidth(cells: readonly string[], header: readonly string[]): void {
  const width = header.findLastIndex((cell) => cell !== "") + 1;
  for (let column = width; column < cells.length; column++) {
    if (cells[column] === "") continue;
    throw new InputError(
      `${quote(cells[column])} is past the last heading. Give every column a heading, and put ` +
        "quotes around any cell with the delimiter in it, such as a decimal comma.",
    );
  }
}

/** Visits each row below the header that is not empty or a comment. */
export function forEachRow(
  text: string,
  header: Pick<Header<string>, "delimiter" | "row" | "score"> & {
    readonly cells?: readonly string[];
  },
  visit: (cells: readonly string[], row: number) => void,
  onChunk?: (charactersDone: number) => void,
): void {
  const { delimiter } = header;
  let row = 0;
  const chunk = ({ data, errors, meta }: Papa.ParseResult<string[]>): void => {
    onChunk?.(meta.cursor);
    const misquoted = new Set(errors.map((error) => error.row));
    data.forEach((raw, index) => {
      if (++row <= header.row) return;
      if (misquoted.has(index))
        throw new InputError("a quote is not closed. Double any quote in a cell.");
      const cells = cellsOf(raw, delimiter);
      const comment = cells.length < Math.max(header.score, 2) && cells[0]?.startsWith("#");
      if (comment || cells.every((cell) => cell === "")) return;
      if (header.cells) requireWidth(cells, header.cells);
      visit(cells, row);
    });
  };
  try {
    // The types offer chunks for files only, and the library offers them for strings too.
    // It recurses once for each chunk, so their number is kept down.
    const chunkSize = Math.max(CHUNK_CHARACTERS, Math.ceil(text.length / 1000));
    const config = { delimiter, newline: "\n", chunkSize, chunk };
    Papa.parse(text, config as Papa.ParseConfig<string[]>);
  } catch (error) {
    throw locate(error, `row ${row}`);
  }
}

/** A row's cell in this column, which must not be empty. */
export function filledCell(
  header: Header<string>,
  cells: readonly string[],
  column: number,
): string {
  if (cells[column]) return cells[column];
  throw new InputError(`the cell under ${quote(header.cells[column])} is empty. Fill it in.`);
}

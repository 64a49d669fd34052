/** A claim as CSV, or as one number on each line. */
import { InputError, within } from "../../common/errors.js";
import { quote, quoteSome } from "../../common/text.js";
import { nonFinite, readRatio } from "../../exact/read.js";
import type { Claim } from "../../claim/claim.js";
import type { Label } from "../../model/labels.js";
import { labelIn, NumberCells } from "./cells.js";
import { columnsOf, findHeader, forEachRow, notesOn, type Header } from "./sheet.js";

const HEADINGS = {
  state: ["state", "idstate", "s"],
  value: ["value", "values", "v"],
  action: ["action", "idaction", "a", "policy", "sigma", "pi", "bestaction"],
  q: ["q", "qvalue"],
  probability: ["probability", "prob", "p"],
} as const;

type Role = keyof typeof HEADINGS;

/** No delimiter occurs in a line, so that a decimal comma stays in its number. */
const BARE_LINES: Header<Role> = {
  delimiter: "\0",
  row: 0,
  cells: ["value"],
  roles: ["value"],
  score: 1,
};

/** The headings that R and pandas give a lone vector. */
const UNNAMED_VECTOR = /^(?:(""|),(?:"x"|0)|"x")\n/;

/** Whether these are 0, 1, 2, … or 1, 2, 3, …. */
function areRowNumbers(labels: readonly unknown[]): boolean {
  return [0, 1].some((first) => labels.every((label, k) => String(label) === String(first + k)));
}

function headerOf(text: string): Header<Role> {
  const header = findHeader(text, HEADINGS);
  if (header.score === 0) {
    const lines = text
      .trim()
      .split("\n", 1000)
      .filter((line) => !line.startsWith("#"));
    const numbered =
      lines.length > 1 && areRowNumbers(lines.map((line) => /^(\d+),/.exec(line)?.[1]));
    if (!numbered && !lines.some((line) => /[;\t"]|,.*,|[a-z]\s*,/i.test(line.trim())))
      return BARE_LINES;
    throw new InputError(
      "the file seems to have columns, but no header. Add one, such as state,value.",
    );
  }
  if (header.cells.length === 1) return { ...header, delimiter: BARE_LINES.delimiter };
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
    const filled = columns.filter(([role, column]) => {
      if (cells[column] || role === "action") return Boolean(cells[column]);
      throw new InputError(`the cell under ${quote(header.cells[column])} is empty. Fill it in.`);
    });
    const read = ([role, column]: [Role, number]): [Role, Label] => [
      role,
      isLabel(role) ? labelIn(cells[column]) : numberCells.add(cells[column], row),
    ];
    rows.push(Object.fromEntries(filled.map(read)));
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

/** With one row for each pair: the numbers of a column, by state and action. */
function byPair(rows: readonly Row[], role: Role): Map<Label, Map<Label, Label>> {
  const table = new Map<Label, Map<Label, Label>>();
  for (const { state = "", action = "", [role]: number } of rows) {
    const own = table.get(String(state)) ?? new Map<Label, Label>();
    if (own.has(String(action))) {
      throw new InputError(
        `state ${quote(state)}, action ${quote(action)} is given twice. Remove one.`,
      );
    }
    table.set(String(state), own.set(String(action), number as Label));
  }
  return table;
}

export function readCsvClaim(file: string): Claim {
  const text = file.replace(UNNAMED_VECTOR, (_, index?: string) =>
    index === undefined ? "value\n" : ",value\n",
  );
  const header = headerOf(text);
  const has = (role: Role): boolean => header.roles.includes(role);
  const perPair = has("q") || has("probability");
  if (perPair ? !has("state") || !has("action") || has("value") : !has("value") && !has("action")) {
    throw new InputError(
      `row ${header.row} has ${quoteSome(header.cells)}. Name the columns state, value and ` +
        "action, or for one row a pair, state and action with q or probability.",
    );
  }
  const rows = readRows(text, header);
  const notes = notesOn(header);
  if (perPair) {
    return {
      ...(has("q") && { q: byPair(rows, "q") }),
      ...(has("probability") && { policy: byPair(rows, "probability") }),
      notes,
    };
  }
  const states = rows.map((row) => row.state as Label);
  const named =
    has("state") && !(header.cells[header.roles.indexOf("state")] === "" && areRowNumbers(states));
  return {
    ...(named && { states }),
    ...(has("value") && { values: rows.map((row) => row.value as Label) }),
    ...(has("action") && { policy: rows.map((row) => row.action ?? null) }),
    notes,
  };
}

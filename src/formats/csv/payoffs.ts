/** Payoffs in a CSV file of their own: a long table, or a grid with a row for each state or pair. */
import { range } from "../../common/data.js";
import { givenTwice, InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import type { PayoffTable } from "../../model/build/payoff-table.js";
import type { Objective } from "../../model/model.js";
import { isNumberCell, labelIn, NumberCells } from "./cells.js";
import {
  columnOf,
  countsUp,
  delimiterOf,
  gridOf,
  isBlank,
  isIndexHeading,
  sheetRows,
  type SheetRow,
} from "./grid.js";
import { modelRoles, type ModelRole } from "./model-header.js";
import {
  columnsOf,
  filledCell,
  findHeader,
  forEachRow,
  ignoredColumns,
  type Header,
} from "./sheet.js";

/** Whether a key or a heading calls its numbers rewards or costs. */
export function objectiveNamed(name: string): Objective | undefined {
  return /^(r|rewards?)$/i.test(name)
    ? "maximize"
    : /^(c|costs?)$/i.test(name)
      ? "minimize"
      : undefined;
}

/** Nested Maps, with the one item that each list of keys leads to. */
class Tree {
  readonly root = new Map<string, unknown>();

  set(keys: readonly string[], item: unknown, row: number): void {
    const names = keys.map((key) => String(labelIn(key)));
    if (names.includes("")) throw new InputError(`row ${row}: a name is empty. Fill it in.`);
    const last = names.pop() as string;
    let branch = this.root;
    for (const name of names) {
      if (!branch.has(name)) branch.set(name, new Map());
      branch = branch.get(name) as Map<string, unknown>;
    }
    if (branch.has(last)) throw givenTwice(`row ${row}: ${keys.map(quote).join(", ")}`);
    branch.set(last, item);
  }
}

/** The numerals in these columns of each row. A blank is 0. */
function numeralsIn(
  rows: readonly SheetRow[],
  columns: readonly number[],
  delimiter: string,
): string[][] {
  const numberCells = new NumberCells(delimiter);
  const ids = rows.map(({ cells, row }) =>
    columns.map((column) => numberCells.add(isBlank(cells[column]) ? "0" : cells[column], row)),
  );
  const numerals = numberCells.finish();
  return ids.map((own) => own.map((id) => numerals[id]));
}

/** A column that does not say which kind its payoffs are counts as rewards here, and gives no objective. */
function payoffRoles(cells: readonly string[]): (ModelRole | undefined)[] {
  const named = cells.map((cell) => cell.replace(/^(reward|cost)s$/i, "$1"));
  const roles = modelRoles(named);
  const hasPayoff = roles.includes("reward") || roles.includes("cost");
  return roles.map((role, k) =>
    !hasPayoff && /^(payoffs?|value)$/i.test(cells[k]) ? "reward" : role,
  );
}

function readLong(text: string, header: Header<ModelRole>): PayoffTable | undefined {
  const find = (role: ModelRole): number[] =>
    range(header.roles.length).filter((k) => header.roles[k] === role);
  const [payoffAt, ...otherPayoffs] = [...find("reward"), ...find("cost")];
  const keysAt = (["state", "action", "next"] as const).flatMap(find);
  const unused = header.cells.filter((cell, k) => cell && k !== payoffAt && !keysAt.includes(k));
  if (payoffAt === undefined || !header.roles.includes("state")) return undefined;
  // A grid's states or actions can be named R and C too.
  const heading = header.cells[payoffAt];
  if (heading.length === 1 && (unused.length > 0 || heading !== heading.toLowerCase()))
    return undefined;
  if (otherPayoffs.length > 0) {
    throw new InputError(`row ${header.row}: there are two columns of payoffs. Keep one.`);
  }
  const columns = columnsOf(header);
  const rows: SheetRow[] = [];
  forEachRow(text, header, (cells, row) => {
    filledCell(header, cells, payoffAt);
    rows.push({ cells, row });
  });
  if (rows.length === 0)
    throw new InputError("there is only a header. Check that whatever wrote it has finished.");
  const tree = new Tree();
  numeralsIn(rows, [payoffAt], header.delimiter).forEach(([payoff], k) => {
    const { cells, row } = rows[k];
    tree.set(
      keysAt.map((column) => cells[column] ?? ""),
      payoff,
      row,
    );
  });
  const settlement = "Rename any that names a state or an action, and remove the others.";
  return {
    byState: tree.root,
    second: columns.action === undefined ? "next" : "action",
    objective: objectiveNamed(heading),
    notes: unused.length > 0 ? [ignoredColumns(unused, settlement)] : [],
  };
}

/** Under a lone heading, 9,5 is one number. */
function isOneColumn(text: string): boolean {
  const [heading, ...lines] = text.trim().split("\n");
  return (
    !/[,;\t|]/.test(heading) &&
    lines.every((line) => isNumberCell(line.trim())) &&
    !countsUp(lines.map((line) => line.split(",")[0]))
  );
}

function readGrid(text: string, stateCount: number, actionCount: number): PayoffTable {
  const delimiter = isOneColumn(text) ? "\t" : delimiterOf(text);
  const fits = (rows: number, columns: number): boolean =>
    rows === stateCount
      ? [1, actionCount, stateCount].includes(columns)
      : rows === 1 && columns === stateCount;
  const { headings, rows, keyCount, width, notes } = gridOf(sheetRows(text, delimiter), fits);
  const long = rows.find(({ cells }) => cells.slice(width).some(Boolean));
  if (long)
    throw new InputError(
      `row ${long.row} goes on past the last heading. Give every column a heading.`,
    );
  const columns = range(width - keyCount, keyCount);
  const names = headings?.slice(keyCount).map((name) => String(labelIn(name)));
  const isUnnamed = !names || names.every((name, k) => name === `V${k + 1}`);
  const isRow = rows.length === 1 && stateCount > 1 && columns.length > 1;
  const items = numeralsIn(rows, columns, delimiter).map((own) => {
    if (own.length === 1) return own[0];
    if (isUnnamed) return own;
    const tree = new Tree();
    names.forEach((name, k) => tree.set([name], own[k], rows[0].row - 1));
    return tree.root;
  });
  const objective = objectiveNamed(
    (columns.length === 1 ? names?.[0] : isRow ? rows[0].cells[0] : undefined) ?? "",
  );
  if (isRow && (keyCount === 0 || objective)) return { byState: items[0], objective, notes };

  const hasIndex =
    keyCount > 0 && isIndexHeading(headings?.[0] ?? "") && countsUp(columnOf(rows, 0));
  const keysAt = range(keyCount).slice(hasIndex && keyCount > 1 ? 1 : 0);
  if (keysAt.length === 0) return { byState: items, objective, notes };
  if (
    modelRoles(keysAt.map((column) => headings?.[column] ?? ""))[0] === "action" &&
    keysAt.length === 2
  )
    keysAt.reverse();
  const tree = new Tree();
  rows.forEach(({ cells, row }, k) =>
    tree.set(
      keysAt.map((column) => cells[column] ?? ""),
      items[k],
      row,
    ),
  );
  return {
    byState: tree.root,
    inOrder: hasIndex && keyCount === 1 ? items : undefined,
    objective,
    notes,
  };
}

/** Reads the payoffs for a model with so many states and actions. */
export function readCsvPayoffs(text: string, stateCount: number, actionCount: number): PayoffTable {
  return readLong(text, findHeader(text, payoffRoles)) ?? readGrid(text, stateCount, actionCount);
}

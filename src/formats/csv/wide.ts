/** A matrix or a wide table: a row for each state or pair, and a column for each next state. */
import { ifPossible, InputError, locate } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { assumption, type Note } from "../../common/notes.js";
import { quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { ModelBuilder, type Payoff } from "../../model/build/builder.js";
import { IndexColumn } from "../../model/column.js";
import { Labels } from "../../model/labels.js";
import type { ModelOptions } from "../../model/options.js";
import { CHAIN_ACTION, checkedSums } from "../outcomes.js";
import { Runs } from "../runs.js";
import { labelIn, NumberCells } from "./cells.js";
import {
  delimiterOf,
  gridOf,
  HEAD_ROWS,
  isBlank,
  MOST_KEYS,
  SAMPLE_ROWS,
  sheetRows,
} from "./grid.js";
import type { ColumnRoles } from "./named-columns.js";
import type { ReadTable } from "./read-table.js";
import { Scanner } from "./scanner.js";
import { layoutOf, type WideLayout } from "./wide-layout.js";

function isSquare(rows: number, columns: number): boolean {
  return rows === columns;
}

/** Gathers the rows of one layout into a builder. */
class WideRows {
  readonly builder: ModelBuilder;
  readonly runs = new Runs();
  /** The payoff of each row, if the table has a column of them. */
  payoffs?: Payoff[];
  /** The row of the sheet in which each pair was given. */
  private readonly seen = new Map<number, number>();

  constructor(
    readonly layout: WideLayout,
    options: ModelOptions,
  ) {
    this.builder = new ModelBuilder(layout.states, Labels.open("action"), options);
    this.builder.note(...layout.notes);
  }

  /** Gives row k of the layout the outcomes since the last row. */
  endRow(k: number): void {
    const { builder, layout } = this;
    const { row, cells } = layout.rows[k];
    const state = layout.rowStates[k];
    const name = layout.actionAt === undefined ? CHAIN_ACTION : labelIn(cells[layout.actionAt]);
    const action = builder.actions.id(name);
    const pair = action * layout.states.size + state;
    if (this.seen.has(pair)) {
      const what =
        layout.actionAt === undefined
          ? `state ${quote(layout.states.label(state))}`
          : builder.describe(state, action);
      throw new InputError(
        `rows ${this.seen.get(pair)} and ${row} are both for ${what}. Remove one, or give each an action of its own.`,
      );
    }
    this.seen.set(pair, row);
    requireWithinLimit("transitions", builder.written.next.length);
    this.runs.extend(state, action, builder.written.next.length);
    if (k % 64 === 0) builder.progress(k, layout.rows.length);
  }
}

function readCells(layout: WideLayout, delimiter: string, options: ModelOptions): WideRows {
  const { width, targets, payoffAt } = layout;
  const rows = new WideRows(layout, options);
  const { written } = rows.builder;
  const numberCells = new NumberCells(delimiter);
  const probabilities = new IndexColumn();
  const payoffs: number[] = [];
  layout.rows.forEach(({ row, cells }, k) => {
    try {
      const extra = cells.slice(width).find(Boolean);
      if (extra !== undefined) {
        throw new InputError(
          `${quote(extra)} is past the last heading. Give every column a heading, and put quotes around any cell with the delimiter in it.`,
        );
      }
      if (cells.length < width) {
        throw new InputError(
          `there are ${cells.length} cells, and the table has ${width} columns. Give the row one for each.`,
        );
      }
      targets.forEach((target, column) => {
        if (target < 0 || isBlank(cells[column]) || cells[column] === "0") return;
        written.next.push(target);
        probabilities.push(numberCells.add(cells[column], row));
      });
      if (payoffAt !== undefined)
        payoffs.push(numberCells.add(isBlank(cells[payoffAt]) ? "0" : cells[payoffAt], row));
    } catch (error) {
      throw locate(error, `row ${row}`);
    }
    rows.endRow(k);
  });
  const numbers = numberCells.toColumn(options.numbers);
  for (const id of probabilities.view()) written.probability.pushFrom(numbers, id);
  rows.payoffs = payoffs.map((id) => numbers.exact(id));
  return rows;
}

/** The first lines whole, and of each later one the cells that can be keys. That is all that a layout rests on. */
function outline(lines: readonly string[], delimiter: string): string {
  const shortened = lines.map((line, k) => {
    if (k < HEAD_ROWS + SAMPLE_ROWS) return line;
    const cells = line.split(delimiter, MOST_KEYS + 1);
    return cells.length > MOST_KEYS ? cells.with(MOST_KEYS, "0").join(delimiter) : line;
  });
  return shortened.join("\n");
}

/** Between semicolons 1,234 and 1.234 are ambiguous, unless the rows from `start` have one mark, and it is seen after a 0. */
function withDecimalPoints(text: string, start: number): string | undefined {
  const rows = text.slice(start);
  if (rows.includes(".")) return !rows.includes(",") && rows.includes(";0.") ? text : undefined;
  return !rows.includes(",") || rows.includes(";0,") ? text.replaceAll(",", ".") : undefined;
}

/** The same as `readCells`, quickly, if the file is plain enough. Otherwise it gives nothing. */
function scanCells(
  text: string,
  delimiter: string,
  layOut: (text: string) => WideLayout,
  options: ModelOptions,
): WideRows | undefined {
  const lines = text.split("\n");
  const layout = layOut(outline(lines, delimiter));
  const first = layout.rows[0].row - 1;
  const isPlain =
    layout.isInPlace &&
    layout.payoffAt === undefined &&
    layout.rows.every(({ row }, k) => row === first + k + 1);
  const above = lines.slice(0, first);
  if (!isPlain || above.some((line) => line.split('"').length % 2 === 0)) return undefined;
  const start = above.reduce((length, line) => length + line.length + 1, 0);
  const numerals = delimiter === ";" ? withDecimalPoints(text, start) : text;
  if (numerals === undefined) return undefined;
  const scanner = new Scanner(numerals, delimiter.charCodeAt(0), start);

  const { width, targets } = layout;
  const rows = new WideRows(layout, options);
  const { next, probability } = rows.builder.written;
  probability.text = numerals;
  for (let k = 0; k < layout.rows.length; k++) {
    if (!scanner.hasLine()) return undefined;
    for (let column = 0; column < width; column++) {
      const { offset } = scanner;
      const isRead =
        targets[column] < 0 ? scanner.cell() !== undefined : scanner.number(probability, true);
      // A run of spaces is one delimiter, and no blank cell.
      if (!isRead || (delimiter === " " && scanner.offset === offset)) return undefined;
      if (probability.length > next.length) next.push(targets[column]);
      if (!scanner.endCell(column + 1 === width)) return undefined;
    }
    rows.endRow(k);
  }
  return scanner.hasLine() ? undefined : rows;
}

function isSymmetric({ builder, runs }: WideRows): boolean {
  const { states, written } = builder;
  const matrix = new Float64Array(states.size ** 2);
  for (let run = 0, k = 0; run < runs.count; run++) {
    for (; k < runs.end.values[run]; k++) {
      matrix[runs.state.values[run] * states.size + written.next.values[k]] =
        written.probability.floats[k];
    }
  }
  return matrix.every(
    (p, at) => p === matrix[(at % states.size) * states.size + Math.floor(at / states.size)],
  );
}

/** Refuses a chain's matrix that is transposed, and gives a note on one that may be. */
function orientationNotes(table: WideRows, options: ModelOptions): Note[] {
  const sums = checkedSums(table.builder, table.runs);
  const sumTo = (whole: number): boolean =>
    sums.columns.every((sum) => Math.abs(sum / whole - 1) < 1e-3);
  const whole = (options.normalize ? [1, 100] : [1]).find(sumTo);
  if (
    whole === undefined ||
    table.layout.isOriented ||
    options.layout !== undefined ||
    isSymmetric(table)
  )
    return [];
  const message = `The columns sum to ${whole}, so the matrix may be transposed. Took each row for the state that is left, and each column for the next.`;
  return [
    assumption(
      "layout-assumed",
      message,
      say`To keep that, pass ${option("layout", "state-first")}. Otherwise transpose the matrix.`,
    ),
  ];
}

/** Reads the table. `roles` are those of its first columns, if the caller has named them. */
export function readWideTable(
  text: string,
  roles: ColumnRoles | undefined,
  options: ModelOptions,
  triesScanner: boolean,
): ReadTable {
  const delimiter = delimiterOf(text);
  const layOut = (part: string): WideLayout =>
    layoutOf(gridOf(sheetRows(part, delimiter), isSquare, roles?.length), roles, options);
  const scanned = triesScanner
    ? ifPossible(() => scanCells(text, delimiter, layOut, options))
    : undefined;
  const rows = scanned ?? readCells(layOut(text), delimiter, options);
  const { builder, runs, payoffs, layout } = rows;
  if (layout.actionAt === undefined) builder.note(...orientationNotes(rows, options));
  return { builder, runs, payoffs, paidAs: layout.paidAs, unused: layout.unused };
}

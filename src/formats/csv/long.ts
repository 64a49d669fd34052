/** A long table, which has one outcome in each row. With no action column it is a chain's edge list. */
import { InputError } from "../../common/errors.js";
import { LIMITS, requireWithinLimit } from "../../common/limits.js";
import { ModelBuilder } from "../../model/build/builder.js";
import { endingAt, STOP } from "../../model/build/written.js";
import { IndexColumn } from "../../model/column.js";
import { Labels, type Label } from "../../model/labels.js";
import type { ModelOptions } from "../../model/options.js";
import { CHAIN_ACTION, checkedSums } from "../outcomes.js";
import { Runs } from "../runs.js";
import { flagIn, flagOf, labelIn, labelOf, NumberCells } from "./cells.js";
import { requireColumns, type Columns, type ModelRole } from "./model-header.js";
import type { ReadTable } from "./read-table.js";
import { PLAIN_FROM, Scanner } from "./scanner.js";
import { filledCell, forEachRow, unusedColumns, type Header } from "./sheet.js";

type Rows = Pick<ReadTable, "builder" | "runs" | "discount">;

function newBuilder(options: ModelOptions): ModelBuilder {
  return new ModelBuilder(Labels.open("state"), Labels.open("action"), options);
}

/**
 * The next state of each outcome. While they are all whole numbers they are looked up only at the end.
 * That is quicker in one loop, and leaves the ids in the order of the rows, which is usually the model's.
 */
class NextStates {
  private holdsLabels = true;

  constructor(private readonly builder: ModelBuilder) {}

  push(label: Label, ends: boolean): void {
    const isSmall = typeof label === "number" && label >= 0 && label < 2 ** 30;
    if (!isSmall) this.lookUp();
    const id = this.holdsLabels ? (label as number) : this.builder.states.id(label);
    this.builder.written.next.push(ends ? endingAt(id) : id);
  }

  /** Call after the last outcome. */
  lookUp(): void {
    if (!this.holdsLabels) return;
    this.holdsLabels = false;
    const { states, written } = this.builder;
    const next = written.next.view();
    for (let k = 0; k < next.length; k++) {
      if (next[k] >= 0) next[k] = states.id(next[k]);
      else if (next[k] !== STOP) next[k] = endingAt(states.id(endingAt(next[k])));
    }
  }
}

function readRows(
  text: string,
  header: Header<ModelRole>,
  columns: Columns,
  options: ModelOptions,
): Rows {
  const builder = newBuilder(options);
  const { written, states, actions } = builder;
  const runs = new Runs();
  const nextStates = new NextStates(builder);
  const probability = new IndexColumn();
  const payoff = new IndexColumn();
  const numberCells = new NumberCells(header.delimiter);
  const constants = new Map<ModelRole, string>();
  let discount: number | undefined;
  const readRow = (cells: readonly string[], row: number): void => {
    const cell = (column: number): string => filledCell(header, cells, column);
    for (const role of ["outcome", "discount"] as const) {
      const column = columns[role];
      const own = column === undefined ? "" : (cells[column] ?? "");
      if (own === "" && role === "discount") continue;
      if (!constants.has(role)) constants.set(role, own);
      if (role === "discount") discount ??= numberCells.add(own, row);
      if (own === constants.get(role)) continue;
      throw new InputError(
        role === "outcome"
          ? "idoutcome has several values, so the file holds several models. Keep one."
          : "the discount differs between rows, and a model has only one. Make it the same.",
      );
    }
    const ends = columns.done !== undefined && flagIn(cells[columns.done] ?? "");
    requireWithinLimit("transitions", written.next.length + 1);
    const state = states.id(labelIn(cell(columns.state)));
    const action = columns.action === undefined ? CHAIN_ACTION : labelIn(cell(columns.action));
    if (ends && !cells[columns.next]) written.next.push(STOP);
    else nextStates.push(labelOf(cell(columns.next)), ends);
    runs.extend(state, actions.id(action), written.next.length);
    probability.push(numberCells.add(cell(columns.probability), row));
    if (columns.payoff !== undefined) payoff.push(numberCells.add(cell(columns.payoff), row));
  };
  forEachRow(text, header, readRow, (characters) => builder.progress(characters, text.length));
  nextStates.lookUp();

  const numbers = numberCells.toColumn(options.numbers);
  for (const id of probability.view()) written.probability.pushFrom(numbers, id);
  for (const id of payoff.view()) written.outcomePayoff.pushFrom(numbers, id);
  return {
    builder,
    runs,
    discount: discount === undefined ? undefined : numberCells.numerals[discount],
  };
}

/** Rather more than the number of lines, judging by some in the middle. Room that is not used costs no memory. */
function estimateLines(text: string): number {
  const sample = text.slice(text.length >> 1, (text.length >> 1) + PLAIN_FROM);
  return Math.ceil((1.25 * sample.split("\n").length * text.length) / (sample.length + 1));
}

/** The same as `readRows`, quickly, if the file is plain enough. Otherwise it gives nothing. */
function scanRows(
  text: string,
  header: Header<ModelRole>,
  columns: Columns,
  options: ModelOptions,
): Rows | undefined {
  const { delimiter, roles } = header;
  const plain = ",\t|".includes(delimiter) && header.row <= 1 && header.cells.at(-1) !== "";
  if (!plain || columns.outcome !== undefined || columns.discount !== undefined) return undefined;
  const start = header.row === 0 ? 0 : text.indexOf("\n") + 1 || text.length;
  if (text.slice(0, start).split('"').length % 2 === 0) return undefined;
  const scanner = new Scanner(text, delimiter.charCodeAt(0), start);
  const builder = newBuilder(options);
  const { written, states, actions } = builder;
  const runs = new Runs();
  const nextStates = new NextStates(builder);
  const lines = Math.min(estimateLines(text), LIMITS.transitions, text.length >> 2);
  written.reserve(0, lines, columns.payoff !== undefined);
  for (const column of [runs.state, runs.action, runs.end]) column.reserve(lines);
  written.probability.text = text;
  written.outcomePayoff.text = text;

  while (scanner.hasLine()) {
    let state: Label | undefined;
    let action: Label | undefined = CHAIN_ACTION;
    let next: Label | undefined;
    let ends: boolean | undefined = false;
    for (let column = 0; column < roles.length; column++) {
      const role = roles[column];
      let isPlain = true;
      if (role === "state") state = scanner.label();
      else if (role === "action") action = scanner.label();
      else if (role === "next") next = scanner.label();
      else if (role === "done") ends = flagOf(scanner.cell() ?? "?");
      else if (role === "probability") isPlain = scanner.number(written.probability);
      else if (role === undefined) isPlain = scanner.cell() !== undefined;
      else isPlain = scanner.numberOrSame(written.outcomePayoff);
      if (!isPlain || !scanner.endCell(column + 1 === roles.length)) return undefined;
    }
    if (state === undefined || action === undefined || next === undefined || ends === undefined)
      return undefined;
    if (written.next.length % 65_536 === 0) builder.progress(scanner.offset, text.length);
    runs.extend(states.id(state), actions.id(action), written.next.length + 1);
    nextStates.push(next, ends);
  }
  nextStates.lookUp();
  return { builder, runs };
}

/** Reads the rows below this header. With `triesScanner`, the quick reader is tried first. */
export function readLongTable(
  text: string,
  header: Header<ModelRole>,
  options: ModelOptions,
  triesScanner: boolean,
): ReadTable {
  const columns = requireColumns(header);
  const scanned = triesScanner ? scanRows(text, header, columns, options) : undefined;
  const rows = scanned ?? readRows(text, header, columns, options);
  if (columns.action === undefined && columns.done === undefined)
    checkedSums(rows.builder, rows.runs);
  const paidAs = columns.payoff === undefined ? undefined : header.roles[columns.payoff];
  return { ...rows, paidAs, unused: unusedColumns(header) };
}

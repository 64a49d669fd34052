/** A model as CSV, with one outcome in each row. */
import { InputError, locate } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { assumption } from "../../common/notes.js";
import { say } from "../../common/wording.js";
import { ModelBuilder } from "../../model/build/builder.js";
import { NumberColumn } from "../../model/build/number-column.js";
import { endingAt, STOP } from "../../model/build/written.js";
import { gather, IndexColumn, sortedBy } from "../../model/column.js";
import { Labels } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import { flagIn, labelIn, NumberCells } from "./cells.js";
import { findMisspellings } from "./misspelt.js";
import {
  modelRoles,
  requireColumns,
  type Columns,
  type ModelRole,
  type RequiredRole,
} from "./model-header.js";
import { PLAIN_FROM, readPlainRows, type CsvRows } from "./plain-rows.js";
import {
  filledCell,
  findHeader,
  forEachRow,
  ignoredColumns,
  unusedColumns,
  type Header,
} from "./sheet.js";

function readRows(
  text: string,
  header: Header<ModelRole>,
  columns: Columns,
  builder: ModelBuilder,
): CsvRows {
  const [state, action, probability, payoff] = Array.from({ length: 4 }, () => new IndexColumn());
  const { written } = builder;
  const numberCells = new NumberCells(header.delimiter);
  const constants = new Map<ModelRole, string>();
  let discount: number | undefined;
  const readRow = (cells: readonly string[], row: number): void => {
    const cell = (role: RequiredRole): string => {
      const column = columns[role];
      return column === undefined ? "0" : filledCell(header, cells, column);
    };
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
    requireWithinLimit("transitions", state.length + 1);
    state.push(builder.states.id(labelIn(cell("state"))));
    action.push(builder.actions.id(labelIn(cell("action"))));
    const next =
      ends && !cells[columns.next] ? undefined : builder.states.id(labelIn(cell("next")));
    written.next.push(next === undefined ? STOP : ends ? endingAt(next) : next);
    probability.push(numberCells.add(cell("probability"), row));
    payoff.push(numberCells.add(cell("payoff"), row));
  };
  forEachRow(text, header, readRow, (characters) => builder.progress(characters, text.length));

  const numerals = numberCells.finish();
  const numbers = new NumberColumn(builder.options.numbers);
  numerals.forEach((numeral, id) => {
    try {
      numbers.push(numeral);
    } catch (error) {
      throw locate(error, `row ${numberCells.rows[id]}`);
    }
  });
  for (const id of probability.view()) written.probability.pushFrom(numbers, id);
  for (const id of payoff.view()) written.outcomePayoff.pushFrom(numbers, id);
  return { state, action, discount: discount === undefined ? undefined : numerals[discount] };
}

/** A pair's outcomes may be anywhere in the file. */
function closePairs(builder: ModelBuilder, rows: CsvRows): void {
  const { written } = builder;
  const misspelt = findMisspellings(builder, rows);
  let [state, action] = [rows.state.view(), rows.action.view()];
  const order = isGrouped(state, action, builder)
    ? undefined
    : sortedBy(state, builder.states.size, sortedBy(action, builder.actions.size));
  if (order) {
    [state, action] = [gather(state, order), gather(action, order)];
    written.next.values = gather(written.next.values, order);
    written.probability.reorder(order);
    written.outcomePayoff.reorder(order);
  }
  for (let row = 0; row < state.length; row++) {
    if (row % 65_536 === 0) builder.progress(row, state.length, "checking the rows");
    const last =
      row + 1 === state.length || state[row + 1] !== state[row] || action[row + 1] !== action[row];
    try {
      if (last) builder.close(state[row], action[row], 0, row + 1);
    } catch (error) {
      // A misspelt label takes an outcome from its pair, whose probabilities then fall short.
      const pair = { state: state[row], action: action[row] };
      const misspelling = misspelt.find(({ kind, ids }) => ids.includes(pair[kind]));
      if (!misspelling || !(error instanceof InputError)) throw error;
      throw new InputError(say`${error.wording} ${misspelling.message}`);
    }
  }
  const suspect = misspelt.find(({ isSuspect }) => isSuspect);
  if (suspect) builder.note({ code: "possible-misspelling", message: suspect.message });
}

/** Whether the rows of each state are together, and within those the rows of each action. */
function isGrouped(
  state: Int32Array,
  action: Int32Array,
  { states, actions }: ModelBuilder,
): boolean {
  const seen = new Uint8Array(states.size);
  const lastState = new Int32Array(actions.size).fill(-1);
  for (let row = 0; row < state.length; row++) {
    const sameState = row > 0 && state[row] === state[row - 1];
    if (sameState && action[row] === action[row - 1]) continue;
    if ((!sameState && seen[state[row]]) || lastState[action[row]] === state[row]) return false;
    seen[state[row]] = 1;
    lastState[action[row]] = state[row];
  }
  return true;
}

/** `plainFrom` is the least length of text at which the quick reader is tried. */
export function readCsv(text: string, options: ModelOptions, plainFrom: number = PLAIN_FROM): Mdp {
  const header = findHeader(text, modelRoles);
  const columns = requireColumns(header);
  const fresh = (): ModelBuilder =>
    new ModelBuilder(Labels.open("state"), Labels.open("action"), options);
  let builder = fresh();
  const rows =
    (text.length >= plainFrom && readPlainRows(text, header, columns, builder)) ||
    readRows(text, header, columns, (builder = fresh()));

  const unused = unusedColumns(header);
  if (unused.length > 0) {
    const { code, message } = ignoredColumns(unused);
    builder.note(
      assumption(code, message, "Rename any that is part of the model, and remove the others."),
    );
  }
  closePairs(builder, rows);
  const impliedObjective = columns.cost === undefined ? "maximize" : "minimize";
  const missingPayoffs =
    columns.payoff === undefined ? "Add a column named reward or cost" : undefined;
  return builder.finish({ discount: rows.discount, impliedObjective, missingPayoffs });
}

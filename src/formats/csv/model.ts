/** A model as CSV, with one outcome in each row. */
import { InputError, locate } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { quote, quoteSome } from "../../common/text.js";
import { ZERO, type Ratio } from "../../exact/ratio.js";
import { ModelBuilder, STOP, type Outcome } from "../../model/build/builder.js";
import { IndexColumn, sortedBy } from "../../model/column.js";
import { Labels } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import { flagIn, labelIn, NumberCells } from "./cells.js";
import { columnsOf, findHeader, forEachRow, notesOn, type Header } from "./sheet.js";

export const MODEL_HEADINGS = {
  state: ["state", "idstatefrom", "from", "s", "statefrom", "fromstate"],
  action: ["action", "idaction", "a"],
  next: ["next", "idstateto", "nextstate", "to", "sp", "s'", "stateto", "tostate"],
  probability: ["probability", "prob", "p", "transitionprobability"],
  reward: ["reward", "r"],
  cost: ["cost", "c"],
  done: ["done", "terminated"],
  outcome: ["idoutcome"],
} as const;

type Role = keyof typeof MODEL_HEADINGS;
const REQUIRED = ["state", "action", "next", "probability", "payoff"] as const;
type Required = (typeof REQUIRED)[number];
type Columns = Record<Required, number> & Partial<Record<Role, number>>;

function requireColumns(header: Header<Role>): Columns {
  const found = columnsOf(header);
  if (found.reward !== undefined && found.cost !== undefined) {
    throw new InputError(`row ${header.row}: there is a reward and a cost column. Keep one.`);
  }
  const columns = { ...found, payoff: found.reward ?? found.cost };
  const missing = REQUIRED.filter((role) => columns[role] === undefined);
  if (missing.length === 0) return columns as Columns;
  const headings =
    header.score === 0
      ? "no header was found"
      : `row ${header.row} has ${quoteSome(header.cells, 12)}`;
  if (String(missing) === "probability") {
    throw new InputError(
      `${headings}, but no probability column, so the rows look like samples and not a model. ` +
        "Name a column probability.",
    );
  }
  const names = missing.map((role) => (role === "payoff" ? "reward or cost" : role)).join(", ");
  throw new InputError(`${headings}. Add a header that names these columns too: ${names}.`);
}

/** The rows as columns of ids. A pair's outcomes may be anywhere in the file. */
type Rows = Record<Required | "done", Int32Array> & { readonly numbers: readonly Ratio[] };

function readRows(
  text: string,
  header: Header<Role>,
  columns: Columns,
  builder: ModelBuilder,
): Rows {
  const [state, action, next, probability, payoff, done] = Array.from(
    { length: 6 },
    () => new IndexColumn(),
  );
  const numberCells = new NumberCells(header.delimiter);
  let model: string | undefined;
  const readRow = (cells: readonly string[], row: number): void => {
    const cell = (role: Required): string => {
      if (cells[columns[role]]) return cells[columns[role]];
      throw new InputError(
        `the cell under ${quote(header.cells[columns[role]])} is empty. Fill it in.`,
      );
    };
    if (
      columns.outcome !== undefined &&
      cells[columns.outcome] !== (model ??= cells[columns.outcome])
    ) {
      throw new InputError(
        "idoutcome has several values, so the file holds several models. Keep one.",
      );
    }
    const ends = columns.done !== undefined && flagIn(cells[columns.done] ?? "");
    requireWithinLimit("transitions", state.length + 1);
    state.push(builder.states.id(labelIn(cell("state"))));
    action.push(builder.actions.id(labelIn(cell("action"))));
    next.push(ends && !cells[columns.next] ? STOP : builder.states.id(labelIn(cell("next"))));
    probability.push(numberCells.add(cell("probability"), row));
    payoff.push(numberCells.add(cell("payoff"), row));
    done.push(Number(ends));
  };
  forEachRow(text, header, readRow, (characters) => builder.progress(characters, text.length));
  const numbers = numberCells.finish().map((numeral, id) => {
    try {
      return builder.number(numeral);
    } catch (error) {
      throw locate(error, `row ${numberCells.rows[id]}`);
    }
  });
  return {
    state: state.view(),
    action: action.view(),
    next: next.view(),
    probability: probability.view(),
    payoff: payoff.view(),
    done: done.view(),
    numbers,
  };
}

export function readCsv(text: string, options: ModelOptions): Mdp {
  const header = findHeader(text, MODEL_HEADINGS);
  const columns = requireColumns(header);
  const builder = new ModelBuilder(Labels.open("state"), Labels.open("action"), options);
  for (const { code, message } of notesOn(header)) builder.note(code, message);
  const { state, action, next, probability, payoff, done, numbers } = readRows(
    text,
    header,
    columns,
    builder,
  );

  const order = sortedBy(state, builder.states.size, sortedBy(action, builder.actions.size));
  let outcomes: Outcome[] = [];
  order.forEach((row, k) => {
    outcomes.push({
      next: next[row],
      probability: numbers[probability[row]],
      payoff: numbers[payoff[row]],
      terminated: done[row] === 1,
    });
    if (k % 4096 === 0) builder.progress(k, order.length, "checking the rows");
    const following = order[k + 1];
    if (state[following] === state[row] && action[following] === action[row]) return;
    builder.add(state[row], action[row], ZERO, outcomes);
    outcomes = [];
  });
  return builder.finish({ objective: columns.cost === undefined ? "maximize" : "minimize" });
}

/** The columns of a model as CSV. */
import { roleOf } from "../../claim/names.js";
import { InputError } from "../../common/errors.js";
import { quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { columnsOf, type Header } from "./sheet.js";

const MODEL_HEADINGS = {
  state: /^(state|idstatefrom|from|s|statefrom|fromstate)$/,
  action: /^(action|idaction|a)$/,
  next: /^(next|idstateto|nextstate|to|sp|s'|stateto|tostate)$/,
  probability: /^(probability|prob|p|transitionprobability)$/,
  reward: /^(reward|r)$/,
  cost: /^(cost|c)$/,
  done: /^(done|terminated|terminal|isterminal|isdone|terminates)$/,
  discount: /^(discount|gamma|discountfactor)$/,
  outcome: /^idoutcome$/,
} as const;

/** Headings that can mean other things too. They count only where a table needs them to be a model. */
const LOOSE_HEADINGS = {
  state:
    /^(source|src|origin|start|current|(current|source|start|origin|initial|previous|prev)state|statet|i)$/,
  action: /^(act|decision|control|choice)$/,
  next: /^(target|dst|dest|destination|end|successor|(target|destination|end|new|successor)state|statenext|snext|nexts|sprime|state'|statet\+1|j)$/,
  probability:
    /^(weight|count|n|freq|frequency|value|percent|percentage|share|pr|proba|probabilities|transitionprob|transprob|pij)$/,
} as const;

/** What a column of a model can hold. */
export type ModelRole = keyof typeof MODEL_HEADINGS;
const REQUIRED = ["state", "next", "probability"] as const;
/** Where each column is, from 0. The payoff's is the reward's or the cost's. */
export type Columns = Record<(typeof REQUIRED)[number], number> &
  Partial<Record<ModelRole | "payoff", number>>;

/** The role of each of these headings in a model. */
export function modelRoles(cells: readonly string[]): (ModelRole | undefined)[] {
  const roles = cells.map((cell) => roleOf(cell, MODEL_HEADINGS));
  // Beside a column that says done, one that says terminal may be about the state.
  const isPlain = (cell: string): boolean => /^(done|terminated)$/i.test(cell);
  const sure = roles.map((role, k) =>
    role === "done" && !isPlain(cells[k]) && cells.some(isPlain) ? undefined : role,
  );
  const loose = sure.map((role, k) => {
    const other = role ? undefined : roleOf(cells[k], LOOSE_HEADINGS);
    return role ?? (sure.includes(other) ? undefined : other);
  });
  return REQUIRED.every((role) => loose.includes(role)) ? loose : sure;
}

/** Whether a header is meant for one outcome in each row. A matrix may have states named S and P. */
export function isLongHeader({ cells, roles }: Header<ModelRole>): boolean {
  const isSpelledOut = (role: ModelRole): boolean => cells[roles.indexOf(role)]?.length > 3;
  const hasEnds = roles.includes("state") && roles.includes("next");
  return hasEnds || isSpelledOut("next") || isSpelledOut("probability");
}

/** Finds the columns, and refuses a header that lacks one that is needed. */
export function requireColumns(header: Header<ModelRole>): Columns {
  const found = columnsOf(header);
  if (found.reward !== undefined && found.cost !== undefined) {
    throw new InputError(`row ${header.row}: there is a reward and a cost column. Keep one.`);
  }
  const columns = { ...found, payoff: found.reward ?? found.cost };
  const missing = REQUIRED.filter((role) => columns[role] === undefined);
  if (missing.length === 0) return columns as Columns;
  const headings = `row ${header.row} has ${quoteSome(header.cells, 12)}`;
  const naming = say`say what each column is with ${option("columns")}`;
  if (String(missing) === "probability") {
    throw new InputError(
      say`${headings}, but no probability column, so the rows look like samples and not a model. If one column holds the probabilities, name it probability, or ${naming}.`,
    );
  }
  throw new InputError(
    say`${headings}. Add a header that names these columns too: ${missing.join(", ")}. Or ${naming}.`,
  );
}

/** The columns of a model as CSV. */
import { roleOf } from "../../claim/names.js";
import { InputError } from "../../common/errors.js";
import { quoteSome } from "../../common/text.js";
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

/** What a column of a model can hold. */
export type ModelRole = keyof typeof MODEL_HEADINGS;
const REQUIRED = ["state", "action", "next", "probability", "payoff"] as const;
/** The columns that every model has. */
export type RequiredRole = (typeof REQUIRED)[number];
/** Where each column is, from 0. The payoff's is the reward's or the cost's. */
export type Columns = Record<Exclude<RequiredRole, "payoff">, number> &
  Partial<Record<ModelRole | "payoff", number>>;

/** The role of each of these headings in a model. */
export function modelRoles(cells: readonly string[]): (ModelRole | undefined)[] {
  const roles = cells.map((cell) => roleOf(cell, MODEL_HEADINGS));
  // Beside a column that says done, one that says terminal may be about the state.
  const isPlain = (cell: string): boolean => /^(done|terminated)$/i.test(cell);
  return roles.map((role, k) =>
    role === "done" && !isPlain(cells[k]) && cells.some(isPlain) ? undefined : role,
  );
}

/** Finds the columns, and refuses a header that lacks one that is needed. */
export function requireColumns(header: Header<ModelRole>): Columns {
  const found = columnsOf(header);
  if (found.reward !== undefined && found.cost !== undefined) {
    throw new InputError(`row ${header.row}: there is a reward and a cost column. Keep one.`);
  }
  const columns = { ...found, payoff: found.reward ?? found.cost };
  const missing = REQUIRED.filter((role) => columns[role] === undefined && role !== "payoff");
  if (missing.length === 0) return columns as Columns;
  const headings =
    header.score === 0
      ? "no header was found"
      : `row ${header.row} has ${quoteSome(header.cells, 12)}`;
  if (String(missing) === "probability") {
    throw new InputError(
      `${headings}, but no probability column, so the rows look like samples and not a model. ` +
        "If one column holds the probabilities, name it probability.",
    );
  }
  const names = missing.join(", ");
  throw new InputError(`${headings}. Add a header that names these columns too: ${names}.`);
}

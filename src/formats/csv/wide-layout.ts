/** What the rows and columns of a grid of transitions stand for. */
import { range } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { isOneEditApart } from "../../model/build/lookalikes.js";
import { Labels } from "../../model/labels.js";
import type { ModelOptions } from "../../model/options.js";
import { labelIn, labelOf } from "./cells.js";
import { columnOf, countsUp, isIndexHeading, keyOf, type Grid, type SheetRow } from "./grid.js";
import { modelRoles, type ModelRole } from "./model-header.js";
import type { ColumnRoles } from "./named-columns.js";

/** A matrix has a row for each state, and a wide table one for each pair. Both have a column for each next state. */
export interface WideLayout {
  readonly rows: readonly SheetRow[];
  readonly width: number;
  readonly isInPlace: Grid["isInPlace"];
  readonly states: Labels;
  /** The state of each row. */
  readonly rowStates: readonly number[];
  /** For each column: its next state, or −1 if it holds no probabilities. */
  readonly targets: readonly number[];
  readonly actionAt?: number;
  readonly payoffAt?: number;
  readonly paidAs?: ModelRole;
  /** Whether the file, or the caller, says that the rows are where the process comes from. */
  readonly isOriented: boolean;
  readonly unused: readonly string[];
  readonly notes: readonly Note[];
}

/** The margins of a spreadsheet, of pandas' crosstab and of R's addmargins. */
const TOTAL = /^((row|column|grand)[ _]?)?(totals?|sum)$|^(all|σ)$/i;

const OR_LONG = say`If each row is one outcome, say what the columns are, as in ${option("columns", "state,action,next,probability,reward")}.`;

/** The role of each key. The state is known by its heading, or else by naming the columns too. */
function keyRoles({ headings, rows, keyCount, width }: Grid, notes: Note[]): ColumnRoles {
  if (keyCount < 2) return range(keyCount).map(() => "state");
  const titles = headings?.slice(0, keyCount) ?? [];
  const known = modelRoles(titles);
  const columns = range(keyCount).map((column) => columnOf(rows, column));
  const tops = new Set(headings?.slice(keyCount).map(keyOf));
  const likeness = columns.map((cells, column) => {
    if (known[column]) return known[column] === "state" ? Infinity : -Infinity;
    const keys = [...new Set(cells.map(keyOf))];
    return headings
      ? keys.filter((key) => tops.has(key)).length / keys.length
      : -Math.abs(keys.length - (width - keyCount));
  });
  const stateAt = likeness.indexOf(Math.max(...likeness));
  const isIndex = (column: number): boolean =>
    isIndexHeading(titles[column] ?? "") &&
    new Set(columns[column]).size === rows.length &&
    columns[column].every((cell) => /^\d+$/.test(cell));
  const others = range(keyCount).filter((column) => column !== stateAt && !isIndex(column));
  const flag = option(
    "columns",
    range(keyCount)
      .map((column) => (column === stateAt ? "state" : column === others.at(-1) ? "action" : "-"))
      .join(","),
  );
  if (others.length > 1) {
    throw new InputError(
      say`${keyCount} columns name each row. Say which are the state and the action, as in ${flag}. ${OR_LONG}`,
    );
  }
  if (others.length === 1 && known[others[0]] !== "action") {
    const message = `Took column ${stateAt + 1} for the state, and column ${others[0] + 1} for the action.`;
    notes.push(assumption("layout-assumed", message, say`Pass ${flag}.`));
  }
  return range(keyCount).map((column) =>
    column === stateAt ? "state" : column === others[0] ? "action" : undefined,
  );
}

/** A name without what a program may have added: R puts X before a digit and a point for a space. */
function stem(cell: string): string {
  return cell
    .toLowerCase()
    .replace(/^(x(?=\d)|(from|to|next|p|prob)[ _.:]+)/, "")
    .replace(/[\s._-]+/g, "");
}

/** For each heading, the name that the rows have for its state. One that has no row keeps its own. */
function matchHeadings(
  tops: readonly string[],
  sides: readonly string[],
  notes: Note[],
): readonly string[] {
  const lacking = (names: readonly string[], others: readonly string[]): string[] => {
    const keys = new Set(others.map(keyOf));
    return names.filter((name) => !keys.has(keyOf(name)));
  };
  const spare = lacking(sides, tops);
  const byStem = new Map(spare.map((name) => [stem(name), name]));
  const strays = new Set(byStem.size === spare.length ? lacking(tops, sides) : []);
  const names = tops.map((name) => (strays.has(name) && byStem.get(stem(name))) || name);
  const respelled = names.findIndex((name, k) => name !== tops[k]);
  if (respelled >= 0) {
    const message = `Matched headings to rows that are spelled otherwise, such as ${quote(tops[respelled])} to ${quote(names[respelled])}.`;
    notes.push(assumption("similar-labels", message, "Spell them alike."));
  }

  const onlyTop = lacking(names, sides);
  const onlySide = lacking(sides, names);
  if (onlyTop.length === 0 || onlySide.length === 0) return names;
  const areNumbered = countsUp(tops.map((name) => name.replace(/^[VX]/, "")));
  const areApart = onlyTop.length === tops.length || (areNumbered && countsUp(sides));
  if (areApart && tops.length === sides.length) {
    const message = `No heading names its row, so took the columns ${quoteSome(tops, 3)} for the states ${quoteSome(sides, 3)}, in order.`;
    if (!areNumbered)
      notes.push(assumption("layout-assumed", message, "Head each column with its state's name."));
    return sides;
  }
  const difference = `the columns ${quoteSome(onlyTop)} have no rows, and the rows ${quoteSome(onlySide)} have no columns`;
  const areMisspelt = onlyTop
    .slice(0, 50)
    .some((name) => onlySide.some((other) => isOneEditApart(name, other)));
  if (areApart || areMisspelt) {
    throw new InputError(
      say`${difference}. Name each state alike along the top and down the side.${areApart ? [" ", OR_LONG] : ""}`,
    );
  }
  const message = `Took them all as different states, although ${difference}.`;
  notes.push(assumption("similar-labels", message, "Give each state both a row and a column."));
  return names;
}

/** "From dry" and "To dry" are the state "dry", if every row or every column is named in that way. */
function withoutWord(word: "from" | "to", names: readonly string[]): readonly string[] {
  const prefix = new RegExp(`^${word}[ _.:]+(?=.)`, "i");
  const isPrefixed = names.length > 1 && names.every((name) => prefix.test(name));
  return isPrefixed ? names.map((name) => name.replace(prefix, "")) : names;
}

function distinct(cells: readonly string[]): string[] {
  return [...new Map(cells.map((cell) => [keyOf(cell), cell])).values()];
}

/** The name of each column's state. With no headings, the columns are in the order of the rows. */
function nameColumns(
  tops: readonly string[] | undefined,
  count: number,
  sides: readonly string[],
  notes: Note[],
): readonly string[] {
  if (tops) return matchHeadings(tops, sides, notes);
  if (sides.length === count) return sides;
  throw new InputError(
    say`the rows name ${counted(sides.length, "state")}, and there are ${counted(count, "column")} of numbers. A matrix has one for each state. ${OR_LONG}`,
  );
}

/** `given` has the roles of the first columns, if the caller has named them. */
export function layoutOf(
  grid: Grid,
  given: ColumnRoles | undefined,
  { indexBase }: ModelOptions,
): WideLayout {
  const { headings, width, keyCount } = grid;
  const notes = [...grid.notes];
  const roles = [...(given ?? keyRoles(grid, notes))];
  const stateAt = roles.indexOf("state");
  const lastName = grid.rows.at(-1)?.cells.slice(0, keyCount).find(Boolean) ?? "";
  const rows = TOTAL.test(lastName) ? grid.rows.slice(0, -1) : grid.rows;
  if (rows !== grid.rows) {
    notes.push(
      assumption(
        "ignored-text",
        `Ignored the last row, ${quote(lastName)}, as totals.`,
        "Remove it, or rename it if it is a state.",
      ),
    );
  }
  for (const { row, cells } of rows) {
    const empty = roles.findIndex((role, column) => role && !cells[column]);
    if (empty >= 0) throw new InputError(`row ${row}: the ${roles[empty]} is empty. Fill it in.`);
  }

  const rowNames = stateAt < 0 ? undefined : withoutWord("from", columnOf(rows, stateAt));
  const unused: string[] = [];
  const columns = range(Math.max(width - keyCount, 0), keyCount).filter((column) => {
    const heading = headings?.[column];
    if (heading === undefined) return true;
    if (heading === "")
      throw new InputError(`column ${column + 1} has no heading. Name its state.`);
    const payoff = /^(reward|cost)s?$/i.exec(heading)?.[1].toLowerCase() as ModelRole | undefined;
    const isOther = (payoff || TOTAL.test(heading)) && !rowNames?.includes(heading);
    if (isOther && payoff) roles[column] = payoff;
    else if (isOther) unused.push(heading);
    return !isOther;
  });
  const paidAt = range(roles.length).filter(
    (column) => roles[column] === "reward" || roles[column] === "cost",
  );
  if (paidAt.length > 1) throw new InputError("there are two columns of payoffs. Keep one.");
  const tops =
    headings &&
    withoutWord(
      "to",
      columns.map((column) => headings[column]),
    );
  if (!rowNames && rows.length !== columns.length) {
    throw new InputError(
      say`the table has ${counted(rows.length, "row")} and ${counted(columns.length, "column")} of numbers, so it is not the square matrix of a chain. If each row begins with its state and action, pass ${option("columns", "state,action")}. ${OR_LONG}`,
    );
  }

  const ownNames = rowNames ?? tops ?? range(rows.length, indexBase).map(String);
  const sides = distinct(ownNames);
  const columnNames = rowNames ? nameColumns(tops, columns.length, sides, notes) : ownNames;
  const atTop = within("the header", () => Labels.listed("state", columnNames.map(labelOf)));
  const all = distinct([...sides, ...columnNames]);
  // The states are in the order of the rows, unless only the columns have them all.
  const states =
    sides.length < all.length && atTop.size === all.length
      ? atTop
      : Labels.listed("state", all.map(labelOf));
  const targets = range(width).fill(-1);
  columns.forEach((column, k) => (targets[column] = states.id(labelIn(columnNames[k]))));
  return {
    rows,
    width,
    isInPlace: grid.isInPlace,
    states,
    rowStates: ownNames.map((name) => states.id(labelIn(name))),
    targets,
    actionAt: roles.includes("action") ? roles.indexOf("action") : undefined,
    payoffAt: paidAt[0],
    paidAs: roles[paidAt[0]],
    isOriented: given !== undefined || /^(from|current)/i.test(headings?.[stateAt] ?? ""),
    unused,
    notes,
  };
}

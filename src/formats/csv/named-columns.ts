/** The option `columns`, which says what each column is where the file does not. */
import { asList } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import { counted, quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { isNumberCell } from "./cells.js";
import { delimiterOf, sheetRows, widthOf } from "./grid.js";
import { modelRoles, type ModelRole } from "./model-header.js";
import type { Header } from "./sheet.js";

/** The options for a model in CSV. */
export interface ColumnOptions {
  /**
   * What each column is, in order: state, action, next, probability, reward, cost, done, or "-" to
   * skip it. Without next and probability, each further column is a next state. It is a list, or one
   * text with commas.
   */
  readonly columns?: string | readonly string[];
}

/** The role of each column. One that is skipped has none. */
export type ColumnRoles = readonly (ModelRole | undefined)[];

const SKIP = "-";

/** Reads the option, which may use any heading that a file may. */
export function readColumnNames(given: unknown): ColumnRoles {
  return within(option("columns"), () => {
    const list = typeof given === "string" ? given.split(",") : asList(given, "names");
    const names = Array.from(list, (name) => String(name).trim());
    const roles = modelRoles(names);
    roles.forEach((role, k) => {
      if (role === undefined && names[k] !== SKIP) {
        throw new InputError(
          `${quote(names[k])} is no kind of column. Use state, action, next, probability, reward, cost, done, or ${SKIP} to skip one.`,
        );
      }
      if (role !== undefined && roles.indexOf(role) < k) {
        throw new InputError(`two columns are named ${role}. Skip one with ${SKIP}.`);
      }
    });
    const isLong = roles.includes("next") || roles.includes("probability");
    const missing = (["state", "next", "probability"] as const).find(
      (role) => !roles.includes(role),
    );
    if (isLong && missing) throw new InputError(`no column is named ${missing}. Name one so.`);
    return roles;
  });
}

/** The header that these roles stand for. Any title, and the file's own header, are above it. */
export function headerFor(text: string, roles: ColumnRoles): Header<ModelRole> {
  const delimiter = delimiterOf(text);
  const probability = roles.indexOf("probability");
  const isAbove = (cells: readonly string[]): boolean => {
    const isTitle = !cells[probability] && cells.filter(Boolean).length <= 2;
    // pandas numbers the columns that have no names, and writes that as a header.
    const numbers = cells[0] === "" ? cells.slice(1) : cells;
    const isNumbering =
      numbers.every((cell, k) => cell === String(k)) && (numbers !== cells || probability > 1);
    return isTitle || isNumbering || !cells.some(isNumberCell);
  };
  const start = text.slice(0, text.indexOf("\n", 1 << 14) + 1 || undefined);
  const rows = sheetRows(start, delimiter);
  const first = rows.find(({ cells }) => !isAbove(cells)) ?? rows.at(-1);
  const width = first ? widthOf([first]) : 0;
  if (first && (width > roles.length || first.cells.length < roles.length)) {
    throw new InputError(
      say`row ${first.row} has ${counted(width, "cell")}, and ${option("columns")} names ${roles.length}. Name each column, with ${SKIP} for any that is to be skipped.`,
    );
  }
  const cells = roles.map((role) => role ?? SKIP);
  return {
    delimiter,
    row: (first?.row ?? 1) - 1,
    cells,
    roles,
    score: roles.filter(Boolean).length,
  };
}

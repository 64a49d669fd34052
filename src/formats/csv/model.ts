/** A model as CSV: a long table, an edge list, a matrix or a wide table. */
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import { closePairs } from "../outcomes.js";
import { readLongTable } from "./long.js";
import { isLongHeader, modelRoles } from "./model-header.js";
import { headerFor, readColumnNames, type ColumnOptions } from "./named-columns.js";
import type { ReadTable } from "./read-table.js";
import { PLAIN_FROM } from "./scanner.js";
import { findHeader, ignoredColumns } from "./sheet.js";
import { readWideTable } from "./wide.js";

function readTable(
  text: string,
  options: ModelOptions & ColumnOptions,
  triesScanner: boolean,
): ReadTable {
  if (options.columns === undefined) {
    const header = findHeader(text, modelRoles);
    return isLongHeader(header)
      ? readLongTable(text, header, options, triesScanner)
      : readWideTable(text, undefined, options, triesScanner);
  }
  const roles = readColumnNames(options.columns);
  if (!roles.includes("next") && !roles.includes("probability")) {
    return readWideTable(text, roles, options, triesScanner);
  }
  return { ...readLongTable(text, headerFor(text, roles), options, triesScanner), unused: [] };
}

/** `plainFrom` is the least length of text at which the quick reader is tried. */
export function readCsv(
  text: string,
  options: ModelOptions & ColumnOptions,
  plainFrom: number = PLAIN_FROM,
): Mdp {
  const { builder, runs, paidAs, payoffs, discount, unused } = readTable(
    text,
    options,
    text.length >= plainFrom,
  );
  if (unused.length > 0) {
    const settlement = "Rename any that is part of the model, and remove the others.";
    builder.note(ignoredColumns(unused, settlement));
  }
  closePairs(builder, runs, payoffs);
  return builder.finish({
    discount,
    impliedObjective: paidAs === "cost" ? "minimize" : "maximize",
    missingPayoffs: paidAs ? undefined : "Add a column named reward or cost",
  });
}

/** Reads a table of text whose headings, if it has any, do not say which part of a claim it holds. */
import { Labelled, type RawClaim } from "../../claim/claim.js";
import type { Part } from "../../claim/names.js";
import { areRowNumbers, column } from "../../claim/table.js";
import { range } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { assumption } from "../../common/notes.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { readRatio } from "../../exact/read.js";
import { labelIn, NumberCells, readsAsNumber } from "./cells.js";
import { widthOf } from "./grid.js";
import { forEachRow, type Header } from "./sheet.js";

/** The delimiter of a file with one column. It never occurs, so a decimal comma stays in its number. */
export const NO_DELIMITER = "\0";

/** The mark between the columns, judging by the first lines. */
function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 1 << 20)
    .split("\n", 1000)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
  // Lines such as "0,5" and "1,7" are an index and a value, although each could be one decimal.
  const numbered =
    lines.length > 1 && areRowNumbers(lines.map((line) => /^(\d+)[, ]/.exec(line)?.[1]));
  if (!numbered && lines.every(readsAsNumber)) return NO_DELIMITER;
  const everywhere = (mark: string): boolean => lines.every((line) => line.includes(mark));
  const spaced =
    everywhere(" ") &&
    lines.every((line) =>
      line.split(/ +/).every((cell) => !/^,|,$/.test(cell) && /^[^,]*$|^-?\d+,\d+$/.test(cell)),
    );
  return ["\t", ";", "|"].find(everywhere) ?? (spaced ? " " : everywhere(",") ? "," : NO_DELIMITER);
}

function rowsOf(
  text: string,
  delimiter: string,
  skipped: number,
): { cells: string[]; row: number }[] {
  const rows: { cells: string[]; row: number }[] = [];
  forEachRow(text, { delimiter, row: skipped, score: Infinity }, (cells, row) => {
    watchMemory(100 + 40 * cells.length);
    const torn = cells.find((cell) => cell.includes("[") !== cell.includes("]"));
    if (torn !== undefined) {
      throw new InputError(
        `the cell ${quote(torn)} looks like a piece of a printed array. Paste the whole array, or save it with numpy.save.`,
      );
    }
    rows.push({ cells: [...cells], row });
  });
  // A spreadsheet pads its rows with empty cells.
  const width = widthOf(rows);
  for (const { cells } of rows) cells.length = Math.min(cells.length, width);
  return rows;
}

/**
 * Reads the table. The row that was `found` is its header if that has a heading for the states. Otherwise
 * the first row is a header only if it has words above numbers.
 */
export function readBareTable(text: string, found: Header<string>, part?: Part): RawClaim {
  const header = found.roles.includes("state") ? found : undefined;
  const delimiter = header?.delimiter ?? delimiterOf(text);
  const rows = rowsOf(text, delimiter, (header?.row ?? 1) - 1);
  const first = rows[0]?.cells ?? [];
  const second = rows[1]?.cells;
  // R's write.table gives its index no heading at all.
  if (second && first.length === second.length - 1 && !first.every(readsAsNumber))
    first.unshift("");
  const heads = (cell: string, k: number): boolean =>
    cell === ""
      ? k === 0
      : !readsAsNumber(cell) &&
        rows.slice(1, 50).every(({ cells }) => readsAsNumber(cells[k] ?? ""));
  const headings = header || (second && first.some(heads)) ? rows.shift()?.cells : undefined;
  const ragged = rows.find(({ cells }) => cells.length !== (headings ?? first).length);
  if (ragged || rows.length === 0) {
    throw new InputError(
      ragged
        ? `row ${ragged.row} has ${counted(ragged.cells.length, "cell")}, and the first has ${first.length}. Give every row the same number.`
        : "the table has no rows. Check that whatever wrote it has finished.",
    );
  }
  const indexAt = header ? header.roles.indexOf("state") : headings?.[0] === "" ? 0 : -1;
  const index =
    indexAt < 0 ? undefined : rows.map(({ cells }) => labelIn(cells.splice(indexAt, 1)[0]));
  const width = rows[0].cells.length;
  if (width === 0)
    throw new InputError("the table has only states. Add a column of values or of actions.");
  const wholeColumns = range(width).map((k) => rows.every(({ cells }) => /^-?\d*$/.test(cells[k])));

  const numberCells = new NumberCells(delimiter);
  const ids = rows.map(({ cells, row }) =>
    cells.map((cell) => {
      if (readsAsNumber(cell)) return numberCells.add(cell, row);
      if (width === 1 && part !== "policy") within(`row ${row}`, () => readRatio(cell));
      return cell;
    }),
  );
  const numerals = numberCells.finish();
  const body = ids.map((cells) =>
    cells.map((id) => (typeof id === "number" ? labelIn(numerals[id]) : id || null)),
  );
  const couldBeTwo =
    delimiter === NO_DELIMITER && rows.every(({ cells }) => /^-?\d+,\d$/.test(cells[0]));
  const doubt = "Took each comma for a decimal mark, although the lines could have two columns.";
  const counting = index && headings?.[indexAt] === "" && areRowNumbers(index);
  const rest = {
    states: counting ? undefined : index,
    notes: couldBeTwo
      ? [assumption("decimal-comma-assumed", doubt, "Add a header, such as value or value,action.")]
      : [],
  };
  if (width > 1 || part === "q") {
    const own = headings?.filter((_, k) => k !== indexAt);
    return { table: new Labelled(body, { form: "bare", headings: own, wholeColumns }), ...rest };
  }
  // Nothing says that a column beside the states holds values, unless the caller does.
  if (part || !header) return { [part ?? "values"]: column(body, 0), ...rest };
  throw new InputError(
    say`row ${header.row} has ${quoteSome(header.cells)}. Name the columns state, value and action, or name the file with ${option("values")} or ${option("policy")}.`,
  );
}

/** Numbers and labels as spreadsheets write them. */
import { InputError, locate } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { quote } from "../../common/text.js";
import { nonFinite, type NumberMode } from "../../exact/read.js";
import { NumberColumn } from "../../model/build/number-column.js";
import { labelKey, type Label } from "../../model/labels.js";

type Mark = "." | ",";

/** 1,234 or 1.234: a thousand and more, or one and a bit, depending on the file. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED =
  /^[+-]?[1-9]\d{0,2}([.,' \u00a0\u202f\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const UNGROUPED = /^[+-]?\d*([.,])\d*(?:e[+-]?\d+)?$/i;
const CURRENCY_BEFORE = /^([-+(]?)(\p{Sc})(.+)$/u;
const CURRENCY_AFTER = /^(.+)(\p{Sc})(\)?)$/u;
const REMEMBERED_CELLS = 1 << 14;

/** Turns the number cells of one file into plain numerals, once it has seen them all. */
export class NumberCells {
  readonly numerals: string[] = [];
  /** The row in which each was first seen. */
  readonly rows: number[] = [];
  private readonly recent = new Map<string, number>();
  private readonly decimalMarks = new Set<Mark>();
  private currency?: string;
  private readonly ambiguous: number[] = [];
  private readonly percentages: number[] = [];

  constructor(private readonly delimiter: string) {}

  /** Returns the cell's place in the list that `finish` gives. */
  add(cell: string, row: number): number {
    const known = this.recent.get(cell);
    if (known !== undefined) return known;
    const id = this.numerals.length;
    watchMemory(80);
    const signed = /^[-\d.]*$/.test(cell) ? cell : this.unformatted(cell);
    const percent = signed.endsWith("%");
    const bare = percent ? signed.slice(0, -1).trimEnd() : signed;
    if (percent) this.percentages.push(id);
    if (AMBIGUOUS.test(bare)) this.ambiguous.push(id);
    this.numerals.push(AMBIGUOUS.test(bare) ? bare : this.plain(bare));
    this.rows.push(row);
    if (this.recent.size === REMEMBERED_CELLS) this.recent.clear();
    this.recent.set(cell, id);
    return id;
  }

  /** Without wide digits, a currency sign, or an accountant's brackets for minus. */
  private unformatted(cell: string): string {
    const narrow = cell
      .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
      .replace(/^\u2212/, "-");
    const [, before, symbol, after] =
      CURRENCY_BEFORE.exec(narrow) ?? CURRENCY_AFTER.exec(narrow) ?? [];
    if (symbol && symbol !== (this.currency ??= symbol)) {
      throw new InputError(
        `${quote(cell)} is not in ${this.currency}, as earlier cells are. Use one currency.`,
      );
    }
    return (symbol ? before.trim() + after.trim() : narrow).replace(/^\(([\d.,][^()]*)\)$/, "-$1");
  }

  /** Text that is no number is left as it is, for the reader of numbers to refuse. */
  private plain(cell: string): string {
    const grouped = cell.length < 100 ? GROUPED.exec(cell) : null;
    const implied = grouped?.[1] === "." ? "," : grouped?.[1] === "," ? "." : undefined;
    const mark = (grouped ? (grouped[2] ?? implied) : UNGROUPED.exec(cell)?.[1]) as
      Mark | undefined;
    if (mark) this.decimalMarks.add(mark);
    const digits = grouped ? cell.replaceAll(grouped[1], "") : cell;
    return mark === "," ? digits.replace(",", ".") : digits;
  }

  private resolve(id: number): string {
    const cell = this.numerals[id];
    const mark = cell[cell.length - 4] as Mark;
    const usual = mark === "." && this.delimiter !== ";" && this.decimalMarks.size === 0;
    if (usual || this.decimalMarks.size === 1) {
      return cell.replace(mark, usual || this.decimalMarks.has(mark) ? "." : "");
    }
    throw new InputError(
      `row ${this.rows[id]}: ${quote(cell)} could have a decimal mark or a thousands separator, ` +
        `and the other cells do not settle which. Write ${cell}0 or ${cell.replace(mark, "")}.`,
    );
  }

  /** The same as numbers. A cell that is none is refused with its row. */
  toColumn(mode?: NumberMode): NumberColumn {
    const numbers = new NumberColumn(mode);
    this.finish().forEach((numeral, id) => {
      try {
        numbers.push(numeral);
      } catch (error) {
        throw locate(error, `row ${this.rows[id]}`);
      }
    });
    return numbers;
  }

  finish(): string[] {
    const { numerals } = this;
    for (const id of this.ambiguous) numerals[id] = this.resolve(id);
    for (const id of this.percentages) {
      const parts = /^([+-]?[\d.]+)(?:e([+-]?\d{1,9}))?$/i.exec(numerals[id]);
      numerals[id] = parts ? `${parts[1]}e${Number(parts[2] ?? 0) - 2}` : `${numerals[id]}%`;
    }
    return numerals;
  }
}

function isNumeral(text: string): boolean {
  return (
    /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?(\s*\/\s*\d+)?$/i.test(text) ||
    nonFinite(text) !== undefined
  );
}

/** Whether a cell is a number, in any way that a spreadsheet may write one. */
export function readsAsNumber(cell: string): boolean {
  if (isNumeral(cell)) return true;
  const cells = new NumberCells(",");
  // The cell is read as it would be in a column of decimals.
  cells.add("0.5", 0);
  const id = cells.add(cell, 0);
  return isNumeral(cells.finish()[id]);
}

/** The same, but a cell without a digit counts only if it is plainly NaN or an infinity. */
export function isNumberCell(cell: string): boolean {
  return isNumeral(cell) || (/\p{Nd}/u.test(cell) && readsAsNumber(cell));
}

/** pandas, numpy.savetxt and R write integers as 3.0, 3.000e+00 and 1e+05. */
export function labelIn(cell: string): string | number {
  if (!cell.includes(".") && !cell.includes("e+")) return cell;
  if (!/^-?\d{1,15}\.0+$|^-?\d(\.\d{1,14}0*)?e\+\d\d$/.test(cell)) return cell;
  return Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

/** The same for a cell that is not empty, with any whole number as a number. */
export function labelOf(cell: string): Label {
  return labelKey(labelIn(cell)) as Label;
}

const TRUE = ["true", "t", "yes", "y", "1", "wahr", "vrai", "verdadero"];
const FALSE = ["false", "f", "no", "n", "0", "falsch", "faux", "falso", ""];

/** A cell as true or false, in the languages of common spreadsheets, if it is either. */
export function flagOf(cell: string): boolean | undefined {
  const word = String(labelIn(cell)).toLowerCase();
  return TRUE.includes(word) || (FALSE.includes(word) ? false : undefined);
}

/** The same for a cell that must be one of the two. */
export function flagIn(cell: string): boolean {
  const flag = flagOf(cell);
  if (flag !== undefined) return flag;
  throw new InputError(`expected true or false, found ${quote(cell)}.`);
}

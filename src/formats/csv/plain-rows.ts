/**
 * The rows of a CSV file as a program writes them, read without making a string of any number. At
 * the first thing that is not plain it gives up, and the full reader starts again.
 */
import { range } from "../../common/data.js";
import { LIMITS } from "../../common/limits.js";
import type { ModelBuilder } from "../../model/build/builder.js";
import { SHORT_DIGITS, type NumberColumn } from "../../model/build/number-column.js";
import { endingAt } from "../../model/build/written.js";
import { IndexColumn } from "../../model/column.js";
import type { Label } from "../../model/labels.js";
import { flagOf, labelIn } from "./cells.js";
import type { Columns, ModelRole } from "./model-header.js";
import type { Header } from "./sheet.js";

/** The state and action of each row. Its outcome is the builder's of the same number. */
export interface CsvRows {
  readonly state: IndexColumn;
  readonly action: IndexColumn;
  readonly discount?: string;
}

/** Below this length of text, the full reader is as quick. */
export const PLAIN_FROM = 1 << 16;

const [NEWLINE, QUOTE, PLUS, MINUS, POINT, ZERO_CODE, LOWER_E] = [...'\n"+-.0e'].map((c) =>
  c.charCodeAt(0),
);
/** The powers of ten that are doubles. */
const TENS = range(23).map((exponent) => Number(`1e${exponent}`));

class Scanner {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly delimiter: number,
  ) {}

  private atEnd(at: number): boolean {
    const code = at < this.text.length ? this.text.charCodeAt(at) : NEWLINE;
    return code === this.delimiter || code === NEWLINE;
  }

  /** The cell's text, or nothing if it has a quote anywhere but around it. */
  cell(): string | undefined {
    const start = this.at;
    while (!this.atEnd(this.at)) this.at++;
    const cell = this.text.slice(start, this.at);
    if (!cell.includes('"')) return cell.trim();
    return cell.charCodeAt(0) === QUOTE && /^"[^"]*"$/.test(cell)
      ? cell.slice(1, -1).trim()
      : undefined;
  }

  label(): Label | undefined {
    const { text, at: start } = this;
    let value = 0;
    let at = start;
    for (
      let digit;
      at < text.length && (digit = text.charCodeAt(at) - ZERO_CODE) >= 0 && digit <= 9;
      at++
    ) {
      value = 10 * value + digit;
    }
    const length = at - start;
    if (
      this.atEnd(at) &&
      length > 0 &&
      length < 10 &&
      (length === 1 || text.charCodeAt(start) !== ZERO_CODE)
    ) {
      this.at = at;
      return value;
    }
    const cell = this.cell();
    return cell ? labelIn(cell) : undefined;
  }

  /** Pushes a numeral, or returns false if the cell is anything else. */
  number(column: NumberColumn): boolean {
    const { text, at: start } = this;
    const negative = text.charCodeAt(start) === MINUS;
    let at = negative ? start + 1 : start;
    // The first 15 significant digits, and those after them. Each part is exact.
    let [high, low, lowDigits, digits, point] = [0, 0, 0, 0, -1];
    for (; at < text.length; at++) {
      const digit = text.charCodeAt(at) - ZERO_CODE;
      if (digit >= 0 && digit <= 9) {
        digits++;
        if (high < 1e14) {
          high = 10 * high + digit;
        } else {
          low = 10 * low + digit;
          lowDigits++;
        }
      } else if (digit === POINT - ZERO_CODE && point < 0) {
        point = digits;
      } else {
        break;
      }
    }
    if (digits === 0 || digits > 40) return false;
    let places = point < 0 ? 0 : digits - point;
    if (!this.atEnd(at)) {
      if ((text.charCodeAt(at++) | 32) !== LOWER_E) return false;
      const sign = text.charCodeAt(at);
      if (sign === PLUS || sign === MINUS) at++;
      const first = at;
      let exponent = 0;
      for (let digit; (digit = text.charCodeAt(at) - ZERO_CODE) >= 0 && digit <= 9; at++)
        exponent = 10 * exponent + digit;
      if (at === first || at > first + 2 || !this.atEnd(at)) return false;
      places += sign === MINUS ? exponent : -exponent;
    }
    this.at = at;
    if (places < 0 || places >= TENS.length || lowDigits > SHORT_DIGITS) {
      column.pushFromText(Number(text.slice(start, at)), start);
      return true;
    }
    // One rounding for a short numeral, which makes it the nearest double. Three for a long one.
    const size = (high * TENS[lowDigits] + low) / TENS[places];
    if (lowDigits === 0) column.push(negative ? -size : size);
    else column.pushFromText(negative ? -size : size, start);
    return true;
  }
}

function countLines(text: string): number {
  let count = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Reads the rows quickly if the file is plain enough, and otherwise gives nothing. */
export function readPlainRows(
  text: string,
  header: Header<ModelRole>,
  columns: Columns,
  builder: ModelBuilder,
): CsvRows | undefined {
  const { delimiter, roles } = header;
  const plain = ",\t|".includes(delimiter) && header.row === 1 && header.cells.at(-1) !== "";
  if (!plain || columns.outcome !== undefined || columns.discount !== undefined) return undefined;
  const { written, states, actions } = builder;
  const rows = { state: new IndexColumn(), action: new IndexColumn() };
  const lines = Math.min(countLines(text), LIMITS.transitions, text.length >> 3);
  written.reserve(0, lines, true);
  rows.state.reserve(lines);
  rows.action.reserve(lines);
  written.probability.text = written.outcomePayoff.text = text;

  const separator = delimiter.charCodeAt(0);
  const scanner = new Scanner(text, separator);
  scanner.at = text.indexOf("\n") + 1;
  if (scanner.at === 0 || text.slice(0, scanner.at).split('"').length % 2 === 0) return undefined;
  while (scanner.at < text.length) {
    if (text.charCodeAt(scanner.at) === NEWLINE) {
      scanner.at++;
      continue;
    }
    let state: Label | undefined;
    let action: Label | undefined;
    let next: Label | undefined;
    let ends: boolean | undefined = false;
    for (let column = 0; column < roles.length; column++) {
      const role = roles[column];
      if (role === "state") state = scanner.label();
      else if (role === "action") action = scanner.label();
      else if (role === "next") next = scanner.label();
      else if (role === "done") ends = flagOf(scanner.cell() ?? "?");
      else if (role === undefined) {
        if (scanner.cell() === undefined) return undefined;
      } else if (
        !scanner.number(role === "probability" ? written.probability : written.outcomePayoff)
      ) {
        return undefined;
      }
      const after = scanner.at < text.length ? text.charCodeAt(scanner.at) : NEWLINE;
      if (after !== (column + 1 < roles.length ? separator : NEWLINE)) return undefined;
      scanner.at++;
    }
    if (state === undefined || action === undefined || next === undefined || ends === undefined)
      return undefined;
    if (rows.state.length % 65_536 === 0) builder.progress(scanner.at, text.length);
    rows.state.push(states.id(state));
    rows.action.push(actions.id(action));
    written.next.push(ends ? endingAt(states.id(next)) : states.id(next));
  }
  return rows;
}

/**
 * The cells of a CSV file as a program writes them, read without making a string of any number. At
 * the first thing that is not plain, its caller gives up, and the full reader starts again.
 */
import { range } from "../../common/data.js";
import { SHORT_DIGITS, type NumberColumn } from "../../model/build/number-column.js";
import type { Label } from "../../model/labels.js";
import { labelIn } from "./cells.js";

/** Below this length of text, the full reader is as quick. */
export const PLAIN_FROM = 1 << 16;

const [NEWLINE, QUOTE, PLUS, MINUS, POINT, ZERO_CODE, LOWER_E] = [...'\n"+-.0e'].map((c) =>
  c.charCodeAt(0),
);
/** The powers of ten that are doubles. */
const TENS = range(23).map((exponent) => Number(`1e${exponent}`));

/** A place in the text, which moves past each cell that is read. */
export class Scanner {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly delimiter: number,
  ) {}

  private atEnd(at: number): boolean {
    const code = at < this.text.length ? this.text.charCodeAt(at) : NEWLINE;
    return code === this.delimiter || code === NEWLINE;
  }

  /** Moves past the delimiter, or after the last cell past the end of the line, if that is what follows. */
  endCell(isLast: boolean): boolean {
    const code = this.at < this.text.length ? this.text.charCodeAt(this.at) : NEWLINE;
    this.at++;
    return code === (isLast ? NEWLINE : this.delimiter);
  }

  /** Moves past any empty lines, and tells whether a line is left. */
  hasLine(): boolean {
    while (this.at < this.text.length && this.text.charCodeAt(this.at) === NEWLINE) this.at++;
    return this.at < this.text.length;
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

  /** Pushes a numeral, or returns false if the cell is anything else. If `isSparse`, 0 and a blank are passed over. */
  number(column: NumberColumn, isSparse: boolean = false): boolean {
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
    if (digits === 0) return isSparse && this.atEnd(start);
    if (digits > 40) return false;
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
    if (isSparse && high === 0) return true;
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

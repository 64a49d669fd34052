/**
 * The cells of a CSV file as a program writes them, read without making a string of any number. At
 * the first thing that is not plain, its caller gives up, and the full reader starts again.
 */
import { range } from "../../common/data.js";
import { SHORT_DIGITS, type NumberColumn } from "../../model/build/number-column.js";
import type { Label } from "../../model/labels.js";
import { labelOf } from "./cells.js";

/** Below this length of text, the full reader is as quick. */
export const PLAIN_FROM = 1 << 16;

const NEWLINE = 10;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const DIGIT_0 = 48;
const LOWER_E = 101;
/** The powers of ten that are doubles. */
const TENS = range(23).map((exponent) => Number(`1e${exponent}`));

/** Bytes are read twice as fast as characters, so the text is copied into them, about this much at a time. */
const WINDOW = 1 << 16;

/** The value of four digits, given as a byte each with the first lowest, or −1 if any byte is no digit. */
function fourDigits(bytes: number): number {
  const digits = (bytes - 0x30303030) | 0;
  // A byte below "0" has borrowed, and one above "9" carries: either sets a top bit.
  if (((digits + 0x76767676) | digits) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >>> 16);
}

/** A place in the text, which moves past each cell that is read. Each line begins with `hasLine`. */
export class Scanner {
  /** Some whole lines, with a byte for each character and a newline after the last. */
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);
  /** How many of them are the text's. */
  private size = 0;
  private at = 0;
  /** Where among the bytes `numberOrSame` last read a cell, and its length with the mark after it. */
  private lastAt = 0;
  private lastLength = 0;

  /** `base` is where in the text the bytes begin. */
  constructor(
    private readonly text: string,
    private readonly delimiter: number,
    private base: number,
  ) {}

  /** How far the text has been read. */
  get offset(): number {
    return this.base + this.at;
  }

  private refill(): void {
    const { text } = this;
    this.base = this.offset;
    this.at = 0;
    this.lastLength = 0;
    const lines = text.slice(this.base, text.indexOf("\n", this.base + WINDOW) + 1 || text.length);
    this.size = lines.length;
    if (this.bytes.length < this.size + 8) {
      this.bytes = new Uint8Array(2 * this.size + 8);
      this.view = new DataView(this.bytes.buffer);
    }
    const { read, written } = new TextEncoder().encodeInto(lines, this.bytes);
    if (read !== this.size || written !== this.size) {
      for (let k = 0; k < this.size; k++) this.bytes[k] = Math.min(lines.charCodeAt(k), 255);
    }
    this.bytes[this.size] = NEWLINE;
  }

  /** Moves past any empty lines, and tells whether a line is left. */
  hasLine(): boolean {
    for (; this.offset < this.text.length; this.at++) {
      if (this.at >= this.size) this.refill();
      if (this.bytes[this.at] !== NEWLINE) return true;
    }
    return false;
  }

  private endsCell(at: number): boolean {
    return this.bytes[at] === this.delimiter || this.bytes[at] === NEWLINE;
  }

  /** Moves past the delimiter, or after the last cell past the end of the line, if that is what follows. */
  endCell(isLast: boolean): boolean {
    return this.bytes[this.at++] === (isLast ? NEWLINE : this.delimiter);
  }

  /** The cell's text, or nothing if it has a quote anywhere but around it. */
  cell(): string | undefined {
    const start = this.offset;
    while (!this.endsCell(this.at)) this.at++;
    const cell = this.text.slice(start, this.offset);
    if (!cell.includes('"')) return cell.trim();
    return /^"[^"]*"$/.test(cell) ? cell.slice(1, -1).trim() : undefined;
  }

  label(): Label | undefined {
    const { bytes, at: start } = this;
    let value = 0;
    let at = start;
    for (let digit; (digit = bytes[at] - DIGIT_0) >= 0 && digit <= 9; at++) {
      value = (10 * value + digit) | 0;
    }
    const length = at - start;
    const isPlain = length === 1 || (length > 1 && length < 10 && bytes[start] !== DIGIT_0);
    if (isPlain && this.endsCell(at)) {
      this.at = at;
      return value;
    }
    const cell = this.cell();
    return cell ? labelOf(cell) : undefined;
  }

  private repeatsLast(): boolean {
    const { view, at, lastAt, lastLength } = this;
    if (lastLength < 4 || at + lastLength > this.size) return false;
    for (let k = 0; k < lastLength - 4; k += 4) {
      if (view.getInt32(at + k) !== view.getInt32(lastAt + k)) return false;
    }
    return view.getInt32(at + lastLength - 4) === view.getInt32(lastAt + lastLength - 4);
  }

  /** As `number`, for the one column whose cells often repeat, as a pair's payoff does in each of its rows. */
  numberOrSame(column: NumberColumn): boolean {
    if (this.repeatsLast()) {
      this.at += this.lastLength - 1;
      column.pushFrom(column, column.length - 1);
      return true;
    }
    this.lastAt = this.at;
    const isRead = this.number(column);
    this.lastLength = this.at + 1 - this.lastAt;
    return isRead;
  }

  /** Pushes a numeral, or returns false if the cell is anything else. If `isSparse`, 0 and a blank are passed over. */
  number(column: NumberColumn, isSparse: boolean = false): boolean {
    const { bytes, view, at: start } = this;
    const negative = bytes[start] === MINUS;
    const first = negative ? start + 1 : start;
    // The first 15 significant digits, and those after them. Each part is exact.
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let point = -1;
    let at = first;
    for (; ; at++) {
      const digit = bytes[at] - DIGIT_0;
      if (digit >= 0 && digit <= 9) {
        if (high < 1e14) {
          high = 10 * high + digit;
        } else {
          low = 10 * low + digit;
          lowDigits++;
        }
      } else if (bytes[at] === POINT && point < 0) {
        point = at;
        for (
          let four;
          high < 1e11 && (four = fourDigits(view.getInt32(at + 1, true))) >= 0;
          at += 4
        ) {
          high = 10_000 * high + four;
        }
      } else {
        break;
      }
    }
    const digits = at - first - (point < 0 ? 0 : 1);
    if (digits === 0) return isSparse && this.endsCell(start);
    if (digits > 40) return false;
    let places = point < 0 ? 0 : at - point - 1;
    if (!this.endsCell(at)) {
      if ((bytes[at++] | 32) !== LOWER_E) return false;
      const sign = bytes[at];
      if (sign === PLUS || sign === MINUS) at++;
      const exponentAt = at;
      let exponent = 0;
      for (let digit; (digit = bytes[at] - DIGIT_0) >= 0 && digit <= 9; at++) {
        exponent = 10 * exponent + digit;
      }
      if (at === exponentAt || at > exponentAt + 2 || !this.endsCell(at)) return false;
      places += sign === MINUS ? exponent : -exponent;
    }
    this.at = at;
    if (isSparse && high === 0) return true;
    const offset = this.base + start;
    if (places < 0 || places >= TENS.length || lowDigits > SHORT_DIGITS) {
      column.pushFromText(Number(this.text.slice(offset, this.offset)), offset);
      return true;
    }
    // One rounding for a short numeral, which makes it the nearest double. Three for a long one.
    const size = (high * TENS[lowDigits] + low) / TENS[places];
    if (lowDigits === 0) column.push(negative ? -size : size);
    else column.pushFromText(negative ? -size : size, offset);
    return true;
  }
}

/**
 * The lines of a model checker's explicit files, which list every state and transition. There can be
 * millions, and apart from the numbers of their states most are alike. So those numbers are read
 * without making a string, and the rest of a line is parsed only the first time that it is seen.
 */
import { InputError, within } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import type { Label } from "../../model/labels.js";

const [SPACE, ZERO, COLON, BRACKET, BRACE] = [..." 0:[{"].map((c) => c.charCodeAt(0));

function isSpace(code: number): boolean {
  return code <= SPACE || (code > 127 && /\s/.test(String.fromCharCode(code)));
}

function endsWord(code: number): boolean {
  return isSpace(code) || code === COLON || code === BRACKET || code === BRACE;
}

/** A place in a text, which moves line by line and, within a line, word by word. */
export class Lines {
  /** The number of the current line, counted from 1. */
  number = 0;
  /** How far the text has been read. */
  at = 0;
  private start = 0;
  private end = -1;

  /** A line that begins with `comment` is passed over. */
  constructor(
    readonly text: string,
    private readonly comment: string,
  ) {}

  private skipSpaces(): void {
    while (this.at < this.end && isSpace(this.text.charCodeAt(this.at))) this.at++;
  }

  /** Moves to the next line that is not blank or, with `keepsSpaces`, that is not wholly empty. */
  advance(keepsSpaces: boolean = false): boolean {
    const { text, comment } = this;
    while (this.end + 1 < text.length) {
      this.start = this.at = this.end + 1;
      this.end = text.indexOf("\n", this.start);
      if (this.end < 0) this.end = text.length;
      this.number++;
      this.skipSpaces();
      const isComment =
        text.charCodeAt(this.at) === comment.charCodeAt(0) && text.startsWith(comment, this.at);
      if (this.end > (keepsSpaces ? this.start : this.at) && !isComment) return true;
    }
    return false;
  }

  /** The whole of the current line, as it was written. */
  line(): string {
    return this.text.slice(this.start, this.end);
  }

  /** What is left of the current line. */
  rest(): string {
    return this.text.slice(this.at, this.end);
  }

  /** Whether the next word begins with a digit. */
  atDigit(): boolean {
    return (this.text.charCodeAt(this.at) - ZERO) >>> 0 <= 9;
  }

  /** Takes the next word: a number if it is a short run of digits, and otherwise its text. */
  word(): Label {
    const { text, at: first, end } = this;
    let at = first;
    let value = 0;
    for (let digit; at < end && (digit = (text.charCodeAt(at) - ZERO) >>> 0) <= 9; at++) {
      value = 10 * value + digit;
    }
    const digits = at - first;
    while (at < end && !endsWord(text.charCodeAt(at))) at++;
    this.at = at;
    this.skipSpaces();
    return digits === at - first && digits > 0 && digits < 16 ? value : text.slice(first, at);
  }

  /** Takes the next word if it is this one, and a space follows it. */
  skip(word: string): boolean {
    const after = this.at + word.length;
    if (!isSpace(this.text.charCodeAt(after)) || !this.text.startsWith(word, this.at)) return false;
    this.at = after;
    this.skipSpaces();
    return true;
  }

  /** Runs `work`, and names the line that it had come to in any InputError that it throws. */
  located<T>(work: () => T): T {
    return within(() => `line ${this.number}`, work);
  }

  /** The error for a line that does not have this form. */
  notOfForm(form: string): InputError {
    return new InputError(`expected "${form}", found ${quote(this.line().trim())}.`);
  }

  /** Takes the number of a state or a choice from a line of this form. */
  index(form: string): number {
    const word = this.word();
    if (typeof word === "number") return word;
    throw this.notOfForm(form);
  }
}

/** The numbers on the first line that is not a comment, if it holds nothing else. */
export function readCounts(lines: Lines): number[] | undefined {
  const words = lines.advance() ? lines.rest().trim().split(/\s+/) : [""];
  return words.every((word) => /^\d+$/.test(word)) ? words.map(Number) : undefined;
}

/** Refuses a file that does not hold as many of something as `source` says. */
export function requireCount(
  what: string,
  declared: number | undefined,
  found: number,
  source: string = "the first line",
): void {
  if (declared === undefined || declared === found) return;
  throw new InputError(
    `${source} gives ${declared} as the number of ${what}, and the file has ${found}. ` +
      "It may be cut short: export it again.",
  );
}

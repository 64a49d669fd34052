/** The words of a Cassandra file. Line breaks are plain white space, and # starts a comment. */
import { InputError } from "../../common/errors.js";
import { placeIn, quote } from "../../common/text.js";

const KEYWORD = /^(discount|values|states|actions|observations|start|T|O|R)$/i;
/** A sign is a token of its own, so it may follow a number or * with no space. */
const BEFORE_SIGN = /^(\*|[+-]?[\d.]+(?:e[+-]?\d+)?)([+-].*)$/i;
/** A comment, a colon or a word. */
const TOKEN = /#[^\n]*|:|[^\s\0-\x20:#]+/g;

/** The words of a Cassandra file, one at a time. */
export class Tokens {
  private readonly ahead: { word: string; offset: number }[] = [];
  /** How far the text has been read. */
  scanned = 0;
  private lastOffset = 0;

  constructor(private readonly text: string) {}

  peek(skip: number = 0): string | undefined {
    while (this.ahead.length <= skip) {
      TOKEN.lastIndex = this.scanned;
      const found = TOKEN.exec(this.text);
      if (!found) return undefined;
      this.scanned = TOKEN.lastIndex;
      if (found[0][0] !== "#") this.ahead.push({ word: found[0], offset: found.index });
    }
    return this.ahead[skip].word;
  }

  /** Parts the next word where a sign follows a number or *. */
  splitAtSign(): void {
    const word = this.peek() ?? "";
    const parts = word.includes("-", 1) || word.includes("+", 1) ? BEFORE_SIGN.exec(word) : null;
    if (!parts) return;
    const { offset } = this.ahead[0];
    this.ahead.splice(
      0,
      1,
      { word: parts[1], offset },
      { word: parts[2], offset: offset + parts[1].length },
    );
  }

  /** Takes a number, with its sign if that stands apart. */
  number(): string {
    const sign = this.peek() === "-" || this.peek() === "+" ? this.take("a sign") : "";
    this.splitAtSign();
    return sign + this.take("a number");
  }

  take(expected: string): string {
    const word = this.peek();
    if (word === undefined) {
      throw new InputError(`expected ${expected}, but the file ends. It may be cut short.`);
    }
    this.lastOffset = this.ahead[0].offset;
    this.ahead.shift();
    return word;
  }

  /** Takes the next word if it is this one, in any letter case. */
  skip(word: string): boolean {
    return this.peek()?.toLowerCase() === word && this.take(word) !== "";
  }

  /** Whether the next words begin a statement, or the file has ended. */
  atStatement(skip: number = 0): boolean {
    const word = this.peek(skip);
    if (word === undefined) return true;
    if (!KEYWORD.test(word)) return false;
    const qualified =
      word.length > 1 && /^start (in|ex)clude$/i.test(`${word} ${this.peek(skip + 1)}`);
    return this.peek(skip + (qualified ? 2 : 1)) === ":";
  }

  /** Takes a statement's keyword and colon, and returns the keyword in lower case. */
  keyword(): string {
    const begins = this.atStatement();
    const words = [this.take("a statement")];
    if (!begins) {
      throw new InputError(
        `expected a statement such as "T:" or "R:", found ${quote(words[0])}. Check that the ` +
          "one before has the right count of numbers.",
      );
    }
    while (!this.skip(":")) words.push(this.take(":"));
    return words.join(" ").toLowerCase();
  }

  /** The words up to the next statement. */
  rest(): string[] {
    const words: string[] = [];
    while (!this.atStatement()) {
      if (this.skip(":"))
        throw new InputError(`${quote(`${words.at(-1) ?? ""}:`)} is not a statement. Correct it.`);
      words.push(/^[+-]$/.test(this.peek() ?? "") ? this.number() : this.take("a word"));
    }
    return words;
  }

  /** Where the last word taken is. */
  place(): string {
    return placeIn(this.text, this.lastOffset);
  }
}

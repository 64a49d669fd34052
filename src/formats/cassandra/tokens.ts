/** The words of a Cassandra file. Line breaks are plain white space, and # starts a comment. */
import { InputError } from "../../common/errors.js";
import { placeIn, quote } from "../../common/text.js";

const WORD = /#.*|:|[^\s:#]+/g;
const KEYWORD = /^(discount|values|states|actions|observations|start|T|O|R)$/i;

export class Tokens {
  private readonly ahead: RegExpExecArray[] = [];
  private scanned = 0;
  private lastOffset = 0;

  constructor(private readonly text: string) {}

  peek(skip: number = 0): string | undefined {
    while (this.ahead.length <= skip) {
      WORD.lastIndex = this.scanned;
      const match = WORD.exec(this.text);
      this.scanned = match ? WORD.lastIndex : this.text.length;
      if (!match) return undefined;
      if (match[0][0] !== "#") this.ahead.push(match);
    }
    return this.ahead[skip][0];
  }

  take(expected: string): string {
    const word = this.peek();
    if (word === undefined) {
      throw new InputError(`expected ${expected}, but the file ends. It may be cut short.`);
    }
    this.lastOffset = (this.ahead.shift() as RegExpExecArray).index;
    return word;
  }

  /** Takes the next word if it is this one, in any letter case. */
  skip(word: string): boolean {
    return this.peek()?.toLowerCase() === word && this.take(word) !== "";
  }

  /** Whether the next words begin a statement, or the file has ended. */
  atStatement(): boolean {
    const word = this.peek();
    if (word === undefined) return true;
    if (!KEYWORD.test(word)) return false;
    const qualified = /^start (in|ex)clude$/i.test(`${word} ${this.peek(1)}`);
    return this.peek(qualified ? 2 : 1) === ":";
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
      words.push(this.take("a word"));
    }
    return words;
  }

  /** Where the last word taken is. */
  place(): string {
    return placeIn(this.text, this.lastOffset);
  }
}

/** What the parsers of JSON and of printed arrays share. */
import { InputError, within } from "../common/errors.js";
import { placeIn, quote } from "../common/text.js";

/** A place in a text, which moves past whatever is taken. */
export abstract class Cursor {
  constructor(
    protected readonly text: string,
    protected at: number = 0,
  ) {}

  /** Moves past white space, and gives the character after it. */
  protected abstract peek(): string | undefined;

  /** What to do about something that the parser did not expect. */
  protected abstract mend: string;

  /** Runs `work`, and names the place that it had come to in any InputError that it throws. */
  located<T>(work: () => T): T {
    return within(() => placeIn(this.text, this.at), work);
  }

  protected take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  /** Takes what a sticky pattern matches at this very place. */
  protected match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(start, (this.at = pattern.lastIndex));
  }

  /** The next few characters, for a message. */
  protected ahead(): string {
    return this.text.slice(this.at, this.at + 16).split(/[\r\n]/)[0];
  }

  protected unexpected(expected: string): InputError {
    return new InputError(
      this.at >= this.text.length
        ? `expected ${expected}, but the file ends. It may be cut short: save it again.`
        : `expected ${expected}, found ${quote(this.ahead())}. ${this.mend}`,
    );
  }

  protected expect(character: string, expected: string = `"${character}"`): void {
    if (!this.take(character)) throw this.unexpected(expected);
  }
}

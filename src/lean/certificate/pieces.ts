/** Collects the lines of a certificate into pieces of text. Joining its many short strings would take twice as long. */
import type { DecimalPair } from "../../model/table.js";
import { requireWithin } from "./limits.js";

/** A pipe takes a piece of this size at once, so that the checker reads one while the next is made. */
const PIECE_BYTES = 1 << 16;
const LINE_FEED = 10;
const SPACE = 32;
const DIGIT_ZERO = 48;

/** The text that has been added since it was last taken. */
export class Pieces {
  private bytes = new Uint8Array(2 * PIECE_BYTES);
  private length = 0;
  private readonly decoder = new TextDecoder();

  private reserve(count: number): void {
    requireWithin("bytes in a line", count - 1);
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + count));
    grown.set(this.bytes.subarray(0, this.length));
    this.bytes = grown;
  }

  /** The characters of a text from `from` up to `to`, with zeros for those past its end. */
  private put(text: string, from: number = 0, to: number = text.length): void {
    const { bytes } = this;
    let at = this.length;
    for (let k = from; k < text.length; k++) bytes[at++] = text.charCodeAt(k);
    for (let k = text.length; k < to; k++) bytes[at++] = DIGIT_ZERO;
    this.length = at;
  }

  private putWhole(n: number): void {
    let digits = 1;
    for (let rest = n; rest >= 10; rest = (rest / 10) | 0) digits++;
    this.length += digits;
    for (let rest = n, k = 1; k <= digits; k++, rest = (rest / 10) | 0)
      this.bytes[this.length - k] = DIGIT_ZERO + (rest % 10);
  }

  addLine(line: string): void {
    this.reserve(line.length + 1);
    this.put(line);
    this.bytes[this.length++] = LINE_FEED;
  }

  /** The line of an action. Its weights are the digits of its probabilities, padded to one length. */
  addAction({ payoff, next, probabilities }: DecimalPair): void {
    let longest = 0;
    for (const numeral of probabilities) longest = Math.max(longest, numeral.length);
    // A state has at most 10 digits, and the two spaces take the place of "0.".
    this.reserve(payoff.length + 3 + next.length * (10 + longest));
    this.put(payoff);
    this.put(" 0");
    for (let k = 0; k < next.length; k++) {
      this.bytes[this.length++] = SPACE;
      this.putWhole(next[k]);
      this.bytes[this.length++] = SPACE;
      this.put(probabilities[k], "0.".length, longest);
    }
    this.bytes[this.length++] = LINE_FEED;
  }

  isFull(): boolean {
    return this.length >= PIECE_BYTES;
  }

  take(): string {
    const text = this.decoder.decode(this.bytes.subarray(0, this.length));
    this.length = 0;
    return text;
  }
}

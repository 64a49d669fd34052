/**
 * JSON, read without rounding. Objects become Maps, a numeral that a double might not hold stays
 * text, and NaN and Infinity are accepted as Python writes them.
 */
import { InputError, locate } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { placeIn, quote } from "../common/text.js";

const NUMERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null|NaN|-?Infinity/y;
// eslint-disable-next-line no-control-regex
const PLAIN_STRING = /"[^"\\\u0000-\u001f]*"/y;
/** A decimal this short is the shortest decimal of its double. */
const SHORT_NUMERAL = 15;
const WORDS: Readonly<Record<string, unknown>> = { true: true, false: false, null: null };

class Parser {
  at = 0;

  constructor(private readonly text: string) {}

  document(): unknown {
    const value = this.value(1);
    if (this.peek() !== undefined) throw this.unexpected("the end of the file");
    return value;
  }

  private peek(): string | undefined {
    for (; ; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return this.text[this.at];
    }
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    return pattern.test(this.text)
      ? this.text.slice(start, (this.at = pattern.lastIndex))
      : undefined;
  }

  private unexpected(expected: string): InputError {
    const rest = this.text.slice(this.at, this.at + 16).split(/[\r\n]/)[0];
    if (this.at >= this.text.length) {
      return new InputError(
        `expected ${expected}, but the file ends. It may be cut short: save it again.`,
      );
    }
    return new InputError(
      `expected ${expected}, found ${quote(rest)}. Write strict JSON, as Python's json.dump does.`,
    );
  }

  private value(depth: number): unknown {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === "[" || first === "{") {
      requireWithinLimit("levels of nesting", depth);
      this.at++;
      return first === "[" ? this.list(depth) : this.object(depth);
    }
    const numeral = this.match(NUMERAL);
    if (numeral !== undefined) {
      const short =
        numeral.length <= SHORT_NUMERAL && !numeral.includes("e") && !numeral.includes("E");
      return short ? Number(numeral) : numeral;
    }
    const word = this.match(WORD);
    if (word === undefined) throw this.unexpected("a value");
    return word in WORDS ? WORDS[word] : Number(word);
  }

  private string(): string {
    const plain = this.match(PLAIN_STRING);
    if (plain !== undefined) return plain.slice(1, -1);
    let end = this.at + 1;
    while (end < this.text.length && this.text[end] !== '"') end += this.text[end] === "\\" ? 2 : 1;
    try {
      const value = JSON.parse(this.text.slice(this.at, end + 1)) as string;
      this.at = end + 1;
      return value;
    } catch {
      throw this.unexpected("a string on one line, with valid escapes and a closing quote");
    }
  }

  private list(depth: number): unknown[] {
    const items: unknown[] = [];
    if (this.take("]")) return items;
    do items.push(this.value(depth + 1));
    while (this.take(","));
    if (!this.take("]")) throw this.unexpected('"," or "]"');
    return items;
  }

  private object(depth: number): Map<string, unknown> {
    const fields = new Map<string, unknown>();
    if (this.take("}")) return fields;
    do {
      if (this.peek() !== '"') throw this.unexpected("a key in double quotes");
      const key = this.string();
      if (fields.has(key))
        throw new InputError(`the key ${quote(key)} is given twice. Remove one.`);
      if (!this.take(":")) throw this.unexpected('":"');
      fields.set(key, this.value(depth + 1));
    } while (this.take(","));
    if (!this.take("}")) throw this.unexpected('"," or "}"');
    return fields;
  }
}

export function parseJson(text: string): unknown {
  const parser = new Parser(text);
  try {
    return parser.document();
  } catch (error) {
    throw locate(error, placeIn(text, parser.at));
  }
}

/**
 * JSON, read without rounding. A numeral that a double might not hold stays text, a key given
 * twice is refused, and NaN and Infinity are accepted as Python writes them.
 */
import { givenTwice } from "../common/errors.js";
import { LIMITS, requireWithinLimit } from "../common/limits.js";
import { watchMemory } from "../common/memory.js";
import { quote } from "../common/text.js";
import { Cursor } from "./cursor.js";

const NUMERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null|NaN|-?Infinity/y;
const PLAIN_CHARACTERS = String.raw`[^"\\\u0000-\u001f]*`;
const PLAIN_STRING = new RegExp(`"${PLAIN_CHARACTERS}"`, "y");
/** Text with no bracket outside a string, and no escape. The count keeps the matcher's stack small. */
const WITHOUT_BRACKETS = /[^"[\]{}]*(?:"[^"\\]*"[^"[\]{}]*){0,1024}/y;
/** A plain key with a numeral and a comma, which is nearly all of a model with long rows. */
const NUMERAL_FIELD = new RegExp(
  `[ \\n\\r\\t]*"(${PLAIN_CHARACTERS})": ?(${NUMERAL.source}),`,
  "y",
);
/** A decimal this short is the shortest decimal of its double. */
const SHORT_NUMERAL = 15;
const WORDS: Readonly<Record<string, unknown>> = { true: true, false: false, null: null };

/** From this size a model's text is read a part at a time. */
const LONG_TEXT = 1 << 22;
const EAGER_ITEMS = 16;
/** In an item of this many characters, a field can be worth leaving unread. */
export const LONG_ITEM = 1024;
/** An object with more fields than this is likely to be a long row. */
export const FEW_FIELDS = 8;

/** A list or object that is read when it is needed, so that the whole tree is never held. */
class Deferred {
  constructor(
    readonly parser: Parser,
    readonly offset: number,
    readonly end: number,
    readonly depth: number,
  ) {}
}

/** The text of an item that is still to be `resolved`, if it is one. */
export function unreadText(value: unknown): string | undefined {
  return value instanceof Deferred ? value.parser.textOf(value) : undefined;
}

/** An item of `parseModelJson`, whole. In a long item, the field `except` may be left for another call. */
export function resolved(value: unknown, except?: string): unknown {
  if (value instanceof Deferred) {
    const { parser, offset, end, depth } = value;
    const unread = end - offset >= LONG_ITEM ? except : undefined;
    return parser.located(() => parser.valueAt(offset, depth, unread));
  }
  if (Array.isArray(value)) {
    for (let k = 0; k < value.length; k++) {
      if (typeof value[k] !== "object") continue;
      const whole = resolved(value[k]);
      if (whole !== value[k]) value[k] = whole;
    }
  } else if (value instanceof ParsedFields) {
    value.forEach((item, key) => typeof item === "object" && value.set(key, resolved(item)));
  }
  return value;
}

function numberOrText(numeral: string): number | string {
  const short = numeral.length <= SHORT_NUMERAL && !numeral.includes("e") && !numeral.includes("E");
  return short ? Number(numeral) : numeral;
}

class ParsedFields extends Map<string, unknown> {}

class Parser extends Cursor {
  protected mend = "Write strict JSON, as Python's json.dump does.";

  constructor(
    text: string,
    /** Objects stay Maps, since V8 keeps an object whose keys are numbers as a long array. */
    private readonly forModel: boolean = false,
    /** Whether the later items of long lists and objects are left as Deferred. */
    private defers: boolean = false,
  ) {
    super(text);
  }

  /** The value that starts at this offset, whole but for its field `unread`. */
  valueAt(offset: number, depth: number, unread?: string): unknown {
    this.at = offset;
    this.defers = false;
    return this.value(depth, unread);
  }

  textOf({ offset, end }: Deferred): string {
    return this.text.slice(offset, end);
  }

  private item(index: number, depth: number): unknown {
    return this.defers && index >= EAGER_ITEMS ? this.deferred(depth) : this.value(depth);
  }

  /** A list or an object is left for later. Anything else is read. */
  private deferred(depth: number): unknown {
    const first = this.peek();
    if (first !== "[" && first !== "{") return this.value(depth);
    const offset = this.at;
    if (this.skipContainer()) return new Deferred(this, offset, this.at, depth);
    // The brackets do not match, and reading it tells where.
    return this.valueAt(offset, depth);
  }

  private skipContainer(): boolean {
    const { text } = this;
    for (let at = this.at, open = 0; at < text.length;) {
      const code = text.charCodeAt(at++);
      if (code === 34) {
        for (; at < text.length && text.charCodeAt(at) !== 34; at++)
          if (text.charCodeAt(at) === 92) at++;
        at++;
      } else if (code === 91 || code === 123) {
        open++;
      } else if ((code === 93 || code === 125) && --open === 0) {
        this.at = at;
        return true;
      }
      WITHOUT_BRACKETS.lastIndex = at;
      if (WITHOUT_BRACKETS.test(text)) at = WITHOUT_BRACKETS.lastIndex;
    }
    return false;
  }

  document(): unknown {
    const value = this.value(1);
    if (this.peek() !== undefined) throw this.unexpected("the end of the file");
    return value;
  }

  protected peek(): string | undefined {
    for (; ; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return this.text[this.at];
    }
  }

  private value(depth: number, unread?: string): unknown {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === "[" || first === "{") {
      requireWithinLimit("levels of nesting", depth);
      watchMemory(200);
      this.at++;
      return first === "[" ? this.list(depth) : this.object(depth, unread);
    }
    const numeral = this.match(NUMERAL);
    if (numeral !== undefined) return numberOrText(numeral);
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
    do items.push(this.item(items.length, depth + 1));
    while (this.take(","));
    this.expect("]", '"," or "]"');
    // A short list has room for many more items, until it is copied.
    return items.length < 16 ? items.slice() : items;
  }

  /** Takes fields with one match each, for as long as they are numerals under new keys. */
  private numeralFields(fields: ParsedFields): void {
    NUMERAL_FIELD.lastIndex = this.at;
    for (let match; (match = NUMERAL_FIELD.exec(this.text)); this.at = NUMERAL_FIELD.lastIndex) {
      const { size } = fields;
      // A key given twice is left for `object` to refuse.
      if (fields.set(match[1], numberOrText(match[2])).size === size) return;
    }
  }

  private object(depth: number, unread?: string): object {
    const fields = new ParsedFields();
    if (!this.take("}")) {
      do {
        if (fields.size >= FEW_FIELDS) this.numeralFields(fields);
        if (this.peek() !== '"') throw this.unexpected("a key in double quotes");
        const key = this.string();
        if (fields.has(key)) throw givenTwice(`the key ${quote(key)}`);
        this.expect(":");
        fields.set(
          key,
          key === unread ? this.deferred(depth + 1) : this.item(fields.size, depth + 1),
        );
      } while (this.take(","));
      this.expect("}", '"," or "}"');
    }
    return this.forModel ? fields : Object.fromEntries(fields);
  }
}

/** As `parseJson`, but never by JSON.parse. The tests compare the two. */
export function parseJsonPlainly(text: string): unknown {
  const parser = new Parser(text);
  return parser.located(() => parser.document());
}

/** Anything that may be a numeral too long for a double, or one with an exponent. */
const RISKY_NUMERAL = /(?:^|[[,:])\s*-?\d(?:[\d.]{14}|[\d.]*e)/i;

/** The keys in a value, or Infinity if it is nested too deeply. */
function countKeys(value: object, depth: number): number {
  if (depth > LIMITS["levels of nesting"]) return Infinity;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let count = items === value ? 0 : items.length;
  for (let k = 0; k < items.length; k++) {
    const item = items[k];
    if (typeof item === "object" && item !== null) count += countKeys(item, depth + 1);
  }
  return count;
}

/**
 * JSON.parse is ten times as quick, and is used where it provably loses nothing: no numeral is
 * risky, and there are as many keys as colons, so that none was given twice.
 */
function parseQuickly(text: string): unknown {
  // JSON.parse cannot be stopped when the heap is nearly full.
  if (text.length > 8 * LONG_TEXT || RISKY_NUMERAL.test(text)) return undefined;
  let colons = 0;
  for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1)) colons++;
  try {
    const value: unknown = JSON.parse(text);
    if (countKeys([value], 0) === colons) return value;
  } catch {
    // The plain parser knows NaN, and gives the place of a fault.
  }
  return undefined;
}

/** Reads JSON, and loses no digit of any number. */
export function parseJson(text: string): unknown {
  return parseQuickly(text) ?? parseJsonPlainly(text);
}

/** As `parseJson`, but in a long text any item of a list or object must go through `resolved`. */
export function parseModelJson(text: string, longText: number = LONG_TEXT): unknown {
  const long = text.length >= longText;
  const parser = new Parser(text, true, long);
  return (long ? undefined : parseQuickly(text)) ?? parser.located(() => parser.document());
}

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
// eslint-disable-next-line no-control-regex
const PLAIN_STRING = /"[^"\\\u0000-\u001f]*"/y;
/** A decimal this short is the shortest decimal of its double. */
const SHORT_NUMERAL = 15;
const WORDS: Readonly<Record<string, unknown>> = { true: true, false: false, null: null };

/** From this size a model's text is read a part at a time. */
const LONG_TEXT = 1 << 22;
const EAGER_ITEMS = 16;

/** A list or object that is read when it is needed, so that the whole tree is never held. */
class Deferred {
  constructor(
    readonly parser: Parser,
    readonly offset: number,
    readonly depth: number,
  ) {}
}

/** An item of `parseModelJson`, whole. */
export function resolved(value: unknown): unknown {
  if (value instanceof Deferred) {
    return value.parser.located(() => value.parser.valueAt(value.offset, value.depth));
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

  /** The value that starts at this offset, whole. */
  valueAt(offset: number, depth: number): unknown {
    this.at = offset;
    this.defers = false;
    return this.value(depth);
  }

  private item(index: number, depth: number): unknown {
    const first = this.defers && index >= EAGER_ITEMS ? this.peek() : undefined;
    if (first !== "[" && first !== "{") return this.value(depth);
    const deferred = new Deferred(this, this.at, depth);
    if (this.skipContainer()) return deferred;
    // The brackets do not match, and reading it tells where.
    return this.valueAt(deferred.offset, depth);
  }

  private skipContainer(): boolean {
    const { text } = this;
    for (let at = this.at, open = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 34) {
        while (++at < text.length && text.charCodeAt(at) !== 34)
          if (text.charCodeAt(at) === 92) at++;
      } else if (code === 91 || code === 123) {
        open++;
      } else if ((code === 93 || code === 125) && --open === 0) {
        this.at = at + 1;
        return true;
      }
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

  private value(depth: number): unknown {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === "[" || first === "{") {
      requireWithinLimit("levels of nesting", depth);
      watchMemory(200);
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
    do items.push(this.item(items.length, depth + 1));
    while (this.take(","));
    this.expect("]", '"," or "]"');
    // A short list has room for many more items, until it is copied.
    return items.length < 16 ? items.slice() : items;
  }

  private object(depth: number): object {
    const fields = new ParsedFields();
    if (!this.take("}")) {
      do {
        if (this.peek() !== '"') throw this.unexpected("a key in double quotes");
        const key = this.string();
        if (fields.has(key)) throw givenTwice(`the key ${quote(key)}`);
        this.expect(":");
        fields.set(key, this.item(fields.size, depth + 1));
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

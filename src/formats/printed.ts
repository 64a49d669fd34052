/**
 * What Python prints for data: `print` or `repr` of an array, a list or a dict. NumPy wraps its
 * lines and often leaves out commas, so only the brackets tell the shape.
 */
import { ZeroByDefault } from "../claim/claim.js";
import { givenTwice, InputError } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { watchMemory } from "../common/memory.js";
import { quote } from "../common/text.js";
import { keyText } from "../model/tuples.js";
import { labelIn } from "./csv/cells.js";
import { Cursor } from "./cursor.js";

const SPACE = /\s*/y;
const NUMERAL = /[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)(?![\w.+-])/iy;
const STRING = /'[^'\\\n]*'|"[^"\\\n]*"/y;
const NOTHING = /None|null/y;
/** A type's name around its data, as in array([1., 2.]) and np.float64(0.5). */
const WRAPPER = /(?:(?:np|numpy)\.)?(?:array|matrix|tensor|(?:float|u?int)\d+|str_)\(/y;
/** What `repr` adds after the data, such as dtype=float32. */
const KEYWORD = /,\s*(?:dtype|shape|device)=(?:\([\d, ]*\)|[\w.'<>|:]+)/y;
const DEFAULTDICT = /defaultdict\(<[^\n{]*>,/y;
const CLOSING: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}" };

class Parser extends Cursor {
  protected mend = "Correct it, or save the array with numpy.save.";

  protected peek(): string | undefined {
    super.match(SPACE);
    return this.text[this.at];
  }

  protected override match(pattern: RegExp): string | undefined {
    this.peek();
    return super.match(pattern);
  }

  protected override unexpected(expected: string): InputError {
    if (!/^(\.\.\.|…)/.test(this.ahead())) return super.unexpected(expected);
    return new InputError(
      `the array was printed with "..." in place of some entries. Save it with numpy.save, or print it after np.set_printoptions(threshold=sys.maxsize).`,
    );
  }

  document(): unknown {
    const value = this.value(1);
    this.take(";");
    if (this.peek() === undefined) return value;
    throw new InputError(
      `found ${quote(this.ahead())} after the end of the array. ` +
        "Keep one array in each file. If these are the rows of one table, put [ and ] around them all.",
    );
  }

  private value(depth: number): unknown {
    requireWithinLimit("levels of nesting", depth);
    watchMemory(60);
    const numeral = this.match(NUMERAL);
    // NumPy prints the whole number 3 as "3.", which as a policy's entry must be the action 3.
    if (numeral !== undefined) return labelIn(numeral.replace(/\.(?!\d)/, ".0"));
    const opening = this.text[this.at];
    if (opening in CLOSING && this.take(opening))
      return opening === "{" ? this.dict(depth) : this.list(CLOSING[opening], depth);
    const string = this.match(STRING);
    if (string !== undefined) return string.slice(1, -1);
    if (this.match(NOTHING)) return null;
    const wrapper = this.match(WRAPPER) ?? this.match(DEFAULTDICT);
    if (wrapper === undefined) throw this.unexpected("a number, a list or text in quotes");
    const value = this.value(depth + 1);
    while (this.match(KEYWORD));
    this.expect(")");
    const isZero = /<class '(float|int)'>/.test(wrapper) && value instanceof Map;
    return isZero ? new ZeroByDefault(value) : value;
  }

  /** Either every gap has a comma or none does, so that [1,5 2,5] is not taken for four numbers. */
  private list(closing: string, depth: number): unknown[] {
    const items: unknown[] = [];
    for (let commas = false; !this.take(closing);) {
      items.push(this.value(depth + 1));
      if (this.take(closing)) break;
      if (items.length === 1) commas = this.take(",");
      else if (commas) this.expect(",", `"," or "${closing}"`);
    }
    return items;
  }

  private dict(depth: number): Map<string, unknown> {
    const fields = new Map<string, unknown>();
    while (!this.take("}")) {
      // The numbers in a tuple are still text, and must not be spelled as text is.
      const key = keyText(this.value(depth + 1)).replace(/'(-?\d+)'/g, "$1");
      if (fields.has(key)) throw givenTwice(`the key ${quote(key)}`);
      this.expect(":");
      fields.set(key, this.value(depth + 1));
      if (this.take("}")) break;
      this.expect(",", '"," or "}"');
    }
    return fields;
  }
}

/** The lists, Maps, numerals and text of the one printed object that runs from `start` to the end. */
export function parsePrinted(text: string, start: number): unknown {
  const parser = new Parser(text, start);
  return parser.located(() => parser.document());
}

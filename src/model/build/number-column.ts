/** A growing list of exact numbers, held as doubles and whatever else is needed to get them back. */
import { remembering } from "../../common/data.js";
import { watchMemory } from "../../common/memory.js";
import { toFloat } from "../../exact/float.js";
import { abs } from "../../exact/integer.js";
import { PackedList } from "../../exact/packed-list.js";
import type { Ratio } from "../../exact/ratio.js";
import { readRatio, type NumberMode } from "../../exact/read.js";
import { gather, withRoom } from "../column.js";

/** A numeral whose double is neither subnormal nor infinite. */
const NUMERAL = /^-?\d{1,30}(\.\d{1,40})?([eE][+-]?\d\d?)?$/;
/** The same for a text too short to pass those counts, which the matcher is slow to keep. */
const SHORT_NUMERAL = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d\d?)?$/;
/** A decimal with this many digits is the shortest decimal of its double. */
export const SHORT_DIGITS = 15;
const LONGEST_NUMERAL_IN_TEXT = /[-+.\deE]+/y;
const SMALL_NUMERATOR = 1n << 50n;
const SMALL_DENOMINATOR = 1n << 31n;
/** Most models repeat a few numbers, and looking one up costs a tenth of reading it. */
const REMEMBERED_NUMBERS = 4096;

/** Whether the value is text that spells a decimal of ordinary size in the ordinary way. */
export function isPlainNumeral(value: unknown): value is string {
  return typeof value === "string" && (value.length <= 30 ? SHORT_NUMERAL : NUMERAL).test(value);
}

/** A numeral so short that its double stands for it, as that double. Any other text stays text. */
export function asDoubleIfShort(text: string): string | number {
  return text.length <= SHORT_DIGITS && NUMERAL.test(text) ? Number(text) : text;
}

/** Exact numbers in the order in which they were pushed. */
export class NumberColumn {
  /** Each is within four roundings of its number, and is 0 only if that is. */
  floats: Float64Array = new Float64Array(16);
  length = 0;
  /** The text into which `pushFromText` points. */
  text = "";
  /**
   * Absent or 0: the number is the double, as the mode reads it. Positive: its denominator.
   * −2k − 1: it is written at offset k of `text`. −2k − 2: it is others[k].
   */
  private tags?: Int32Array;
  private readonly others = new PackedList<Ratio>();
  /** Where some fractions were first pushed, by their text. */
  private readonly spelled = new Map<unknown, number>();
  private readonly ofDouble = remembering((float: number) => readRatio(float, this.mode));

  constructor(private readonly mode: NumberMode = "decimal") {}

  reserve(capacity: number): void {
    this.floats = withRoom(this.floats, capacity);
    this.tags &&= withRoom(this.tags, capacity);
  }

  private append(float: number, tag: number): void {
    if (this.length === this.floats.length) this.reserve(2 * this.length + 16);
    if (tag !== 0) (this.tags ??= new Int32Array(this.floats.length))[this.length] = tag;
    this.floats[this.length++] = float;
  }

  private appendOther(float: number, number: string | Ratio): void {
    watchMemory(100);
    this.append(float, -2 * this.others.push(number));
  }

  /** Anything that `readRatio` reads. */
  push(value: unknown): void {
    if (typeof value === "number" && Number.isFinite(value)) return this.append(value, 0);
    const known = this.spelled.size > 0 ? this.spelled.get(value) : undefined;
    if (known !== undefined) return this.pushFrom(this, known);
    if (!isPlainNumeral(value)) {
      if (typeof value === "string" && this.spelled.size < REMEMBERED_NUMBERS)
        this.spelled.set(value, this.length);
      return this.pushRatio(readRatio(value, this.mode));
    }
    if (this.mode === "double" || value.length <= SHORT_DIGITS) this.append(parseFloat(value), 0);
    else this.appendOther(parseFloat(value), value);
  }

  /** A Ratio of ours, or a double or a text. A user's own object must go through `push`. */
  pushEither(x: number | string | Ratio): void {
    if (typeof x === "object") this.pushRatio(x);
    else this.push(x);
  }

  pushRatio(x: Ratio): void {
    if (x.den < SMALL_DENOMINATOR && abs(x.num) < SMALL_NUMERATOR) {
      const den = Number(x.den);
      return this.append(Number(x.num) / den, den === 1 ? 0 : den);
    }
    this.appendOther(toFloat(x) || Math.sign(Number(x.num)) * Number.MIN_VALUE, x);
  }

  /** The numeral at this offset of `text`, given with a double within three roundings of it. */
  pushFromText(float: number, offset: number): void {
    this.append(float, -2 * offset - 1);
  }

  /** Number i of this column, or of another that has no text. */
  pushFrom(column: NumberColumn, i: number): void {
    const tag = column.tags?.[i] ?? 0;
    if (tag >= 0 || column === this) this.append(column.floats[i], tag);
    else this.appendOther(column.floats[i], column.others.at(-tag / 2 - 1));
  }

  /** Zeros, until there are `length` numbers. */
  padTo(length: number): void {
    while (this.length < length) this.append(0, 0);
  }

  reorder(order: Int32Array): void {
    this.spelled.clear();
    this.floats = gather(this.floats, order);
    this.tags &&= gather(this.tags, order);
  }

  exact(i: number): Ratio {
    const float = this.floats[i];
    const tag = this.tags?.[i] ?? 0;
    if (tag > 0) return { num: BigInt(Math.round(float * tag)), den: BigInt(tag) };
    if (tag === 0) return this.ofDouble(float);
    if (tag % 2 === 0) {
      const other = this.others.at(-tag / 2 - 1);
      return typeof other === "string" ? readRatio(other, this.mode) : other;
    }
    LONGEST_NUMERAL_IN_TEXT.lastIndex = (-tag - 1) / 2;
    return readRatio(LONGEST_NUMERAL_IN_TEXT.exec(this.text)?.[0], this.mode);
  }

  /** A text that spells number i exactly, if it is held as a double or in `text`. */
  numeral(i: number): string | undefined {
    const tag = this.tags?.[i] ?? 0;
    if (this.mode !== "decimal" || tag > 0 || (tag < 0 && tag % 2 === 0)) return undefined;
    // This gives the text of `String`, in half the time, since it fills no cache.
    if (tag === 0) return JSON.stringify(this.floats[i]);
    LONGEST_NUMERAL_IN_TEXT.lastIndex = (-tag - 1) / 2;
    return LONGEST_NUMERAL_IN_TEXT.exec(this.text)?.[0];
  }

  slice(from: number, to: number): Ratio[] {
    const numbers: Ratio[] = [];
    for (let i = from; i < to; i++) numbers.push(this.exact(i));
    return numbers;
  }

  hasFraction(from: number, to: number): boolean {
    for (let i = from; this.tags && i < to; i++) if (this.tags[i] > 0) return true;
    return false;
  }

  /**
   * Whether these numbers, which are not negative and sum to about 1, are whole multiples of one
   * unit and sum to exactly 1. Each multiple, and each sum of them, is exact in a double.
   */
  plainlySumToOne(from: number, to: number): boolean {
    const { floats, tags } = this;
    let largest = 0;
    for (let i = from; tags && i < to; i++) largest = Math.max(largest, tags[i]);
    const whole = largest > 0 ? largest : this.mode === "double" ? 2 ** 52 : 1e15;
    let total = 0;
    for (let i = from; i < to; i++) {
      const tag = tags?.[i] ?? 0;
      const units = Math.round(floats[i] * whole);
      const isMultiple =
        largest > 0
          ? tag > 0
            ? whole % tag === 0
            : tag === 0 && floats[i] === 0
          : tag === 0 && units / whole === floats[i];
      if (!isMultiple) return false;
      total += units;
    }
    return total === whole;
  }
}

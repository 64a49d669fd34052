/** Reading a number exactly as it is written. */
import type Fraction from "fraction.js";
import { isList, type List } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { quote } from "../common/text.js";
import { option, say } from "../common/wording.js";
import { fromFloat, widenFloat32 } from "./float.js";
import { fraction, isFraction, ratioOf } from "./fraction.js";
import { powerOfTen } from "./integer.js";
import { divide, ratio, type Ratio } from "./ratio.js";

/** The shape of a big.js number. */
interface BigLike {
  readonly c: readonly number[];
  readonly e: number;
  readonly s: number;
}

/** Text such as "0.1", "1e-30" or "1/3", a JS number (read as it prints), or an exact number. */
export type Numeric = string | number | bigint | Fraction | BigLike;

/** Whether 0.1 means one tenth, or the double nearest to it. */
export type NumberMode = "decimal" | "double";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const NOT_FINITE = /^\s*([+-]?)(?:(inf|infinity)|nan)\s*$/i;

/**
 * The text of a number from big.js, bignumber.js or decimal.js. Their fields look alike and hold
 * digits in different bases, but all three print every digit through this method.
 */
function printedByLibrary(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null || !("toExponential" in value)) return undefined;
  return typeof value.toExponential === "function" ? String(value.toExponential()) : undefined;
}

/** Whether data has entries of its own. The number of a library, such as big.js, has none. */
export function hasEntries(data: unknown): data is object {
  if (typeof data !== "object" || data === null) return false;
  return isList(data) || !(isFraction(data) || "toExponential" in data);
}

function notANumber(value: unknown): InputError {
  return new InputError(
    `expected a finite number, found ${quote(value)}. Write it like 0.25, 1e-30 or 1/3.`,
  );
}

function readDecimal(text: string, mode: NumberMode): Ratio {
  requireWithinLimit("digits in a number", text.length);
  const match = DECIMAL.exec(text);
  if (!match) throw notANumber(text);
  const decimals = match[3] ?? "";
  const exponent = match[4] === undefined ? 0 : Number(match[4]);
  requireWithinLimit("as an exponent", Math.abs(exponent));
  if (mode === "decimal") {
    const num = BigInt(match[1] + match[2] + decimals);
    const places = num === 0n && exponent !== 0 ? 0 : decimals.length - exponent;
    return places >= 0 ? ratio(num, powerOfTen(places)) : ratio(num * powerOfTen(-places));
  }
  if (Number.isFinite(Number(text))) return fromFloat(Number(text));
  throw new InputError(
    say`${quote(text)} is too large for a double. Use ${option("numbers", "decimal")}.`,
  );
}

function readText(text: string, mode: NumberMode): Ratio {
  if (!text.includes("/")) return readDecimal(text.trim(), mode);
  const parts = text.split("/", 3).map((part) => part.trim());
  if (parts.length !== 2 || !parts.every((part) => DECIMAL.test(part))) throw notANumber(text);
  const [above, below] = parts.map((part) => readDecimal(part, "decimal"));
  if (below.num === 0n) throw new InputError(`${quote(text)} divides by zero. Correct it.`);
  return divide(above, below);
}

/** The exact value of a number in any form that users may give. Anything else is an InputError. */
export function readRatio(value: unknown, mode: NumberMode = "decimal"): Ratio {
  if (typeof value === "string") return readText(value, mode);
  if (typeof value === "bigint") return ratio(value);
  if (typeof value === "number") {
    return Number.isSafeInteger(value) ? ratio(BigInt(value)) : readDecimal(String(value), mode);
  }
  if (isFraction(value)) return ratioOf(value);
  const text = printedByLibrary(value);
  if (text === undefined) throw notANumber(value);
  return readDecimal(text, "decimal");
}

/** NaN or ±Infinity, if that is what the value is or spells. */
export function nonFinite(value: unknown): number | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : value;
  const match = typeof value === "string" ? NOT_FINITE.exec(value) : null;
  return match ? Number(match[2] ? `${match[1]}Infinity` : "NaN") : undefined;
}

/** A list whose items can be read one by one: each float32 becomes the decimal that it prints. */
export function readable(list: List, mode: NumberMode): List {
  const narrow = list instanceof Float32Array && mode === "decimal";
  return narrow ? Float64Array.from(list, widenFloat32) : list;
}

/** The exact value of any number: `toFraction(0.1)` is 1/10, and `toFraction("1e-30")` is not 0. */
export function toFraction(value: Numeric): Fraction {
  return fraction(readRatio(value));
}

/** NumPy and R write a lone number as a list of one. */
export function lone(value: unknown, mode: NumberMode = "decimal"): unknown {
  let item = value;
  while (isList(item) && item.length === 1) item = readable(item, mode)[0];
  return item;
}

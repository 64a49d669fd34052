/** Lets `JSON.stringify` write a result that holds Fractions, whose bigints it would refuse. */
import { isFraction } from "../exact/fraction.js";

function withTexts(value: unknown): unknown {
  if (isFraction(value)) return value.toFraction();
  if (Array.isArray(value)) return value.map(withTexts);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, withTexts(field)]));
}

function toJSON(this: object): unknown {
  return withTexts(this);
}

/** The same object, whose JSON has each Fraction as text, such as "3/7". Comparisons see no change. */
export function serializable<T extends object>(result: T): T {
  return Object.defineProperty(result, "toJSON", { value: toJSON });
}

/** Reading the bare vectors and matrices that a user gives, as Fractions. */
import type Fraction from "fraction.js";
import { asList } from "../common/data.js";
import { within } from "../common/errors.js";
import { toFraction, type Numeric } from "../exact/read.js";

/** A list of numbers. `name` says what it is. */
export function readVector(name: string, value: unknown): Fraction[] {
  const list = within(name, () => asList(value, "numbers"));
  return Array.from(list, (x, i) => within(`${name}[${i}]`, () => toFraction(x as Numeric)));
}

/** A list of such lists. */
export function readMatrix(name: string, value: unknown): Fraction[][] {
  const rows = within(name, () => asList(value, "rows"));
  return Array.from(rows, (row, i) => readVector(`${name}[${i}]`, row));
}

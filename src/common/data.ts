/** Reading untyped data: a caller's objects and Maps, or parsed JSON. */
import { InputError } from "./errors.js";
import { quote } from "./text.js";

export type Fields = ReadonlyMap<string, unknown>;
export type List = ArrayLike<unknown>;

/** Something assumed or changed while reading. */
export interface Note {
  readonly code: string;
  readonly message: string;
}

export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isList(value);
}

export function asList(value: unknown, what: string): List {
  if (isList(value)) return value;
  throw new InputError(`expected a list of ${what}, found ${quote(value)}.`);
}

export function asFields(value: unknown, what: string): Fields {
  if (!isRecord(value)) {
    throw new InputError(`expected an object with ${what}, found ${quote(value)}.`);
  }
  if (!(value instanceof Map)) {
    const fields = new Map<string, unknown>();
    for (const key of Object.keys(value)) {
      const field = (value as Record<string, unknown>)[key];
      if (field !== undefined) fields.set(key, field);
    }
    return fields;
  }
  for (const key of value.keys()) {
    if (typeof key !== "string") return new Map(Array.from(value, ([k, v]) => [String(k), v]));
  }
  return value as Fields;
}

/** Which of several names for one thing is used, if any. */
export function usedName(fields: Fields, names: readonly string[]): string | undefined {
  const used = names.filter((name) => (fields.get(name) ?? null) !== null);
  if (used.length > 1) throw new InputError(`found both ${used.join(" and ")}. Keep one of them.`);
  return used[0];
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

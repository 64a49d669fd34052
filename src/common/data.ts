/** Reading untyped data: a caller's objects and Maps, or parsed JSON. */
import { InputError } from "./errors.js";
import { quote } from "./text.js";

/** The fields of an object, by name. */
export type Fields = ReadonlyMap<string, unknown>;
/** An array or a typed array. */
export type List = ArrayLike<unknown>;

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether a value is an object and no list. */
export function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isList(value);
}

/** The value, which must be a list of `what`. */
export function asList(value: unknown, what: string): List {
  if (isList(value)) return value;
  throw new InputError(`expected a list of ${what}, found ${quote(value)}.`);
}

/** The fields of a value, which must be an object or a Map with `what`. */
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

/** The same as `asFields(value, what).forEach(visit)`, without making a Map. */
export function forEachField(
  value: unknown,
  what: string,
  visit: (field: unknown, key: string) => void,
): void {
  if (!isRecord(value) || value instanceof Map) return asFields(value, what).forEach(visit);
  for (const key of Object.keys(value)) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) visit(field, key);
  }
}

/** Which of several names for one thing is used, if any. */
export function usedName(fields: Fields, names: readonly string[]): string | undefined {
  const used = names.filter((name) => (fields.get(name) ?? null) !== null);
  if (used.length > 1) throw new InputError(`found both ${used.join(" and ")}. Keep one of them.`);
  return used[0];
}

/** So many whole numbers in order, from `first`. */
export function range(length: number, first: number = 0): number[] {
  const indexes = new Array<number>(length);
  for (let index = 0; index < length; index++) indexes[index] = first + index;
  return indexes;
}

/** A value that is computed when it is first asked for. */
export function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** Fields that can tell a shape without decoding the data, or nothing if they cannot be decoded. */
export interface ShapedFields extends Fields {
  shapeOf(key: string): readonly number[] | undefined;
}

/** The lengths of a field's lists or records, outermost first. A lone value has none. */
export function fieldShape(
  fields: Fields | ShapedFields,
  key: string,
): readonly number[] | undefined {
  if ("shapeOf" in fields) return fields.shapeOf(key);
  const shape: number[] = [];
  for (let item = fields.get(key); shape.length < 4 && typeof item === "object" && item;) {
    const items: List = isList(item) ? item : [...asFields(item, "entries").values()];
    shape.push(items.length);
    item = items[0];
  }
  return shape;
}

/** The same function, which keeps its results. With `most` of them, it forgets them all and starts again. */
export function remembering<K, T>(compute: (key: K) => T, most: number = 4096): (key: K) => T {
  const known = new Map<K, T>();
  return (key) => {
    let result = known.get(key);
    if (result !== undefined || known.has(key)) return result as T;
    if (known.size === most) known.clear();
    known.set(key, (result = compute(key)));
    return result;
  };
}

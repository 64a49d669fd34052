/** The label of a state or an action that is an array or an object. Equal contents give one label. */
import { isList } from "../../common/data.js";
import { LIMITS } from "../../common/limits.js";
import { labelKey, type Label } from "../labels.js";
import { keyText } from "../tuples.js";

/** Whether a value is an object of no class, from this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function listText(list: ArrayLike<unknown>, depth: number): string | undefined {
  let text = "";
  for (let k = 0; k < list.length; k++) {
    const item = itemText(list[k], depth + 1);
    if (item === undefined) return undefined;
    text += k === 0 ? item : `, ${item}`;
  }
  return list.length === 1 ? `(${text},)` : `(${text})`;
}

function objectText(object: Record<string, unknown>, depth: number): string | undefined {
  const fields: string[] = [];
  for (const key of Object.keys(object).sort()) {
    if (object[key] === undefined) continue;
    const item = itemText(object[key], depth + 1);
    if (item === undefined) return undefined;
    fields.push(`${/^\w+$/.test(key) ? key : quoted(key)}: ${item}`);
  }
  return `{${fields.join(", ")}}`;
}

function itemText(item: unknown, depth: number): string | undefined {
  if (typeof item === "number") return Number.isNaN(item) ? undefined : String(item);
  if (typeof item === "string") return quoted(item);
  if (typeof item === "boolean" || typeof item === "bigint" || item === null) return keyText(item);
  if (typeof item !== "object" || depth > LIMITS["levels of nesting"]) return undefined;
  if (isList(item)) return listText(item, depth);
  return isPlainObject(item) ? objectText(item, depth) : undefined;
}

/**
 * A number or a text is its own label, [0, 1] is "(0, 1)", and { y: 2, x: 1 } is "{x: 1, y: 2}".
 * NaN, an instance of a class and whatever holds one cannot be compared by value, and have none.
 */
export function valueName(value: unknown): Label | undefined {
  if (typeof value === "string") return value || quoted(value);
  return labelKey(value) ?? itemText(value, 0);
}

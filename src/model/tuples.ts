/** Labels that are tuples, such as a cell of a grid, which each language spells in its own way. */
import { isList } from "../common/data.js";

/** A key as Python's `str` spells it, so that the pickled tuple (0, 1) is the JSON key "(0, 1)". */
export function keyText(key: unknown): string {
  if (typeof key === "boolean") return key ? "True" : "False";
  if (!isList(key)) return String(key);
  const items = Array.from(key, (item) => (typeof item === "string" ? `'${item}'` : keyText(item)));
  return `(${items.join(", ")})`;
}

/** The parts of a text between the commas that stand outside all brackets and quotes. */
export function splitItems(text: string): string[] {
  // NumPy 2 prints an integer inside a tuple as np.int64(3).
  const plain = text.replace(/np\.(?:u?int|float)\d+\(([-+.\de]+)\)/g, "$1");
  const items = [""];
  let depth = 0;
  for (const token of plain.match(/'[^']*'|"[^"]*"|[^]/g) ?? []) {
    if (token === "(" || token === "[") depth++;
    else if (token === ")" || token === "]") depth--;
    if (token === "," && depth === 0) items.push("");
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

/** A longer label is taken as it is written, which bounds the work on nested brackets. */
const LONGEST_TUPLE = 1000;

/** The usual tuple, which needs no parsing. It alone may come without brackets. */
const INTEGERS = /^(?:\((-?\d+(?:, ?-?\d+)+)\)|\[(-?\d+(?:, ?-?\d+)+)\]|-?\d+(?:, ?-?\d+)+)$/;

function itemKey(item: string): string {
  if (/^(\([^]*\)|\[[^]*\])$/.test(item)) {
    return `(${splitItems(item.slice(1, -1)).map(itemKey).join(", ")})`;
  }
  // Quotes stay around a text that has a comma or a bracket, since there they part the items.
  const bare = /^(['"])([^'",()[\]]+)\1$/.exec(item)?.[2] ?? item;
  return /^(true|false)$/.test(bare)
    ? keyText(bare === "true")
    : bare.replace(/^(-?\d+)\.0*$/, "$1");
}

/**
 * One spelling for each tuple: "(0,1)", "[0, 1]" and JavaScript's "0,1" are all "(0, 1)".
 * Any other name is its own spelling.
 */
export function tupleKey(name: string): string {
  if (!name.includes(",") || name.length > LONGEST_TUPLE) return name;
  const integers = INTEGERS.exec(name);
  if (integers) return `(${(integers[1] ?? integers[2] ?? name).replace(/, ?/g, ", ")})`;
  return /^[([]/.test(name) ? itemKey(name) : name;
}

function isItem(item: unknown): boolean {
  return isList(item) ? Array.from(item).every(isItem) : item === null || typeof item !== "object";
}

/** The name of a list that stands for a tuple. A list of one is how R writes a lone label. */
export function tupleName(label: unknown): string | undefined {
  if (!isList(label) || label.length < 2 || label.length > LONGEST_TUPLE) return undefined;
  if (Array.isArray(label) && label.every(Number.isInteger)) return `(${label.join(", ")})`;
  return isItem(label) ? keyText(label) : undefined;
}

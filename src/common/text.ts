/** Control, line-breaking and direction-changing characters, which a terminal would obey. */
// eslint-disable-next-line no-control-regex
const OBEYED = /[\u0000-\u001f\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** A character as JSON would escape it. */
export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A user's text, with whatever a terminal would obey spelled out. */
export function printable(text: string): string {
  return text.replace(OBEYED, unicodeEscape);
}

/** A user's value as it appears in a message: short, and inert. */
export function quote(value: unknown): string {
  if (typeof value === "string") {
    return `"${printable(value.length > 60 ? `${value.slice(0, 57)}...` : value)}"`;
  }
  if (value === undefined) return "nothing";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The first few values, quoted, and how many follow. */
export function quoteSome(values: readonly unknown[], most: number = 6): string {
  return someOf(values, quote, most);
}

/** "1 state", "1,200 states". */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}

/** Where an offset is in a text, for a message. */
export function placeIn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    line = line + 1;
    lineStart = at + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** The words of a key or heading, in lower case: "Optimal_Value" and "optimalValue" are alike. */
export function wordsOf(name: string): string[] {
  const spaced = name.normalize("NFKC").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

/** The first few items, and how many follow. */
export function someOf<T>(items: readonly T[], text: (item: T) => string, most: number): string {
  const shown = items.slice(0, most).map(text).join(", ");
  return items.length > most
    ? `${shown} and ${counted(items.length - most, "more", "more")}`
    : shown;
}

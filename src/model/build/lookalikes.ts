/** Labels that may be one label spelled in two ways. */
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import type { Label, Labels } from "../labels.js";

/** A label without what people vary: letter case, spaces, Unicode form and the spelling of a number. */
function folded(label: Label): string {
  const text = String(label).normalize("NFKC").replace(/\s/g, "").toLowerCase();
  const digits = /^\d{1,3}(,\d{3})+$/.test(text) ? text.replaceAll(",", "") : text;
  const isNumber = /^[+-]?\d{1,15}(\.\d*)?(e[+-]\d+)?$/.test(digits);
  return isNumber ? String(Number(digits)) : text;
}

/** A next state "Low" that has no choices, beside a state "low", is a misspelling and not a terminal. */
export function refuseLookalikes(states: Labels, hasChoice: Uint8Array): void {
  const terminal = new Map<string, Label>();
  hasChoice.forEach((has, id) => has || terminal.set(folded(states.label(id)), states.label(id)));
  hasChoice.forEach((has, id) => {
    const similar = has ? terminal.get(folded(states.label(id))) : undefined;
    if (similar === undefined) return;
    throw new InputError(
      `the state ${quote(similar)} has no choices, and looks like the state ` +
        `${quote(states.label(id))}. Spell them alike, or name them further apart.`,
    );
  });
}

/** As `folded`, and without punctuation at the end. A prime or a sign there has a meaning. */
function loosely(label: Label): string {
  return folded(String(label).replace(/(?<=[\p{L}\p{N})\]])[.,;:!?…。、]{1,9}\s?$/u, ""));
}

/** Two labels that are kept apart, although they may be one label spelled in two ways. */
export function findLookalikes(labels: readonly Label[]): [Label, Label] | undefined {
  if (labels.every((label) => typeof label === "number")) return undefined;
  const seen = new Map<string, Label>();
  for (const label of labels) {
    const key = loosely(label);
    const similar = seen.get(key);
    if (similar !== undefined) return [similar, label];
    seen.set(key, label);
  }
  return undefined;
}

/** Whether the Damerau–Levenshtein distance is 1: one letter added, dropped or changed, or two exchanged. */
export function isOneEditApart(name: string, other: string): boolean {
  if (Math.abs(name.length - other.length) > 1 || name === other) return false;
  const shorter = Math.min(name.length, other.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && name[head] === other[head]) head++;
  while (head + tail < shorter && name.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const [x, y] = [name, other].map((text) => text.slice(head, text.length - tail));
  // Names that differ in a digit, as s1 and s2 do, are meant to.
  if (/\d/.test(x + y)) return false;
  return (x.length <= 1 && y.length <= 1) || (x.length === 2 && x[1] + x[0] === y);
}

/**
 * The states, or the actions, that a search has met. Arrays and objects are looked up by a hash of
 * their contents, since spelling the name of every next state would take longer than the search.
 */
import { isList } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { watchMemory } from "../../common/memory.js";
import { quote } from "../../common/text.js";
import type { Label } from "../labels.js";
import { isPlainObject, valueName } from "./names.js";

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The same for equal contents, in any order of keys. */
function hashOf(value: unknown, depth: number): number {
  if (typeof value === "number" && (value | 0) === value) return value;
  let hash = 1;
  if (typeof value !== "object" || value === null) {
    const text = String(value);
    for (let k = 0; k < text.length; k++) hash = mixed(hash, text.charCodeAt(k));
  } else if (depth > LIMITS["levels of nesting"]) {
    throw new InputError("a state or an action is nested too deep. Check if it contains itself.");
  } else if (isList(value)) {
    for (let k = 0; k < value.length; k++) hash = mixed(hash, hashOf(value[k], depth + 1));
  } else {
    for (const [key, field] of Object.entries(value))
      if (field !== undefined) hash ^= mixed(hashOf(key, depth), hashOf(field, depth + 1));
  }
  return hash;
}

function areEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isList(a) && isList(b)) {
    for (let k = 0; k < a.length; k++) if (!areEqual(a[k], b[k])) return false;
    return a.length === b.length;
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const agrees = (key: string): boolean => areEqual(a[key], b[key]);
  return Object.keys(a).every(agrees) && Object.keys(b).every(agrees);
}

/** A copy that nobody can change, since a function may reuse or change what it has returned. */
function frozenCopy<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (Array.isArray(value)) return Object.freeze(value.map(frozenCopy)) as T;
  const fields = Object.entries(value).map(([key, field]) => [key, frozenCopy(field)]);
  return Object.freeze(Object.fromEntries(fields)) as T;
}

/** Values that are compared by their contents. Each has an id, counted from 0. */
export class Found<T> {
  readonly values: T[] = [];
  readonly names: Label[] = [];
  /** The last id for each hash. A number or a text is its own hash. */
  private readonly lastId = new Map<unknown, number>();
  /** For each id, the one before it that has the same hash, or −1. */
  private readonly earlierId: number[] = [];

  constructor(private readonly what: "a state" | "an action") {}

  id(value: T): number {
    // V8 keeps an integer of 30 bits unboxed.
    const hash = typeof value === "object" ? hashOf(value, 0) >> 2 : value;
    const last = this.lastId.get(hash) ?? -1;
    for (let id = last; id >= 0; id = this.earlierId[id])
      if (areEqual(this.values[id], value)) return id;
    const name = valueName(value);
    if (name === undefined) {
      throw new InputError(
        `found ${quote(value)} as ${this.what}, which cannot be compared by value. ` +
          "Use numbers, texts, booleans and null, or arrays and plain objects of those.",
      );
    }
    watchMemory(300);
    this.lastId.set(hash, this.values.length);
    this.earlierId.push(last);
    this.names.push(name);
    return this.values.push(frozenCopy(value)) - 1;
  }
}

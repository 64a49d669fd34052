/** The names of states and actions, and the numbers that stand for them. */
import { range, type List } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { watchMemory } from "../common/memory.js";
import { quote, quoteSome } from "../common/text.js";
import { withRoom } from "./column.js";
import { tupleKey, tupleName } from "./tuples.js";

/** A name, or a number where the model has no names. */
export type Label = string | number;

type Kind = "state" | "action" | "observation";

const INTEGER = /^(0|-?[1-9]\d{0,14})$/;

/** One spelling for each label: 7, 7n and "7" are the same. */
export function labelKey(label: unknown): Label | undefined {
  if (typeof label === "string") return INTEGER.test(label) ? Number(label) : label || undefined;
  if (typeof label === "number" && (label | 0) === label) return label + 0;
  return typeof label === "bigint" || Number.isFinite(label) ? labelKey(String(label)) : undefined;
}

/** The same for any two spellings of one label, whether it is a number, a name or a tuple. */
export function identityOf(label: unknown): Label | undefined {
  const key = labelKey(label) ?? tupleName(label);
  return typeof key === "string" ? tupleKey(key) : key;
}

function isSmall(key: Label): key is number {
  return typeof key === "number" && key >= 0 && key < 2 ** 24;
}

/**
 * The states, or the actions, of one model.
 * Each has an id, counted from 0 in the order in which it came.
 */
export class Labels {
  private readonly ids = new Map<Label, number>();
  private readonly list: Label[] = [];
  /** For each small whole label, its id plus 1. Most labels are such, and a Map is slower. */
  private smallIds: Int32Array = new Int32Array(0);

  private constructor(
    private readonly kind: Kind,
    /** Whether a label not seen before is taken as new, rather than refused. */
    readonly inferred: boolean,
    private readonly count?: number,
    private readonly base: number = 0,
  ) {}

  /** So many numbers, from `base` up. */
  static counted(kind: Kind, count: number, base: number = 0): Labels {
    if (!Number.isInteger(count) || count < 1) {
      throw new InputError(`the number of ${kind}s is ${count}. Give a whole number above 0.`);
    }
    requireWithinLimit(`${kind}s`, count);
    return new Labels(kind, false, count, base);
  }

  static listed(kind: Kind, list: List): Labels {
    const labels = new Labels(kind, false);
    for (let i = 0; i < list.length; i++) {
      const name =
        typeof list[i] === "string" && list[i] ? (list[i] as string) : labels.nameOf(list[i]);
      if (labels.find(name) !== undefined) {
        throw new InputError(`the ${kind} ${quote(name)} is listed twice. Rename one.`);
      }
      labels.append(name);
    }
    return labels;
  }

  /** Whatever labels turn up. */
  static open(kind: Kind): Labels {
    return new Labels(kind, true);
  }

  get size(): number {
    return this.count ?? this.list.length;
  }

  /** False only if every label is a whole number. */
  get hasNames(): boolean {
    return this.ids.size > 0;
  }

  private nameOf(label: unknown): Label {
    const name = labelKey(label) ?? tupleName(label);
    if (name !== undefined) return name;
    throw new InputError(`expected the ${this.kind}'s name or number, found ${quote(label)}.`);
  }

  /** A label keeps the spelling in which it first came. */
  private append(label: Label): number {
    const key = identityOf(label) as Label;
    requireWithinLimit(`${this.kind}s`, this.list.length + 1);
    if (isSmall(key)) {
      if (key >= this.smallIds.length) this.smallIds = withRoom(this.smallIds, 2 * key + 16);
      this.smallIds[key] = this.list.length + 1;
    } else {
      watchMemory(100);
      this.ids.set(key, this.list.length);
      if (typeof key === "string" && key !== label) this.ids.set(label, this.list.length);
    }
    return this.list.push(label) - 1;
  }

  private idOf(key: Label): number | undefined {
    if (!isSmall(key)) return this.ids.get(key);
    return key < this.smallIds.length && this.smallIds[key] > 0
      ? this.smallIds[key] - 1
      : undefined;
  }

  find(label: unknown): number | undefined {
    // Looking a name up costs less than working out its key.
    const name = typeof label === "object" ? tupleName(label) : label;
    const named = typeof name === "string" && this.ids.size > 0 ? this.ids.get(name) : undefined;
    if (named !== undefined) return named;
    const key = identityOf(name);
    if (key === undefined) return undefined;
    if (this.count === undefined) return this.idOf(key);
    const id = typeof key === "number" ? key - this.base : -1;
    return id >= 0 && id < this.count ? id : undefined;
  }

  id(label: unknown): number {
    // A large file asks this millions of times, nearly always of a small number that it has had before.
    const isListed =
      typeof label === "number" && label >>> 0 === label && label < this.smallIds.length;
    if (isListed && this.smallIds[label] > 0) return this.smallIds[label] - 1;
    const found = this.find(label);
    if (found !== undefined) return found;
    const name = this.nameOf(label);
    if (this.inferred) return this.append(name);
    const known =
      this.count === undefined
        ? quoteSome(this.list)
        : `${this.base} to ${this.base + this.count - 1}`;
    throw new InputError(`there is no ${this.kind} ${quote(name)}. Use one of ${known}.`);
  }

  label(id: number): Label {
    return this.count === undefined ? this.list[id] : id + this.base;
  }

  /** The labels in their final order and, if that is not the order of the ids, each id's place. */
  finish(): { labels: Label[]; place?: Int32Array } {
    if (this.count !== undefined) return { labels: range(this.count, this.base) };
    if (!this.inferred) return { labels: this.list };
    const integers = Float64Array.from(this.list.filter((label) => typeof label === "number"));
    const labels = [...integers.sort(), ...this.list.filter((label) => typeof label === "string")];
    const place = new Int32Array(labels.length);
    labels.forEach((label, i) => (place[this.find(label) as number] = i));
    return place.every((i, id) => i === id) ? { labels } : { labels, place };
  }
}

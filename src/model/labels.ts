/** The names of states and actions, and the numbers that stand for them. */
import { range, type List } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { quote, quoteSome } from "../common/text.js";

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

export class Labels {
  private readonly ids = new Map<Label, number>();
  private readonly list: Label[] = [];

  private constructor(
    private readonly kind: Kind,
    /** Whether a label not seen before is taken as new, rather than refused. */
    readonly inferred: boolean,
    private readonly count?: number,
  ) {}

  /** The numbers from 0 up to `count`. */
  static counted(kind: Kind, count: number): Labels {
    if (!Number.isInteger(count) || count < 1) {
      throw new InputError(`the number of ${kind}s is ${count}. Give a whole number above 0.`);
    }
    requireWithinLimit(`${kind}s`, count);
    return new Labels(kind, false, count);
  }

  static listed(kind: Kind, list: List): Labels {
    const labels = new Labels(kind, false);
    for (let i = 0; i < list.length; i++) {
      const key = labels.key(list[i]);
      if (labels.ids.has(key)) {
        throw new InputError(`the ${kind} ${quote(list[i])} is listed twice. Rename one.`);
      }
      labels.append(key, typeof list[i] === "string" ? (list[i] as string) : key);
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

  private key(label: unknown): Label {
    const key = labelKey(label);
    if (key !== undefined) return key;
    throw new InputError(`expected the ${this.kind}'s name or number, found ${quote(label)}.`);
  }

  private append(key: Label, label: Label): number {
    requireWithinLimit(`${this.kind}s`, this.list.length + 1);
    this.ids.set(key, this.list.length);
    return this.list.push(label) - 1;
  }

  find(label: unknown): number | undefined {
    const key = labelKey(label);
    if (key === undefined) return undefined;
    if (this.count === undefined) return this.ids.get(key);
    return typeof key === "number" && key >= 0 && key < this.count ? key : undefined;
  }

  id(label: unknown): number {
    const found = this.find(label);
    if (found !== undefined) return found;
    const key = this.key(label);
    if (this.inferred) return this.append(key, key);
    const known = this.count === undefined ? quoteSome(this.list) : `0 to ${this.count - 1}`;
    throw new InputError(`there is no ${this.kind} ${quote(key)}. Use one of ${known}.`);
  }

  label(id: number): Label {
    return this.count === undefined ? this.list[id] : id;
  }

  /** The labels in their final order and, if that is not the order of the ids, each id's place. */
  finish(): { labels: Label[]; place?: Int32Array } {
    if (this.count !== undefined) return { labels: range(this.count) };
    if (!this.inferred) return { labels: this.list };
    const integers = Float64Array.from(this.list.filter((label) => typeof label === "number"));
    const labels = [...integers.sort(), ...this.list.filter((label) => typeof label === "string")];
    const place = new Int32Array(labels.length);
    labels.forEach((label, i) => (place[this.ids.get(label) as number] = i));
    return { labels, place };
  }
}

/** A rectangular array of numbers, as nested lists. */
import { isList, type List } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { readable, type NumberMode } from "../../exact/read.js";

/** An array with its key, so that a message can name the place of an entry. */
export class Tensor {
  readonly shape: number[] = [];

  constructor(
    readonly name: string,
    private readonly value: unknown,
    private readonly mode: NumberMode,
  ) {
    for (let item = value; isList(item) && this.shape.length < 4; item = item[0]) {
      this.shape.push(item.length);
    }
    if (this.shape.length === 0 || this.shape.includes(0)) {
      throw new InputError(
        `expected ${name} to be an array of numbers, found ${this.shape.length ? "an empty one" : quote(value)}.`,
      );
    }
    this.requireRectangular(value, []);
  }

  private requireRectangular(item: unknown, index: readonly number[]): void {
    const length = this.shape[index.length];
    if (!isList(item) || item.length !== length) {
      const found = isList(item) ? `has ${item.length} entries` : `is ${quote(item)}`;
      throw new InputError(
        `${this.place(index)} ${found}. Give it ${length} entries, like the first.`,
      );
    }
    if (index.length + 1 === this.shape.length) return;
    for (let i = 0; i < length; i++) this.requireRectangular(item[i], [...index, i]);
  }

  place(index: readonly number[]): string {
    return `${this.name}${index.map((i) => `[${i}]`).join("")}`;
  }

  hasShape(...shape: readonly number[]): boolean {
    return shape.length === this.shape.length && shape.every((size, k) => size === this.shape[k]);
  }

  toString(): string {
    return `${this.name} has the shape ${this.shape.join(" × ")}`;
  }

  private raw(index: readonly number[]): List {
    return index.reduce((list, i) => list[i] as List, this.value as List);
  }

  /** The innermost list at these leading indices. */
  row(index: readonly number[]): List {
    return readable(this.raw(index), this.mode);
  }

  at(index: readonly number[]): unknown {
    const row = this.raw(index.slice(0, -1));
    const last = index[index.length - 1];
    return row instanceof Float32Array
      ? readable(row.subarray(last, last + 1), this.mode)[0]
      : row[last];
  }
}

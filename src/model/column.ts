/** Lists of indexes, held in typed arrays so that millions of rows stay compact. */

/** The same items, in an array with room for `capacity`. */
export function withRoom<T extends Int32Array | Float64Array>(items: T, capacity: number): T {
  if (capacity <= items.length) return items;
  const grown = new (items.constructor as new (length: number) => T)(capacity);
  grown.set(items);
  return grown;
}

/** A list of integers that grows as a file is read. */
export class IndexColumn {
  values: Int32Array = new Int32Array(16);
  length = 0;

  reserve(capacity: number): void {
    this.values = withRoom(this.values, capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(2 * this.length + 16);
    this.values[this.length++] = value;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** The values at these indexes, in their order. */
export function gather<T extends Int32Array | Float64Array | Uint8Array>(
  values: T,
  indexes: Int32Array,
): T {
  const gathered = new (values.constructor as new (length: number) => T)(indexes.length);
  for (let i = 0; i < indexes.length; i++) gathered[i] = values[indexes[i]];
  return gathered;
}

/** The indexes below `count` that pass a test, in order. */
export function indexesWhere(count: number, test: (index: number) => unknown): Int32Array {
  const kept = new IndexColumn();
  for (let index = 0; index < count; index++) if (test(index)) kept.push(index);
  return kept.view();
}

/** For keys below `count`: where the run of each key starts, once the keys are sorted. */
export function runStarts(keys: Int32Array, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  return starts;
}

/** The indexes in `order` (all, by default), stably sorted by their keys, each below `count`. */
export function sortedBy(keys: Int32Array, count: number, order?: Int32Array): Int32Array {
  const place = runStarts(keys, count);
  const sorted = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const index = order ? order[i] : i;
    sorted[place[keys[index]]++] = index;
  }
  return sorted;
}

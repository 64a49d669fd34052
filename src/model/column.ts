/** Growing lists of numbers, held in typed arrays so that millions of rows stay compact. */

export class IndexColumn {
  private values = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** Integers of any size. Each has its nearest double, and only the long ones a BigInt besides. */
export class IntegerColumn {
  constructor(
    private floats: Float64Array = new Float64Array(16),
    private length: number = 0,
    private readonly long: bigint[] = [],
  ) {}

  push(value: bigint): void {
    if (this.length === this.floats.length) {
      const grown = new Float64Array(2 * this.length);
      grown.set(this.floats);
      this.floats = grown;
    }
    const float = Number(value);
    if (!Number.isSafeInteger(float)) this.long[this.length] = value;
    this.floats[this.length++] = float;
  }

  get(index: number): bigint {
    const float = this.floats[index];
    return Number.isSafeInteger(float) ? BigInt(float) : this.long[index];
  }

  /** The nearest doubles, which are infinite past 1.8e308. */
  nearest(): Float64Array {
    return this.floats.subarray(0, this.length);
  }

  select(indexes: Int32Array): IntegerColumn {
    const floats = new Float64Array(indexes.length);
    const long: bigint[] = [];
    for (let i = 0; i < indexes.length; i++) {
      floats[i] = this.floats[indexes[i]];
      if (Math.abs(floats[i]) > Number.MAX_SAFE_INTEGER) long[i] = this.long[indexes[i]];
    }
    return new IntegerColumn(floats, floats.length, long);
  }

  negated(): IntegerColumn {
    const floats = this.nearest().map((x) => 0 - x);
    const long: bigint[] = [];
    this.long.forEach((x, i) => (long[i] = -x));
    return new IntegerColumn(floats, floats.length, long);
  }
}

export function gather(values: Int32Array, indexes: Int32Array): Int32Array {
  const gathered = new Int32Array(indexes.length);
  for (let i = 0; i < indexes.length; i++) gathered[i] = values[indexes[i]];
  return gathered;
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

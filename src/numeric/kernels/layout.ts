/** Copying arrays, and records of numbers and arrays, into WebAssembly's memory and back. */

/** "Int", "Float", "Ints", "Floats", or a record's fields in their order. */
export type Shape = string | readonly (readonly [name: string, shape: Shape])[];

type Items = Int32Array | Float64Array;
type Fields = Readonly<Record<string, unknown>>;

/** Room before an array for its length, and after it for the alignment of the next. */
const MARGIN = 16;

/** The bytes that `Heap.place` takes at most. */
export function bytesOf(value: unknown, shape: Shape): number {
  if (typeof shape === "string") {
    return typeof value === "number" ? 0 : (value as Items).byteLength + 2 * MARGIN;
  }
  let bytes = MARGIN;
  for (const [name, field] of shape) bytes += 8 + bytesOf((value as Fields)[name], field);
  return bytes;
}

/** WebAssembly's memory, which is filled from the address `top` upwards for one call of a kernel. */
export class Heap {
  /** Each array placed so far, beside its copy. */
  readonly copies: (readonly [original: Items, copy: Items])[] = [];
  private readonly data: DataView;

  constructor(
    private readonly buffer: ArrayBuffer,
    private top: number,
  ) {
    this.data = new DataView(buffer);
  }

  /** Copies an array or a record in, and returns its address. */
  place(value: unknown, shape: Shape): number {
    return typeof shape === "string"
      ? this.placeItems(value as Items, shape === "Ints" ? Int32Array : Float64Array)
      : this.placeFields(value as Fields, shape);
  }

  private take(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / MARGIN) * MARGIN;
    return address;
  }

  private placeItems(items: Items, Kind: typeof Int32Array | typeof Float64Array): number {
    const address = this.take(MARGIN + items.byteLength) + MARGIN;
    this.data.setInt32(address - 4, items.length, true);
    const copy = new Kind(this.buffer, address, items.length);
    copy.set(items);
    this.copies.push([items, copy]);
    return address;
  }

  /** As AssemblyScript lays a class out: each field at the next multiple of its own size. */
  private placeFields(fields: Fields, shape: Exclude<Shape, string>): number {
    const address = this.take(8 * shape.length);
    let at = address;
    for (const [name, field] of shape) {
      const value = fields[name];
      if (field === "Float") this.data.setFloat64((at += at % 8), value as number, true);
      else
        this.data.setInt32(
          at,
          field === "Int" ? (value as number) : this.place(value, field),
          true,
        );
      at += field === "Float" ? 8 : 4;
    }
    return address;
  }
}

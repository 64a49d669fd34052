/** NumPy's .npy arrays, and the .npz archives of them. */
import { range, type Fields, type List, type ShapedFields } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { printable, quote } from "../../common/text.js";
import { unzip } from "./archive.js";
import { startsWith } from "./decode.js";

export const NPY_MAGIC = "\x93NUMPY";

type Flat = List & {
  slice(from: number, to: number): List;
  subarray?(from: number, to: number): List;
};

const TYPES = new Map<string, new (buffer: ArrayBuffer, offset: number, length: number) => Flat>([
  ["f4", Float32Array],
  ["f8", Float64Array],
  // No other type is read as this one, so that a mask can be told from a list of numbers.
  ["b1", Uint8ClampedArray],
  ["i1", Int8Array],
  ["i2", Int16Array],
  ["i4", Int32Array],
  ["i8", BigInt64Array],
  ["u1", Uint8Array],
  ["u2", Uint16Array],
  ["u4", Uint32Array],
  ["u8", BigUint64Array],
]);

interface Header {
  readonly type: string;
  readonly bigEndian: boolean;
  readonly fortranOrder: boolean;
  readonly shape: readonly number[];
  readonly dataStart: number;
}

function damaged(): InputError {
  return new InputError("the NumPy array is damaged or cut short. Save it again with numpy.save.");
}

function readHeader(bytes: Uint8Array): Header {
  if (!startsWith(bytes, NPY_MAGIC) || bytes.length < 12) throw damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [start, length] =
    bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const text = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, 4096)));
  const descr = /['"]descr['"]:\s*(?:['"]([<>|=]?)([^'"]*)['"]|\[)/.exec(text);
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(text);
  const shape = /['"]shape['"]:\s*\(([\d\s,L]*)\)/.exec(text);
  if (!descr || !order || !shape) throw damaged();

  const type = descr[2] ?? "records";
  if (type.startsWith("O")) {
    throw new InputError(
      "the array holds pickled Python objects, which are never loaded. Save a dict as JSON, and a " +
        "sparse matrix as the data, indices and indptr of its tocsr(), with s_indices and a_indices.",
    );
  }
  if (!TYPES.has(type) && !/^[US][1-9]\d{0,5}$/.test(type)) {
    const mend = type.startsWith("f")
      ? "Convert it with astype(float)"
      : "Save an array of real numbers";
    throw new InputError(`the array's type is ${quote(type)}. ${mend}.`);
  }
  return {
    type,
    bigEndian: descr[1] === ">",
    fortranOrder: order[1] === "True",
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    dataStart: start + length,
  };
}

function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

/** A copy of the data in C order. */
function inRowOrder(
  data: Uint8Array,
  { shape, fortranOrder }: Header,
  width: number,
): Uint8Array<ArrayBuffer> {
  if (!fortranOrder || shape.length < 2) return new Uint8Array(data);
  const ordered = new Uint8Array(data.length);
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  for (let from = 0; from * width < data.length; from++) {
    let to = 0;
    for (let axis = 0, rest = from; axis < shape.length; rest = Math.floor(rest / shape[axis++])) {
      to += (rest % shape[axis]) * strides[axis];
    }
    for (let k = 0; k < width; k++) ordered[to * width + k] = data[from * width + k];
  }
  return ordered;
}

function strings(buffer: ArrayBuffer, length: number, unit: number): string[] {
  const points = unit === 1 ? new Uint8Array(buffer) : new Uint32Array(buffer);
  if (points.some((point) => point > 0x10ffff)) throw damaged();
  return range(points.length / length).map((i) => {
    const own = points.subarray(i * length, (i + 1) * length).filter((point) => point !== 0);
    if (unit === 1) return new TextDecoder().decode(own);
    return Array.from(own, (point) => String.fromCodePoint(point)).join("");
  });
}

function nested(flat: Flat, shape: readonly number[], from: number): List {
  const [length = 1, ...rest] = shape;
  if (rest.length === 0)
    return flat.subarray?.(from, from + length) ?? flat.slice(from, from + length);
  return range(length).map((i) => nested(flat, rest, from + i * product(rest)));
}

/** Nested lists, with typed arrays innermost. A lone number is a list of one. */
export function readNpy(bytes: Uint8Array, ownsBytes: boolean = false): List {
  const header = readHeader(bytes);
  const { type, shape } = header;
  const Typed = TYPES.get(type);
  const unit = Typed ? Number(type[1]) : type[0] === "S" ? 1 : 4;
  const width = Typed ? unit : unit * Number(type.slice(1));
  requireWithinLimit("levels of nesting", shape.length);
  if (product(shape) * width !== bytes.length - header.dataStart) throw damaged();
  if (shape.includes(0)) return [];
  requireWithinLimit("state-action pairs", product(shape.slice(0, -1)));

  const raw = bytes.subarray(header.dataStart) as Uint8Array<ArrayBuffer>;
  const usable = ownsBytes && Typed && raw.byteOffset % unit === 0 && !header.fortranOrder;
  const data = usable ? raw : inRowOrder(raw, header, width);
  if (header.bigEndian)
    for (let at = 0; at < data.length; at += unit) data.subarray(at, at + unit).reverse();
  return nested(
    Typed
      ? new Typed(data.buffer, data.byteOffset, data.length / unit)
      : strings(data.buffer, width / unit, unit),
    shape,
    0,
  );
}

/** The arrays of an .npz. Each is decoded only when it is asked for by name. */
class Members extends Map<string, unknown> implements ShapedFields {
  constructor(private readonly packed: ReadonlyMap<string, () => Uint8Array>) {
    super(Array.from(packed.keys(), (name) => [name.slice(0, -".npy".length), undefined]));
  }

  private bytes(key: string): Uint8Array {
    return (this.packed.get(`${key}.npy`) as () => Uint8Array)();
  }

  override get(key: string): unknown {
    if (this.has(key) && super.get(key) === undefined) {
      this.set(
        key,
        within(printable(key), () => readNpy(this.bytes(key), true)),
      );
    }
    return super.get(key);
  }

  shapeOf(key: string): readonly number[] | undefined {
    try {
      return readHeader(this.bytes(key)).shape;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}

export function readNpz(bytes: Uint8Array): Fields {
  const packed = unzip(bytes);
  const stranger = [...packed.keys()].find((name) => !name.endsWith(".npy"));
  if (stranger !== undefined) {
    throw new InputError(
      `the zip file holds ${quote(stranger)}, so it is not NumPy's .npz. Unpack it, or if it is ` +
        "a spreadsheet, save the sheet as CSV.",
    );
  }
  return new Members(packed);
}

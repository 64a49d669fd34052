/** The bytes of a NumPy array as nested lists, whether they come from an .npy file or a pickle. */
import { range, type List } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { startsWith } from "./decode.js";

/** The first bytes of every .npy file. */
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

/** How an array's bytes are to be read. */
export interface ArrayLayout {
  /** NumPy's code for the type of an entry, such as "f8" or "U5". */
  readonly type: string;
  readonly bigEndian: boolean;
  readonly shape: readonly number[];
  /** Unless the array is stored row by row: for each axis, its place in the stored order of axes. */
  readonly axes?: readonly number[];
}

/** The `axes` of an array that is stored in Fortran order, column by column. */
export function fortranAxes(shape: readonly number[]): number[] {
  return range(shape.length).reverse();
}

/** The error for an array whose header and data do not agree. */
export function damagedArray(): InputError {
  return new InputError("the NumPy array is damaged or cut short. Save it again with numpy.save.");
}

/** Refuses a file in which these bytes follow the first array, if they begin another. */
export function refuseSecondArray(rest: Uint8Array): void {
  if (!startsWith(rest, NPY_MAGIC)) return;
  throw new InputError(
    "the file holds several arrays, from several calls of numpy.save. Save each in a file of its own, " +
      'or name them in one: numpy.savez("answer.npz", values=V, policy=policy).',
  );
}

/** Refuses an array that holds neither real numbers nor text. */
export function requireKnownType(type: string): void {
  if (TYPES.has(type) || /^[US][1-9]\d{0,5}$/.test(type)) return;
  const mend = type.startsWith("f")
    ? "Convert it with astype(float)"
    : "Save an array of real numbers";
  throw new InputError(`the array's type is ${quote(type)}. ${mend}.`);
}

/** The number of entries in an array of this shape. */
export function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

/** The bytes in one number or character of this type. */
function unitOf(type: string): number {
  return TYPES.has(type) ? Number(type[1]) : type[0] === "S" ? 1 : 4;
}

/** The bytes in one entry. */
function widthOf(type: string): number {
  requireKnownType(type);
  return TYPES.has(type) ? unitOf(type) : unitOf(type) * Number(type.slice(1));
}

/** The bytes in a whole array. */
export function byteCount({ type, shape }: ArrayLayout): number {
  return product(shape) * widthOf(type);
}

/** A copy of the data, stored row by row. */
function inRowOrder(
  data: Uint8Array,
  { shape, axes }: ArrayLayout,
  width: number,
): Uint8Array<ArrayBuffer> {
  if (!axes || shape.length < 2) return new Uint8Array(data);
  const ordered = new Uint8Array(data.length);
  const strides = axes.map((own) => product(shape.filter((_, other) => axes[other] > own)));
  for (let to = 0; to * width < data.length; to++) {
    let from = 0;
    for (
      let axis = shape.length - 1, rest = to;
      axis >= 0;
      rest = Math.floor(rest / shape[axis--])
    ) {
      from += (rest % shape[axis]) * strides[axis];
    }
    for (let k = 0; k < width; k++) ordered[to * width + k] = data[from * width + k];
  }
  return ordered;
}

function strings(buffer: ArrayBuffer, length: number, unit: number): string[] {
  const points = unit === 1 ? new Uint8Array(buffer) : new Uint32Array(buffer);
  if (points.some((point) => point > 0x10ffff)) throw damagedArray();
  return range(points.length / length).map((i) => {
    const own = points.subarray(i * length, (i + 1) * length).filter((point) => point !== 0);
    if (unit === 1) return new TextDecoder().decode(own);
    return Array.from(own, (point) => String.fromCodePoint(point)).join("");
  });
}

/** A flat list in row order, cut into nested lists of this shape. */
export function nested(flat: Flat, shape: readonly number[], from: number = 0): List {
  const [length = 1, ...rest] = shape;
  if (rest.length === 0)
    return flat.subarray?.(from, from + length) ?? flat.slice(from, from + length);
  return range(length).map((i) => nested(flat, rest, from + i * product(rest)));
}

/**
 * Nested lists, with typed arrays innermost. A lone number is a list of one. With `ownsBytes`, the
 * result may share and change the bytes, which saves a copy.
 */
export function readArray(raw: Uint8Array, layout: ArrayLayout, ownsBytes: boolean = false): List {
  const { type, shape } = layout;
  const Typed = TYPES.get(type);
  const unit = unitOf(type);
  const width = widthOf(type);
  requireWithinLimit("levels of nesting", shape.length);
  if (byteCount(layout) !== raw.length) throw damagedArray();
  if (shape.includes(0)) return [];
  requireWithinLimit("state-action pairs", product(shape.slice(0, -1)));

  const usable = ownsBytes && Typed && raw.byteOffset % unit === 0 && !layout.axes;
  const data = usable ? (raw as Uint8Array<ArrayBuffer>) : inRowOrder(raw, layout, width);
  if (layout.bigEndian)
    for (let at = 0; at < data.length; at += unit) data.subarray(at, at + unit).reverse();
  return nested(
    Typed
      ? new Typed(data.buffer, data.byteOffset, data.length / unit)
      : strings(data.buffer, width / unit, unit),
    shape,
  );
}

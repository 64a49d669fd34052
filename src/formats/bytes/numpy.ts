/** NumPy's .npy arrays, and the .npz archives of them. */
import type { Fields, ShapedFields } from "../../common/data.js";
import { InputError, tried, within } from "../../common/errors.js";
import { printable, quote } from "../../common/text.js";
import { unzip } from "./archive.js";
import {
  byteCount,
  damagedArray,
  fortranAxes,
  NPY_MAGIC,
  readArray,
  refuseSecondArray,
  requireKnownType,
  type ArrayLayout,
} from "./array.js";
import { startsWith } from "./decode.js";
import { savedByTorch } from "./pickle.js";

export { NPY_MAGIC };

/** Reads the pickle in which NumPy stores an array of Python objects. */
type Unpickler = (bytes: Uint8Array) => unknown;

function readHeader(bytes: Uint8Array): ArrayLayout & { readonly data: Uint8Array } {
  if (!startsWith(bytes, NPY_MAGIC) || bytes.length < 12) throw damagedArray();
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [start, length] =
    bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const text = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, 4096)));
  const descr = /['"]descr['"]:\s*(?:['"]([<>|=]?)([^'"]*)['"]|\[)/.exec(text);
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(text);
  const shape = /['"]shape['"]:\s*\(([\d\s,L]*)\)/.exec(text);
  if (!descr || !order || !shape) throw damagedArray();

  const sizes = (shape[1].match(/\d+/g) ?? []).map(Number);
  return {
    type: descr[2] ?? "records",
    bigEndian: descr[1] === ">",
    shape: sizes,
    axes: order[1] === "True" ? fortranAxes(sizes) : undefined,
    data: bytes.subarray(start + length),
  };
}

/**
 * The array of an .npy file, as `readArray` gives it. An array of Python objects, which is what
 * numpy.save makes of a dict, is read by `unpickle`, and refused without it.
 */
export function readNpy(bytes: Uint8Array, unpickle?: Unpickler, ownsBytes?: boolean): unknown {
  const { data, ...layout } = readHeader(bytes);
  if (!layout.type.startsWith("O")) {
    refuseSecondArray(data.subarray(byteCount(layout)));
    return readArray(data, layout, ownsBytes);
  }
  if (unpickle) return unpickle(data);
  throw new InputError(
    "the array holds pickled Python objects, which are not read in a model. Save a dict as JSON, and a " +
      "sparse matrix as the data, indices and indptr of its tocsr(), with s_indices and a_indices.",
  );
}

/** The arrays of an .npz. Each is decoded only when it is asked for by name. */
class Members extends Map<string, unknown> implements ShapedFields {
  constructor(
    private readonly packed: ReadonlyMap<string, () => Uint8Array>,
    private readonly unpickle?: Unpickler,
  ) {
    super(Array.from(packed.keys(), (name) => [name.slice(0, -".npy".length), undefined]));
  }

  private bytes(key: string): Uint8Array {
    return (this.packed.get(`${key}.npy`) as () => Uint8Array)();
  }

  override get(key: string): unknown {
    if (this.has(key) && super.get(key) === undefined) {
      this.set(
        key,
        within(printable(key), () => readNpy(this.bytes(key), this.unpickle, true)),
      );
    }
    return super.get(key);
  }

  shapeOf(key: string): readonly number[] | undefined {
    const found = tried(() => {
      const { type, shape } = readHeader(this.bytes(key));
      requireKnownType(type);
      return shape;
    });
    return found instanceof InputError ? undefined : found;
  }
}

/** The arrays of an .npz file by name, each read as `readNpy` reads it. */
export function readNpz(bytes: Uint8Array, unpickle?: Unpickler): Fields {
  const packed = unzip(bytes);
  const stranger = [...packed.keys()].find((name) => !name.endsWith(".npy"));
  if (stranger !== undefined) {
    if ([...packed.keys()].some((name) => name.endsWith("/data.pkl"))) throw savedByTorch();
    throw new InputError(
      `the zip file holds ${quote(stranger)}, so it is not NumPy's .npz. Unpack it, or if it is ` +
        "a spreadsheet, save the sheet as CSV.",
    );
  }
  return new Members(packed, unpickle);
}

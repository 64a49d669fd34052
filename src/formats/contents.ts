/** The first look at a file: unpacking it, and telling text from Python's binary formats. */
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { gunzip, isTar, untar } from "./bytes/archive.js";
import { decode, isBinary, plainText, startsWith } from "./bytes/decode.js";
import { NPY_MAGIC } from "./bytes/numpy.js";

/** The contents of a file. */
export type Source = string | Uint8Array | ArrayBuffer;

/** What a caller can say about a file, beside its contents. */
export interface SourceOptions {
  /** The file's name. It appears in messages, and its ending is a hint of the format. */
  readonly name?: string;
  /** Such as "windows-1251". UTF-8, UTF-16 and windows-1252 are told from the bytes. */
  readonly encoding?: string;
}

/** A file once it is unpacked: bytes of a known kind, or text with the notes made in decoding it. */
export type Contents =
  | { readonly kind: "npz" | "npy" | "pickle"; readonly bytes: Uint8Array }
  | { readonly kind: "text"; readonly text: string; readonly notes: readonly Note[] };

/** The first bytes of formats that are not read, as a character each, with what to do about each. */
/* eslint-disable no-control-regex */
const FOREIGN: readonly (readonly [magic: RegExp, complaint: string])[] = [
  [
    /^(cnumpy\._?core|ccollections\n|\((dp[01]|lp0)\n|[}\]]q\0)/,
    "a pickle of protocol 0 or 1. Save it with pickle.dump(table, file, protocol=4)",
  ],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook. Save the sheet as CSV"],
  [
    /^version https:\/\/git-lfs/,
    "only a Git LFS pointer to the real file. Fetch that with git lfs pull",
  ],
  [/^MATLAB /, "a MATLAB file. Save its arrays as JSON, with jsonencode"],
  [/^\x1f\x8b/, "gzipped twice. Unpack it once"],
  [/^\xfd7zXZ\0/, "an .xz file. Unpack it with unxz"],
  [/^\(\xb5\/\xfd/, "a Zstandard file. Unpack it with unzstd"],
  [/^BZh[1-9]1AY/, "a bzip2 file. Unpack it with bunzip2"],
  [/^7z\xbc\xaf/, "a 7-Zip archive. Unpack it"],
  [/^\x89HDF/, "an HDF5 file. Save its arrays as JSON or .npz"],
  [/^HDF5-based Julia/, "a JLD2 file. Save its arrays as JSON or .npz"],
  [/^PAR1\x15/, "a Parquet file. Save the table as CSV"],
  [
    /^(X\n\0\0\0|RDX[23]\n)/,
    "an R data file. Save its arrays as JSON, with jsonlite and digits = NA",
  ],
];
/* eslint-enable no-control-regex */

function asBytes(source: unknown): Uint8Array {
  if (ArrayBuffer.isView(source))
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new InputError(`expected a file's text or bytes, found ${quote(source)}.`);
}

function classify(source: Source, encoding?: string): Contents {
  if (typeof source === "string") return { kind: "text", text: plainText(source), notes: [] };
  const packed = asBytes(source);
  const unzipped = startsWith(packed, "\x1f\x8b") ? gunzip(packed) : packed;
  const bytes = isTar(unzipped) ? untar(unzipped) : unzipped;
  if (startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "PK\x05\x06"))
    return { kind: "npz", bytes };
  if (startsWith(bytes, NPY_MAGIC)) return { kind: "npy", bytes };
  if (bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5) return { kind: "pickle", bytes };
  const head = String.fromCharCode(...bytes.subarray(0, 32));
  const foreign = FOREIGN.find(([magic]) => magic.test(head));
  if (foreign) throw new InputError(`this is ${foreign[1]}.`);
  if (encoding === undefined && isBinary(bytes)) {
    throw new InputError(
      "this is a binary file, of a kind that is not read. Save it as JSON, CSV or .npz.",
    );
  }
  return { kind: "text", ...decode(bytes, encoding) };
}

/** Unpacks a file and tells its kind. A pickle is refused, unless the caller `readsPickles`. */
export function contentsOf(
  source: Source,
  { encoding }: SourceOptions,
  readsPickles: boolean = false,
): Contents {
  const contents = classify(source, encoding);
  if (contents.kind === "pickle" && !readsPickles) {
    throw new InputError(
      "this is a Python pickle, which is read only as a claim. Save a model with numpy.savez, or as JSON.",
    );
  }
  if (contents.kind !== "text" || /\S/.test(contents.text)) return contents;
  throw new InputError("the file is empty. Check that whatever wrote it has finished.");
}

/** Whether the text starts as a JSON object or list does. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*(["'}\d]|$)|\[\s*([-[\]{"\d]|NaN|Infinity|null|$))/.test(text);
}

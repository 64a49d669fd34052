/** The first look at a file: unpacking it, and telling text from NumPy's binary formats. */
import type { Note } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { gunzip } from "./bytes/archive.js";
import { decode, plainText, startsWith } from "./bytes/decode.js";
import { NPY_MAGIC } from "./bytes/numpy.js";

/** The contents of a file. */
export type Source = string | Uint8Array | ArrayBuffer;

export interface SourceOptions {
  /** The file's name. It appears in messages, and its ending is a hint of the format. */
  readonly name?: string;
  /** Such as "windows-1251". UTF-8, UTF-16 and windows-1252 are told from the bytes. */
  readonly encoding?: string;
}

export type Contents =
  | { readonly kind: "npz" | "npy"; readonly bytes: Uint8Array }
  | { readonly kind: "text"; readonly text: string; readonly notes: readonly Note[] };

const FOREIGN: readonly (readonly [magic: string, complaint: string])[] = [
  ...["\x02", "\x03", "\x04", "\x05"].map(
    (protocol) =>
      [`\x80${protocol}`, "a Python pickle, which is never loaded. Use numpy.savez"] as const,
  ),
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["MATLAB ", "a MATLAB file. Save its arrays as JSON, with jsonencode"],
  ["\x1f\x8b", "gzipped twice. Unpack it once"],
];

function asBytes(source: unknown): Uint8Array {
  if (ArrayBuffer.isView(source))
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new InputError(`expected a file's text or bytes, found ${quote(source)}.`);
}

function classify(source: Source, encoding?: string): Contents {
  if (typeof source === "string") return { kind: "text", text: plainText(source), notes: [] };
  const packed = asBytes(source);
  const bytes = startsWith(packed, "\x1f\x8b") ? gunzip(packed) : packed;
  if (startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "PK\x05\x06"))
    return { kind: "npz", bytes };
  if (startsWith(bytes, NPY_MAGIC)) return { kind: "npy", bytes };
  const foreign = FOREIGN.find(([magic]) => startsWith(bytes, magic));
  if (foreign) throw new InputError(`this is ${foreign[1]}.`);
  return { kind: "text", ...decode(bytes, encoding) };
}

export function contentsOf(source: Source, { encoding }: SourceOptions): Contents {
  const contents = classify(source, encoding);
  if (contents.kind !== "text" || /\S/.test(contents.text)) return contents;
  throw new InputError("the file is empty. Check that whatever wrote it has finished.");
}

export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*(["'}\d]|$)|\[\s*([-[\]{"\d]|NaN|Infinity|null|$))/.test(text);
}

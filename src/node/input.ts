/** Reading the bytes of a file, or of standard input. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync, type Gunzip } from "node:zlib";
import { inFile } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { onFile, whenReady } from "./system.js";

const PIECE_BYTES = 1 << 20;

/** Up to this size a file is unpacked by Node. A larger one is first measured against the limits. */
const QUICKLY_UNPACKED_BYTES = 1 << 27;

/** A file as messages name it. */
export function nameOf(path: string | URL): string {
  return path === "-" ? "standard input" : path instanceof URL ? fileURLToPath(path) : String(path);
}

/** A pipe has no size, so it is read piece by piece up to the limit. */
function readAll(descriptor: number): Uint8Array {
  const stated = fstatSync(descriptor).size;
  requireWithinLimit("bytes when unpacked", stated);
  let bytes = new Uint8Array(stated + PIECE_BYTES);
  for (let size = 0; ;) {
    const count = whenReady(() => readSync(descriptor, bytes, size, bytes.length - size, null));
    if (count === 0) return bytes.subarray(0, size);
    requireWithinLimit("bytes when unpacked", (size += count));
    if (size < bytes.length) continue;
    const grown = new Uint8Array(2 * size);
    grown.set(bytes);
    bytes = grown;
  }
}

/** The whole of a file. The path "-" is standard input. */
export function readBytes(path: string | URL): Uint8Array {
  const name = nameOf(path);
  return onFile(name, () => {
    const descriptor = path === "-" ? 0 : openSync(path, "r");
    try {
      return inFile(name, () => readAll(descriptor));
    } finally {
      if (path !== "-") closeSync(descriptor);
    }
  });
}

/**
 * The same, unpacked if it is soundly gzipped, since Node does that faster than the readers can.
 * Anything else is left as it is, for the readers to unpack or to say what is wrong with it.
 */
export function readUnpacked(path: string | URL): Uint8Array {
  const bytes = readBytes(path);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    const options = { info: true, chunkSize: PIECE_BYTES, maxOutputLength: QUICKLY_UNPACKED_BYTES };
    const { buffer, engine } = gunzipSync(bytes, options) as unknown as {
      buffer: Buffer;
      engine: Gunzip;
    };
    // Node stops without complaint at bytes that begin no further member.
    return engine.bytesWritten === bytes.length ? buffer : bytes;
  } catch {
    return bytes;
  }
}

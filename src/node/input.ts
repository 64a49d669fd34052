import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inFile } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { onFile, whenReady } from "./system.js";

const PIECE_BYTES = 1 << 20;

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

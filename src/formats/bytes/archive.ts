/** gzip and zip. fflate unpacks them, and leaves sizes and checksums to its caller. */
import CRC32 from "crc-32";
import { Gunzip, unzipSync } from "fflate";
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";

const FEED_BYTES = 1 << 15;
/** Output past this size is measured before any of it is kept. */
const UNMEASURED_BYTES = 1 << 27;

function damaged(kind: string): InputError {
  return new InputError(`the ${kind} file is damaged or cut short. Save or copy it again.`);
}

function unpacking<T>(kind: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(kind);
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Hands over each piece with its offset, and returns the total size. */
function inflateMembers(
  bytes: Uint8Array,
  take: (piece: Uint8Array, offset: number) => void,
): number {
  let [size, checksum] = [0, 0];
  const endMember = (end: number): void => {
    if (viewOf(bytes).getInt32(end - 8, true) !== checksum) throw damaged("gzip");
    checksum = 0;
  };
  const stream = new Gunzip((piece) => {
    requireWithinLimit("bytes when unpacked", size + piece.length);
    take(piece, size);
    size += piece.length;
    checksum = CRC32.buf(piece, checksum);
  });
  stream.onmember = endMember;
  for (let at = 0; at < bytes.length; at += FEED_BYTES) {
    stream.push(bytes.subarray(at, at + FEED_BYTES), at + FEED_BYTES >= bytes.length);
  }
  endMember(bytes.length);
  return size;
}

export function gunzip(bytes: Uint8Array): Uint8Array {
  return unpacking("gzip", () => {
    const pieces: [Uint8Array, number][] = [];
    const size = inflateMembers(bytes, (piece, offset) => {
      if (offset < UNMEASURED_BYTES) pieces.push([piece, offset]);
    });
    const whole = new Uint8Array(size);
    if (size <= UNMEASURED_BYTES) pieces.forEach(([piece, offset]) => whole.set(piece, offset));
    else inflateMembers(bytes, (piece, offset) => whole.set(piece, offset));
    return whole;
  });
}

/** The checksums in the directory at the end of a zip file, which lists `count` members. */
function listedChecksums(bytes: Uint8Array, count: number): Set<number> {
  const view = viewOf(bytes);
  const checksums = new Set<number>();
  for (let at = bytes.length - 46, found = 0; at >= 0 && found < count; at--) {
    if (view.getUint32(at, true) !== 0x02014b50) continue;
    checksums.add(view.getInt32(at + 16, true));
    found++;
  }
  return checksums;
}

export function unzip(bytes: Uint8Array): Map<string, Uint8Array> {
  return unpacking("zip", () => {
    let [total, count] = [0, 0];
    unzipSync(bytes, {
      filter({ size, originalSize }) {
        count++;
        requireWithinLimit("bytes when unpacked", (total += Math.max(size, originalSize)));
        return false;
      },
    });
    const members = new Map(Object.entries(unzipSync(bytes)));
    const checksums = listedChecksums(bytes, count);
    const sound = [...members.values()].every((member) => checksums.has(CRC32.buf(member)));
    if (!sound || members.size !== count) throw damaged("zip");
    return members;
  });
}

/** gzip, tar and zip. The libraries unpack them, and leave sizes and checksums to their caller. */
import CRC32 from "crc-32";
import { Gunzip, unzipSync } from "fflate";
import { parseTar } from "nanotar";
import { range } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { counted, quoteSome } from "../../common/text.js";
import { startsWith } from "./decode.js";

const FEED_BYTES = 1 << 15;
/** Output past this size is measured before any of it is kept. */
const UNMEASURED_BYTES = 1 << 27;

class Damaged extends InputError {}

function damaged(kind: string): InputError {
  return new Damaged(`the ${kind} file is damaged or cut short. Save or copy it again.`);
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
  let size = 0;
  let checksum = 0;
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

/** Some writers fill the last block with zeros. The size, which ends a member, may end in zeros too. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  const last = bytes.findLastIndex((byte) => byte !== 0);
  const ends = range(4).map((zeros) => last + 1 + zeros);
  for (const end of ends.filter((at) => at <= bytes.length).reverse()) {
    try {
      return gunzipExactly(bytes.subarray(0, end));
    } catch (error) {
      if (!(error instanceof Damaged)) throw error;
    }
  }
  // An empty member ends in eight zeros.
  return gunzipExactly(bytes);
}

function gunzipExactly(bytes: Uint8Array): Uint8Array {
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

/** For each member's name, the way to unpack it. */
export function unzip(bytes: Uint8Array): Map<string, () => Uint8Array> {
  return unpacking("zip", () => {
    const names: string[] = [];
    let total = 0;
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        names.push(name);
        requireWithinLimit("bytes when unpacked", (total += Math.max(size, originalSize)));
        return false;
      },
    });
    if (new Set(names).size !== names.length) throw damaged("zip");
    const checksums = listedChecksums(bytes, names.length);
    const unpack = (name: string): Uint8Array => {
      const member = unzipSync(bytes, { filter: (file) => file.name === name })[name];
      if (!checksums.has(CRC32.buf(member))) throw damaged("zip");
      return member;
    };
    return new Map(names.map((name) => [name, () => unpacking("zip", () => unpack(name))]));
  });
}

/** Whether the bytes begin with the header of a tar archive. */
export function isTar(bytes: Uint8Array): boolean {
  return startsWith(bytes.subarray(257), "ustar") && bytes.subarray(0, 257).includes(0);
}

const BLOCK = 512;

/** A header holds the sum of its own bytes, with the place of that sum taken as spaces. */
function isSoundHeader(header: Uint8Array): boolean {
  const stated = parseInt(String.fromCharCode(...header.subarray(148, 156)), 8);
  return stated === header.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
}

/** The one file in a tar archive, which is how Storm packs a DRN file. */
export function untar(bytes: Uint8Array): Uint8Array {
  // nanotar reads the whole buffer behind a view, and follows a negative size backwards.
  const whole = bytes.byteOffset === 0 && bytes.length === bytes.buffer.byteLength;
  const filter = ({ size }: { size: number }): boolean => {
    if (!(size >= 0)) throw damaged("tar");
    return true;
  };
  const members = unpacking("tar", () =>
    parseTar(whole ? bytes : new Uint8Array(bytes), { filter }),
  );
  // macOS adds a "._" file of attributes beside each file.
  const files = members.filter(({ type, name }) => type === "file" && !/(^|\/)\._/.test(name));
  if (files.length !== 1) {
    throw new InputError(
      `the tar archive holds ${counted(files.length, "file")}: [${quoteSome(files.map(({ name }) => name))}]. ` +
        "Unpack it, and name the one to read.",
    );
  }
  const data = files[0].data ?? new Uint8Array(0);
  const header = bytes.subarray(data.byteOffset - BLOCK, data.byteOffset);
  if (data.length > 0 && !isSoundHeader(header)) throw damaged("tar");
  return data;
}

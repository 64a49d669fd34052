/** Between BigInts and their digits in base 2^digitBits, for digitBits a multiple of 4. */
import { abs } from "../../exact/integer.js";

/** The digits of x, lowest first, each with the sign of x. */
export function splitDigits(x: bigint, digitBits: number): number[] {
  if (x === 0n) return [];
  const hex = abs(x).toString(16);
  const sign = x < 0n ? -1 : 1;
  const digits: number[] = [];
  for (let end = hex.length; end > 0; end -= digitBits / 4) {
    let digit = 0;
    for (let at = Math.max(0, end - digitBits / 4); at < end; at++) {
      const code = hex.charCodeAt(at);
      digit = 16 * digit + (code < 97 ? code - 48 : code - 87);
    }
    digits.push(sign * digit);
  }
  return digits;
}

/** The two hexadecimal characters of each byte, as they lie in memory. */
const PAIRS = Uint16Array.from({ length: 256 }, (_, byte) => {
  const pair = byte.toString(16).padStart(2, "0");
  return pair.charCodeAt(0) | (pair.charCodeAt(1) << 8);
});
/** A digit is written as 12 characters, and the next covers those that it does not need. */
const WRITTEN = 12;
const decoder = new TextDecoder();
let scratch = new Uint8Array(0);
let view = new DataView(scratch.buffer);

/**
 * The number whose digits, highest first, are steps[0][index] … steps[count − 1][index]. They may
 * be negative or exceed the base. Hexadecimal text is the only linear-time way into a BigInt.
 */
export function joinDigits(
  steps: readonly Float64Array[],
  index: number,
  count: number,
  digitBits: number,
): bigint {
  const base = 2 ** digitBits;
  const width = digitBits / 4;
  const length = WRITTEN + count * width;
  if (scratch.length < length) view = new DataView((scratch = new Uint8Array(2 * length)).buffer);
  const text = view;
  let carry = 0;
  for (let step = count - 1, at = length; step >= 0; step--, at -= width) {
    const total = steps[step][index] + carry;
    carry = Math.floor(total / base);
    const digit = total - carry * base;
    const high = Math.floor(digit / 0x100000000);
    const low = (digit - high * 0x100000000) | 0;
    text.setInt32(at - 4, PAIRS[(low >>> 8) & 255] | (PAIRS[low & 255] << 16), true);
    text.setInt32(at - 8, PAIRS[low >>> 24] | (PAIRS[(low >>> 16) & 255] << 16), true);
    text.setInt32(at - 12, PAIRS[high >>> 8] | (PAIRS[high & 255] << 16), true);
  }
  text.setUint16(WRITTEN - 2, 0x7830, true);
  const body = BigInt(decoder.decode(scratch.subarray(WRITTEN - 2, length)));
  return carry === 0 ? body : body + (BigInt(carry) << BigInt(count * digitBits));
}

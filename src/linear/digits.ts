/** Between BigInts and their digits in base 2^digitBits, for digitBits a multiple of 4. */
import { abs } from "../exact/integer.js";

/** The digits of x, lowest first, each with the sign of x. */
export function splitDigits(x: bigint, digitBits: number): number[] {
  if (x === 0n) return [];
  const hex = abs(x).toString(16);
  const sign = x < 0n ? -1 : 1;
  const digits: number[] = [];
  for (let end = hex.length; end > 0; end -= digitBits / 4) {
    digits.push(sign * parseInt(hex.slice(Math.max(0, end - digitBits / 4), end), 16));
  }
  return digits;
}

const HEX = Uint8Array.from("0123456789abcdef", (character) => character.charCodeAt(0));
const decoder = new TextDecoder();
let scratch = new Uint8Array(0);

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
  const length = 2 + count * width;
  if (scratch.length < length) scratch = new TextEncoder().encode("0x".padEnd(2 * length));
  const text = scratch;
  let at = length;
  let carry = 0;
  for (let step = count - 1; step >= 0; step--) {
    const total = steps[step][index] + carry;
    carry = Math.floor(total / base);
    const digit = total - carry * base;
    let high = (digit / 0x1000000) | 0;
    let low = digit & 0xffffff;
    for (let k = 0; k < width; k++) {
      text[--at] = HEX[low & 15];
      low = (low >> 4) | ((high & 15) << 20);
      high >>= 4;
    }
  }
  const body = BigInt(decoder.decode(text.subarray(0, length)));
  return carry === 0 ? body : body + (BigInt(carry) << BigInt(count * digitBits));
}

import { InputError, TooLargeToSolve } from "./errors.js";

/** The most that an input may hold. docs/formats.md lists these for users. */
export const LIMITS = {
  "digits in a number": 1_000_000,
  "as an exponent": 100_000,
  "levels of nesting": 64,
  states: 10_000_000,
  actions: 10_000_000,
  observations: 10_000_000,
  "state-action pairs": 50_000_000,
  transitions: 100_000_000,
  stages: 100_000_000,
  "terms in a polynomial": 1_000,
  // V8 holds no string longer than 2^29 characters.
  "bytes of text": 500_000_000,
  "bytes when unpacked": 1_000_000_000,
} as const;

/** Refuses a size past its limit. Call it before allocating. */
export function requireWithinLimit(what: keyof typeof LIMITS, size: number): void {
  if (size <= LIMITS[what]) return;
  const [found, limit] = [size, LIMITS[what]].map((count) => count.toLocaleString("en-US"));
  throw new InputError(
    `found ${found} ${what}, and the limit is ${limit}. Correct the input, or make it smaller.`,
  );
}

/** Exact values of 1 GB in all, with their working copies, are what Node's default heap holds. */
const MAX_SOLUTION_BITS = 8e9;

/** Stops an exact solve whose values would exhaust memory. */
export function requireRoomForBits(bits: number): void {
  if (bits <= MAX_SOLUTION_BITS) return;
  throw new TooLargeToSolve("the exact values are likely to take over 1 GB.");
}

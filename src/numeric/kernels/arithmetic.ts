/**
 * Elimination runs in floats, or exactly modulo a prime on residues of either sign. Both keep their
 * numbers in doubles and use plain + and ×, so they share every inner loop.
 */
import type { Float } from "./machine.js";

/** In place of a prime: the numbers are floats. */
export const FLOATS: Float = 0;

/** Brings a sum of products back into range, before it is multiplied again. */
export function reduce(x: Float, prime: Float): Float {
  return prime === FLOATS ? x : x - prime * Math.round(x / prime);
}

/** 1/x for a reduced x, or NaN if there is none. */
export function invert(x: Float, prime: Float): Float {
  if (prime === FLOATS) return x > 0 ? 1 / x : NaN;
  let a = prime;
  let b = x < 0 ? x + prime : x;
  let s: Float = 0;
  let t: Float = 1;
  while (b !== 0) {
    const quotient = Math.floor(a / b);
    const nextB = a - quotient * b;
    const nextT = s - quotient * t;
    a = b;
    s = t;
    b = nextB;
    t = nextT;
  }
  return a === 1 ? s : NaN;
}

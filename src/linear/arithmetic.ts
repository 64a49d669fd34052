/**
 * The two number systems that elimination runs in. Both keep their numbers in doubles and use
 * plain + and ×, so they share every inner loop.
 */
export interface Arithmetic {
  /** Brings a sum of products back into range, before it is multiplied again. */
  reduce(x: number): number;
  /** 1/x for a reduced x, or NaN if there is none. */
  invert(x: number): number;
}

export const FLOATS: Arithmetic = {
  reduce: (x) => x,
  invert: (x) => (x > 0 ? 1 / x : NaN),
};

/** Exact arithmetic modulo a prime from `primesFor`, on residues of either sign. */
export function modulo(prime: number): Arithmetic {
  return {
    reduce: (x) => x - prime * Math.round(x / prime),
    invert(x) {
      let [a, b, s, t] = [prime, (x + prime) % prime, 0, 1];
      while (b !== 0) [a, b, s, t] = [b, a % b, t, s - Math.floor(a / b) * t];
      return a === 1 ? s : NaN;
    },
  };
}

/**
 * Primes for a matrix of `size` rows, largest first. A residue is at most (p + 1)/2 in size and
 * no sum has more than size + 1 products of two, so p² · (size + 2) ≤ 2^54 keeps each sum exact.
 */
export function* primesFor(size: number): Generator<number> {
  for (let candidate = Math.floor(Math.sqrt(2 ** 54 / (size + 2))); candidate > 2; candidate--) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) yield candidate;
  }
}

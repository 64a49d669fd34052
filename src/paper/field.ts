/** The numbers that the paper computes with. It asks nothing of them but an ordered field. */
import Fraction from "fraction.js";

/** Exact arithmetic and order on numbers of the type N. */
export interface Field<N> {
  readonly zero: N;
  readonly one: N;
  add(x: N, y: N): N;
  subtract(x: N, y: N): N;
  multiply(x: N, y: N): N;
  divide(x: N, y: N): N;
  /** Negative, zero or positive as x is below, equal to or above y. */
  compare(x: N, y: N): number;
}

/** The rational numbers, as fraction.js computes them. */
export const FRACTIONS: Field<Fraction> = {
  zero: new Fraction(0n),
  one: new Fraction(1n),
  add: (x, y) => x.add(y),
  subtract: (x, y) => x.sub(y),
  multiply: (x, y) => x.mul(y),
  divide: (x, y) => x.div(y),
  compare: (x, y) => x.compare(y),
};

/** 1ᵀx. */
export function sumOf<N>({ add, zero }: Field<N>, x: readonly N[]): N {
  return x.reduce((total, entry) => add(total, entry), zero);
}

/** xᵀy. */
export function dot<N>({ add, multiply, zero }: Field<N>, x: readonly N[], y: readonly N[]): N {
  return x.reduce((total, entry, i) => add(total, multiply(entry, y[i])), zero);
}

/** The least entry of a list that is not empty. */
export function least<N>({ compare }: Field<N>, x: readonly N[]): N {
  return x.reduce((low, entry) => (compare(entry, low) < 0 ? entry : low));
}

/** Whether two vectors are equal. */
export function equal<N>({ compare }: Field<N>, x: readonly N[], y: readonly N[]): boolean {
  return x.length === y.length && x.every((entry, i) => compare(entry, y[i]) === 0);
}

/** e_k, the vector that is 1 at k and 0 elsewhere. */
export function unitVector<N>({ zero, one }: Field<N>, length: number, k: number): N[] {
  return new Array<N>(length).fill(zero).with(k, one);
}

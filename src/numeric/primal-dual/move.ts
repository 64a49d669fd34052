/**
 * Adding a multiple of one long vector to another, when the sum is known to satisfy the equations of
 * H. Done directly, each entry costs two products and a division of long numbers. Here only a few
 * entries are found that way. The equations of H, whose coefficients are short, give all the others.
 */
import { gcd } from "../../exact/euclid.js";
import { bitLength, sum } from "../../exact/integer.js";
import { reducedQuotient, times, type Ratio } from "../../exact/ratio.js";
import { addToNumerators, type Vector } from "../../exact/vector.js";
import type { Basis } from "../../paper/3.0-program.js";
import type { Matrix } from "../linear/matrix.js";
import { substitute, substitutionOrder, type Turn } from "../linear/substitution.js";

/** With a denominator of fewer bits than this, adding entry by entry is as quick. */
export const SUBSTITUTION_BITS = 256;

/** Each H is used twice, to move v̂ and then to move v, so the order of its equations is kept. */
const orders = new WeakMap<Basis, Turn[]>();

/** The sum's denominator is reduced in full whenever its length passes a multiple of this. */
const SPARE_BITS = 64;

/**
 * A factor that cancels from num / (oldDen · newDen). As in fraction-free elimination, nearly all of
 * oldDen does, so Euclid's algorithm finds that part in a few steps. What cancels from newDen is slow
 * to find and usually small, so it is looked for only now and then.
 */
function cancellingFactor(num: bigint, oldDen: bigint, newDen: bigint): bigint {
  const old = gcd(oldDen, num);
  const [before, after] = [oldDen, (oldDen / old) * newDen].map((den) =>
    Math.floor(bitLength(den) / SPARE_BITS),
  );
  return after === before ? old : old * gcd(newDen, num / old);
}

/**
 * The vector `addToNumerators(base, multiplier, along)`. The rows are those of B, and the row of
 * each pair of H, applied to that vector, must give `rightSide(pair)`.
 */
export function moveWithin(
  rows: Matrix,
  H: Basis,
  rightSide: (pair: number) => Ratio,
  base: Vector,
  multiplier: Ratio,
  along: Vector,
): Vector {
  if (multiplier.num === 0n || bitLength(base.den) < SUBSTITUTION_BITS)
    return addToNumerators(base, multiplier, along);
  const turns = orders.get(H) ?? substitutionOrder(rows, (state) => H[state] === null);
  orders.set(H, turns);

  // Guess the sum's denominator. A factor that cancels from every entry also cancels from the total
  // of a few, and little else does. If the guess is too small, `substitute` enlarges it.
  const direct = turns.flatMap(({ unknown, row }) => (row === undefined ? unknown : []));
  const [a, b] = [base, along].map(({ nums }) => sum(direct.slice(-8).map((i) => nums[i])));
  const total = a * multiplier.den + b * multiplier.num;
  const factor = cancellingFactor(total, base.den, multiplier.den);
  const firstDen = (base.den * multiplier.den) / factor;

  // The states outside G all have the same entry, so the last result is remembered.
  let last: { own: bigint; other: bigint; den: bigint; entry: Ratio } | undefined;
  const free = (unknown: number, den: bigint): Ratio => {
    const own = base.nums[unknown];
    const other = along.nums[unknown];
    if (last?.den !== den || last.own !== own || last.other !== other) {
      const num = own * multiplier.den + other * multiplier.num;
      const scaled = den === firstDen ? num : num * (den / firstDen);
      last = { own, other, den, entry: reducedQuotient(scaled, factor) };
    }
    return last.entry;
  };
  const target = (state: number, den: bigint): Ratio => times(rightSide(H[state] as number), den);
  return substitute(rows, turns, { target, free, firstDen }) as Vector;
}

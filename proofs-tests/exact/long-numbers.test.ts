// The shortcuts for long numbers, against the plain operations, on both sides of each threshold.
import fc from "fast-check";
import { expect, test } from "vitest";
import { LEAST_DROPPED_BITS, shortQuotient } from "../../src/exact/integer.js";
import { searchFloat32Digits, widenFloat32 } from "../../src/exact/float.js";
import { fraction, fractions } from "../../src/exact/fraction.js";
import { BATCH_REDUCTION_BITS } from "../../src/exact/reduce.js";
import { aligned, CLUSTER_BITS, clustersOf } from "../../src/exact/vector.js";
import { texts } from "../support/reference.js";

const ofBits = (bits) => fc.bigInt(1n << BigInt(bits - 1), (1n << BigInt(bits)) - 1n);
const lengths = (...bits) => fc.constantFrom(...bits).chain(ofBits);

test("values keep their worth in clusters, and a short one is not raised to a long denominator", () => {
  const dens = fc.array(lengths(3, 40, 700, CLUSTER_BITS - 1, CLUSTER_BITS + 1, 3 * CLUSTER_BITS), {
    minLength: 3,
    maxLength: 3,
  });
  fc.assert(
    fc.property(
      dens,
      fc.array(fc.tuple(fc.bigInt(), fc.nat(2), fc.bigInt(1n, 30n)), {
        minLength: 1,
        maxLength: 8,
      }),
      (pool, picks) => {
        const values = picks.map(([num, k, factor]) => ({
          num: num * factor,
          den: pool[k] * factor,
        }));
        const plain = texts(values.map(fraction));
        expect(texts(aligned(values).map(fraction))).toEqual(plain);
        expect(texts(fractions(values))).toEqual(plain);
        for (const { members, den } of clustersOf(values))
          for (const i of members)
            expect(den / values[i].den < 1n << BigInt(CLUSTER_BITS + 1)).toBe(true);
      },
    ),
    { numRuns: 40 },
  );
});

test("the quick widening of a float32 equals the search through its digits", () => {
  const short = fc
    .tuple(fc.integer(), fc.nat(14))
    .map(([digits, places]) => Math.fround(digits / 10 ** places));
  const floats = fc.oneof(
    fc.float({ noNaN: true, noDefaultInfinity: true }),
    short,
    fc.integer({ min: -45, max: 25 }).map((k) => 2 ** k),
  );
  fc.assert(
    fc.property(floats, (x) => x === 0 || widenFloat32(x) === searchFloat32Digits(x)),
    { numRuns: 5000 },
  );
});

test.each([LEAST_DROPPED_BITS, 3 * LEAST_DROPPED_BITS])(
  "a short quotient of numbers of over %i bits is that of a whole division, even beside a whole number",
  (bits) => {
    const long = fc.bigInt(1n << BigInt(bits), 1n << BigInt(bits + 200));
    const nudge = fc.oneof(fc.bigInt(-1n, 1n), fc.bigInt(0n, 1n << BigInt(bits)));
    fc.assert(
      fc.property(
        long,
        fc.bigInt(1n, 1n << 50n),
        fc.bigInt(1n, 999n),
        nudge,
        (unit, whole, factor, by) => {
          const num = unit * whole + by;
          const den = unit * factor;
          expect(shortQuotient(num, factor, den, 52)).toEqual({
            whole: (num * factor) / den,
            isExact: (num * factor) % den === 0n,
          });
        },
      ),
    );
  },
);

test.each([BATCH_REDUCTION_BITS - 40, BATCH_REDUCTION_BITS + 40])(
  "fractions are reduced together as one by one, where 2^%i can cancel",
  (twos) => {
    const den = (1009n ** 40n * 7n) << BigInt(twos);
    const values = [1n, 14n, -1009n, 3n << BigInt(twos), 1n << 999n].map((num) => ({ num, den }));
    const small = values.filter(({ num }) => num !== -1009n);
    for (const each of [values, small])
      expect(texts(fractions(each))).toEqual(texts(each.map(fraction)));
  },
);

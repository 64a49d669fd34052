import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { gcd, guessDenominator } from "../../src/exact/euclid.js";
import { fractions } from "../../src/exact/fraction.js";
import { bitLength } from "../../src/exact/integer.js";
import { BATCH_REDUCTION_BITS } from "../../src/exact/reduce.js";
import { aligned, simplified } from "../../src/exact/vector.js";

const plainGcd = (a, b) => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};
const ofBits = (bits) => fc.noBias(fc.bigInt(2n ** BigInt(bits - 1), 2n ** BigInt(bits)));

test.each([8, 53, 127, 129, 600, 2040, 2060, 9000])("gcd equals Euclid's at %i bits", (bits) => {
  const triples = fc.tuple(
    ofBits(bits),
    fc.bigInt(-(2n ** BigInt(bits)), 2n ** BigInt(bits)),
    fc.oneof(ofBits(2), ofBits(bits)),
  );
  fc.assert(
    fc.property(triples, ([a, b, c]) => gcd(a * c, b * c) === plainGcd(a * c, b * c)),
    { numRuns: 15 },
  );
});

test("bitLength counts binary digits", () => {
  fc.assert(
    fc.property(fc.nat(5000), fc.bigInt(-1n, 1n), (bits, nudge) => {
      const x = 2n ** BigInt(bits) + nudge;
      return bitLength(-x) === (x === 0n ? 0 : x.toString(2).length);
    }),
    {
      examples: [32, 53, 54, 1023, 1024, 1025].flatMap((bits) => [
        [bits, -1n],
        [bits, 0n],
      ]),
    },
  );
});

test.each([20, 300, 3000])("a denominator of %i bits is found from twice as many", (bits) => {
  const modulus = 2n ** BigInt(2 * bits + 64);
  fc.assert(
    fc.property(
      ofBits(bits),
      ofBits(bits),
      (p, q) => guessDenominator((p * modulus) / q, modulus) === q / plainGcd(p, q),
    ),
    { numRuns: 20 },
  );
});

test.each([
  [16, 3n],
  [BATCH_REDUCTION_BITS - 60, 3n],
  [BATCH_REDUCTION_BITS + 8, 3n],
  [900, 3n],
  [900, BigInt(BATCH_REDUCTION_BITS)],
])("reducing many fractions of %i bits and %i twos at once equals reducing each", (bits, twos) => {
  const factor = fc.constantFrom(
    1n,
    0n,
    -1n,
    2n ** 30n,
    2n ** 300n,
    47n,
    47n ** 3n,
    1000003n,
    6n * 1000003n,
  );
  fc.assert(
    fc.property(
      ofBits(bits),
      fc.array(fc.tuple(ofBits(bits), factor, fc.bigInt(1n, 3n)), { minLength: 1 }),
      (base, items) => {
        const values = items.map(([num, f, own]) => ({
          num: num * f,
          den: (base * 47n ** 2n * 1000003n * own) << twos,
        }));
        const expected = values.map(({ num, den }) => new Fraction(num, den));
        expect(fractions(values)).toEqual(expected);
        expect(fractions(aligned(values))).toEqual(expected);
      },
    ),
    { numRuns: 25 },
  );
});

test("a vector is put over its least denominator", () => {
  fc.assert(
    fc.property(
      fc.array(fc.bigInt(-30n, 30n)),
      fc.bigInt(1n, 60n),
      fc.bigInt(1n, 10n ** 30n),
      (nums, den, extra) => {
        const common = nums.reduce(plainGcd, den);
        expect(simplified({ nums: nums.map((x) => x * extra), den: den * extra })).toEqual({
          nums: nums.map((x) => x / common),
          den: den / common,
        });
      },
    ),
    { numRuns: 500 },
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { integerPrinter, PLAIN_DIGITS } from "../../src/exact/integer-text.js";

const print = integerPrinter();

test("numbers beside a power of ten or of two print as toString prints them", () => {
  const edges = [];
  for (let k = 0n; k < 5 * PLAIN_DIGITS; k++) edges.push(10n ** k, 2n ** (3n * k + (k % 3n)));
  const numbers = edges.flatMap((x) => [x - 1n, x, x + 1n, -x]);
  expect(numbers.filter((x) => print(x) !== x.toString())).toEqual([]);
});

test("long numbers with runs of zeros and nines print as they were read", () => {
  const run = fc.oneof(
    fc.tuple(fc.constantFrom("0", "9"), fc.nat(700)).map(([digit, count]) => digit.repeat(count)),
    fc.bigInt(0n, 10n ** 700n).map(String),
  );
  fc.assert(
    fc.property(
      fc.constantFrom("1", "-7", "9"),
      fc.array(run, { maxLength: 40, size: "max" }),
      (first, runs) => {
        const text = first + runs.join("");
        expect(print(BigInt(text))).toBe(text);
      },
    ),
    { numRuns: 200 },
  );
});

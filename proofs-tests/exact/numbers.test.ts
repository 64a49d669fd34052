import Big from "big.js";
import { InputError, toDecimal, toFraction, toNumber } from "exact-mdp";
import fc from "fast-check";
import Fraction from "fraction.js";
import { describe, expect, test } from "vitest";
import { fromFloat, toFloat, widenFloat32 } from "../../src/exact/float.js";
import { readRatio } from "../../src/exact/read.js";

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

describe("a number is read as written", () => {
  test.each([
    [0.1, "1/10"],
    [1e-8, "1/100000000"],
    [0.99999999, "99999999/100000000"],
    [0.123456789, "123456789/1000000000"],
    [1e21, `1${"0".repeat(21)}`],
    [-0, "0"],
    ["1e-3", "1/1000"],
    ["+1", "1"],
    [" .5 ", "1/2"],
    ["5.", "5"],
    ["-2/6", "-1/3"],
    ["1/-3", "-1/3"],
    ["0.5/1.5", "1/3"],
    ["1E+2", "100"],
    [10n ** 30n, `1${"0".repeat(30)}`],
    [new Fraction(-2n, 6n), "-1/3"],
    [new Big("-1.25e-2"), "-1/80"],
    [`0.${"9".repeat(60)}`, `${"9".repeat(60)}/1${"0".repeat(60)}`],
  ])("%s", (input, expected) => {
    expect(toFraction(input)).toBeInstanceOf(Fraction);
    expect(toFraction(input).toFraction()).toBe(expected);
  });

  test.each([
    undefined,
    null,
    true,
    NaN,
    Infinity,
    "",
    "abc",
    "0x10",
    "1/0",
    "1/2/3",
    "1,5",
    "1e1000000000",
    [1],
    {},
  ])("%j is refused", (input) => expect(() => toFraction(input)).toThrow(InputError));

  test("a million digits is the limit", () => {
    expect(() => toFraction("1".repeat(1_000_001))).toThrow(/digits in a number/);
  });

  test("in double mode, a decimal is its double and a fraction is itself", () => {
    const read = (text) =>
      new Fraction(readRatio(text, "double").num, readRatio(text, "double").den).toFraction();
    expect(read("0.1")).toBe("3602879701896397/36028797018963968");
    expect(read("1/10")).toBe("1/10");
    expect(() => read("1e400")).toThrow(/too large/);
  });

  test("the program's own big.js settings change nothing", () => {
    Big.strict = true;
    Big.DP = 1;
    expect(toDecimal("1/3", 5)).toBe("0.33333");
    Big.strict = false;
  });
});

describe("doubles", () => {
  test("every double survives its decimal and its exact value", () => {
    fc.assert(
      fc.property(finite, (x) => toNumber(x) === x && toFloat(fromFloat(x)) === x),
      { numRuns: 2000 },
    );
  });

  test("toNumber rounds as the language's own parser does", () => {
    const decimals = fc.tuple(
      fc.bigInt(-(10n ** 40n), 10n ** 40n),
      fc.integer({ min: -370, max: 320 }),
    );
    fc.assert(
      fc.property(decimals, ([m, e]) => toNumber(`${m}e${e}`) === Number(`${m}e${e}`)),
      { numRuns: 2000 },
    );
  });

  test("ties go to even, and long fractions do not overflow", () => {
    expect(toNumber(2n ** 53n + 1n)).toBe(2 ** 53);
    expect(toNumber(2n ** 53n + 3n)).toBe(2 ** 53 + 4);
    expect(toNumber(`${10n ** 400n + 1n}/${4n * 10n ** 400n}`)).toBe(0.25);
  });

  test("a float32 is read as its shortest decimal", () => {
    expect([0.1, 0.96, 1e-7, 16777216].map((x) => widenFloat32(Math.fround(x)))).toEqual([
      0.1, 0.96, 1e-7, 16777216,
    ]);
    fc.assert(fc.property(fc.float({ noNaN: true }), (x) => Math.fround(widenFloat32(x)) === x));
  });
});

test("toDecimal rounds correctly at any magnitude", () => {
  expect(toDecimal("280/19")).toBe("14.736842105263157895");
  expect(toDecimal("-2/3", 3)).toBe("-0.667");
  expect(toDecimal("0.125", 2)).toBe("0.12");
  expect(toDecimal(`0.125${"0".repeat(50)}1`, 2)).toBe("0.13");
  expect(toDecimal("1e400/3", 3)).toBe("3.33e+399");
  expect(() => toDecimal(1, 0)).toThrow(InputError);
});

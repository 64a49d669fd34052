// The paths that long rows of doubles take, each against a plain one.
import { createMdp, solve, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fractionIfShort, fraction } from "../../src/exact/fraction.js";
import { PACK_SIZE, PackedList } from "../../src/exact/packed-list.js";
import { LONG_DENOMINATOR, weightedSum } from "../../src/exact/ratio.js";
import { readRatio } from "../../src/exact/read.js";
import { createMdp as createInside } from "../../src/formats/create-mdp.js";
import { FEW_FIELDS, LONG_ITEM, parseJsonPlainly, parseModelJson } from "../../src/formats/json.js";
import { isPlainNumeral } from "../../src/model/build/number-column.js";
import { modelOf } from "../../src/model/mdp.js";
import { LONG_ROW, policyEquations } from "../../src/numeric/policy-equations.js";
import { eliminate, texts } from "../support/reference.js";

const F2 = ({ num, den }) => F(`${num}/${den}`);

/** Every state has one of three rows, of which the last two differ only past a double's digits. */
function stock(size) {
  const row = (shift, nudge) =>
    Object.fromEntries(
      Array.from({ length: size }, (_, j) => {
        const share = F(1 + ((j + shift) % size)).div((size * (size + 1)) / 2);
        return [j, share.add(F(nudge).mul([1, -1][j] ?? 0)).toFraction()];
      }),
    );
  const rows = [row(0, 0), row(5, 0), row(5, "1e-25")];
  const choices = Array.from({ length: size }, (_, state) => ({
    state,
    action: 0,
    cost: `${(state * state) % 11}/${1 + (state % 4)}`,
    next: rows[state % 3],
  }));
  return { discount: "9/10", states: size, choices };
}

test.each([LONG_ROW - 1, LONG_ROW])(
  "states that share a row of %i are solved as any others",
  (size) => {
    const source = stock(size);
    const matrix = source.choices.map(({ next }, i) =>
      source.choices.map((_, j) => F(Number(i === j)).sub(F(next[j]).mul("9/10"))),
    );
    const plain = eliminate(
      matrix,
      source.choices.map(({ cost }) => F(cost)),
    );
    expect(texts(solve(createMdp(source), { method: "accelerated" }).values)).toEqual(texts(plain));

    const { table } = modelOf(createMdp(source));
    const equations = policyEquations(table, table.firstPair.slice(0, -1));
    const repeats = equations.filter(({ diagonal }) => diagonal === 1n).length;
    expect(repeats > size / 2).toBe(size >= LONG_ROW);
  },
);

test.each([LONG_DENOMINATOR - 1n, LONG_DENOMINATOR])(
  "a weighted sum is the plain one (%#)",
  (den) => {
    const weight = fc.oneof(fc.bigInt(0n, 2n ** 140n), fc.constantFrom(2n ** 64n - 1n, 2n ** 64n));
    const value = fc.record({ num: fc.bigInt(-den, den), den: fc.constantFrom(den, den, 3n) });
    fc.assert(
      fc.property(fc.array(fc.tuple(weight, value), { maxLength: 6 }), (terms) => {
        const values = terms.map(([, x]) => x).reverse();
        const places = terms.map((_, k) => terms.length - 1 - k);
        const sum = weightedSum(
          terms.map(([w]) => w),
          places,
          values,
        );
        const plain = terms.reduce((total, [w, x]) => total + w * x.num * ((3n * den) / x.den), 0n);
        expect(sum.num * 3n * den).toBe(plain * sum.den);
      }),
    );
  },
);

test("a fraction with a short least denominator is always found, and a long one is passed over", () => {
  fc.assert(
    fc.property(
      fc.bigInt(-(10n ** 40n), 10n ** 40n),
      fc.bigInt(1n, 10n ** 12n),
      fc.nat(3000),
      (num, den, power) => {
        const x = { num: num * 3n ** BigInt(power), den: den * 3n ** BigInt(power) };
        expect(fractionIfShort(x, 12)).toEqual(fraction(x));
      },
    ),
  );
  expect(fractionIfShort({ num: 2n ** 3000n, den: 3n ** 2000n }, 12)).toBeUndefined();
});

test("a packed list gives back what was pushed, in any order", () => {
  const items = Array.from({ length: 3 * PACK_SIZE + 5 }, (_, k) =>
    k === PACK_SIZE + 1 ? { k } : `${k}`,
  );
  const list = new PackedList();
  items.forEach((item, k) => expect(list.push(item)).toBe(k + 1));
  for (let k = 0; k < items.length; k++) {
    const position = (k * 61) % items.length;
    expect(list.at(position)).toBe(items[position]);
  }
});

test.each([
  ["-1.250e-3", "-1/800"],
  ["+.5E2", "50"],
  ["7.e1", "70"],
  ["0e-9999", "0"],
  ["3e400", `3${"0".repeat(400)}`],
])("%s is read exactly", (text, expected) => {
  expect(F2(readRatio(text)).toFraction()).toBe(expected);
});

test("a numeral is plain up to 30 digits before its point", () => {
  expect([30, 31].map((digits) => isPlainNumeral("1".repeat(digits)))).toEqual([true, false]);
});

test.each([FEW_FIELDS, FEW_FIELDS + 4])(
  "an object of %i numerals keeps its digits, and its keys once",
  (size) => {
    const entries = Array.from({ length: size }, (_, k) => [
      `k${k}`,
      k % 2 ? k : `0.1234567890123456789${k}`,
    ]);
    const text = (list) => `{${list.map(([key, x]) => `"${key}": ${x}`).join(",\n")}}`;
    expect(parseJsonPlainly(text(entries))).toEqual(Object.fromEntries(entries));
    const twice = text([...entries, ["k1", 5], ["last", 0]]);
    expect(() => parseJsonPlainly(twice)).toThrow(/"k1"/);
    expect(() => parseJsonPlainly(text([...entries, ["odd", "01"], ["last", 0]]))).toThrow(
      /expected/,
    );
  },
);

test.each([20, 60])("rows of %i that repeat in a long text are read as in a short one", (size) => {
  const row = (shift) =>
    Object.fromEntries(
      Array.from({ length: size }, (_, j) => [
        `s[${j}`,
        (1 + ((j + shift) % size)) / ((size * (size + 1)) / 2),
      ]),
    );
  const choices = Array.from({ length: size }, (_, i) => ({
    next: row(i % 3),
    state: `s[${i}`,
    action: 'a"}',
    cost: i === 17 ? 0 : i,
  }));
  expect(JSON.stringify(choices[0]).length >= LONG_ITEM).toBe(size === 60);
  const text = JSON.stringify({ discount: 0.9, terminal: ["s[17"], choices });
  const [quick, plain] = [0, Infinity].map((from) =>
    JSON.stringify(createInside(parseModelJson(text, from))),
  );
  expect(quick).toBe(plain);
});

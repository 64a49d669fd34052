import { garnet, slipperyGrid, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fractions } from "../../src/exact/fraction.js";
import { entries } from "../../src/exact/vector.js";
import { FLOATS } from "../../src/numeric/kernels/arithmetic.js";
import { components } from "../../src/common/components.js";
import { solveFractionFree } from "../../src/numeric/linear/fraction-free.js";
import { iterativeSolver } from "../../src/numeric/linear/iterative.js";
import { lift, SHORT_ANSWER_BITS, solves } from "../../src/numeric/linear/lifting.js";
import { factor } from "../../src/numeric/linear/lu.js";
import { toFloatMatrix, transpose } from "../../src/numeric/linear/matrix.js";
import { modularExpansion } from "../../src/numeric/linear/modular-expansion.js";
import { numericExpansion } from "../../src/numeric/linear/numeric-expansion.js";
import {
  FRACTION_FREE_SIZE,
  solveByComponents,
  solveSystem,
} from "../../src/numeric/linear/solve-system.js";
import { isolate, substitutionOrder } from "../../src/numeric/linear/substitution.js";
import { constraintOf } from "../../src/model/constraint.js";
import { modelOf } from "../../src/model/mdp.js";
import { model } from "../support/models.js";
import { eliminate, texts } from "../support/reference.js";

/** Rows with entries of `bits` bits, whose diagonal exceeds the rest by a share of 2^-gapBits. */
const systems = (size, bits, gapBits) =>
  fc
    .array(
      fc.tuple(
        fc.uniqueArray(fc.tuple(fc.nat(size - 1), fc.bigInt(1n, 2n ** BigInt(bits))), {
          maxLength: 4,
          selector: ([j]) => j,
        }),
        fc.bigInt(-(2n ** BigInt(2 * bits)), 2n ** BigInt(2 * bits)),
      ),
      { minLength: size, maxLength: size },
    )
    .map((rows) => ({
      rhs: rows.map(([, b]) => b),
      matrix: rows.map(([cells], i) => {
        const others = cells.filter(([j]) => j !== i);
        const total = others.reduce((all, [, w]) => all + w, 0n);
        return {
          diagonal: total + (total >> BigInt(gapBits)) + 1n,
          columns: others.map(([j]) => j),
          weights: others.map(([, w]) => w),
        };
      }),
    }));

function reference(matrix, rhs) {
  const dense = matrix.map(({ diagonal, columns, weights }, i) =>
    matrix.map((_, j) => F(j === i ? diagonal : -(weights[columns.indexOf(j)] ?? 0n))),
  );
  return texts(eliminate(dense, rhs.map(F)));
}
const shown = (vector) => texts(fractions(entries(vector)));

describe.each([
  [1, 10, 4],
  [3, 10, 4],
  [3, 140, 4],
  [FRACTION_FREE_SIZE, 4, 4],
  [FRACTION_FREE_SIZE + 1, 4, 4],
  [9, 52, 4],
  [9, 64, 28],
  [9, 64, 36],
  [6, 90, 70],
  [3, 1100, 4],
  [20, 10, 4],
])("%i rows of %i bits, dominant by 2^-%i", (size, bits, gapBits) => {
  test("every exact method equals plain elimination, on the matrix and its transpose", () => {
    fc.assert(
      fc.property(systems(size, bits, gapBits), fc.boolean(), ({ matrix: original, rhs }, flip) => {
        const matrix = flip ? transpose(original) : original;
        const expected = reference(matrix, rhs);
        expect(shown(solveSystem(matrix, rhs))).toEqual(expected);
        expect(shown(lift(matrix, rhs, modularExpansion(matrix, rhs), {}))).toEqual(expected);
        expect(
          texts(
            fractions(
              solveByComponents(
                matrix,
                rhs.map((num) => ({ num, den: 1n })),
              ),
            ),
          ),
        ).toEqual(expected);
      }),
      { numRuns: 12 },
    );
  });
});

function firstActions(mdp) {
  const { table } = modelOf(mdp);
  const matrix = mdp.states.map((_, i) => constraintOf(table, table.firstPair[i]));
  return { matrix, rhs: matrix.map(({ bound }) => bound.num) };
}

test.each([
  ["Garnet 60", garnet({ states: 60 })],
  ["Garnet 300", garnet({ states: 300, actions: 1 })],
  [
    "a ring of 2,600",
    model("1/2", ...Array.from({ length: 2600 }, (_, i) => [i, 0, i % 7, (i + 1) % 2600])),
  ],
  ["a dense model", garnet({ states: 70, successors: 70, actions: 1 })],
  ["a grid", slipperyGrid({ width: 12 })],
])("numeric lifting alone solves %s, and agrees with p-adic lifting", (_, mdp) => {
  const { matrix, rhs } = firstActions(mdp);
  const [numeric, modular] = [numericExpansion, modularExpansion].map((expand) =>
    lift(matrix, rhs, expand(matrix, rhs), {}),
  );
  expect(numeric.nums.map((x) => x * modular.den)).toEqual(
    modular.nums.map((x) => x * numeric.den),
  );
  expect(solves(matrix, rhs, numeric)).toBe(true);
  expect(
    solves(matrix, rhs, { ...numeric, nums: numeric.nums.with(3, numeric.nums[3] + 1n) }),
  ).toBe(false);
});

test("numeric lifting solves for a right side of many digits, where the inverse is large", () => {
  const walk = Array.from({ length: 40 }, (_, i) => {
    const columns = [i - 1, i + 1].filter((j) => j >= 0 && j < 40);
    return { diagonal: 2n, columns, weights: columns.map(() => 1n) };
  });
  const long = walk.map((_, i) => 7n ** 200n * BigInt(i + 1));
  expect(shown(lift(walk, long, numericExpansion(walk, long), {}))).toEqual(reference(walk, long));
});

test("substitution takes each unknown once, and only from a row whose others are known", () => {
  fc.assert(
    fc.property(systems(12, 10, 4), ({ matrix, rhs }) => {
      const { nums, den } = solveFractionFree(matrix, rhs);
      const known = new Map();
      for (const { unknown, row } of substitutionOrder(matrix)) {
        expect(known.has(unknown)).toBe(false);
        if (row !== undefined) {
          const x = isolate(matrix, row, unknown, { num: rhs[row] * den, den: 1n }, (j) =>
            known.get(j),
          );
          expect(x.num).toBe(nums[unknown] * x.den);
        }
        known.set(unknown, nums[unknown]);
      }
      expect(known.size).toBe(12);
    }),
    { numRuns: 40 },
  );
});

test.each([1, 2, 11, 12, 13])("elimination without fractions is exact on %i unknowns", (size) => {
  fc.assert(
    fc.property(systems(size, 10, 4), ({ matrix, rhs }) => {
      const plain = reference(matrix, rhs);
      expect(texts(fractions(entries(solveFractionFree(matrix, rhs))))).toEqual(plain);
    }),
    { numRuns: 20 },
  );
});

test("most unknowns of a grid follow by substitution", () => {
  const turns = substitutionOrder(firstActions(slipperyGrid({ width: 12 })).matrix);
  expect(turns.filter(({ row }) => row === undefined).length).toBeLessThan(144 / 4);
});

test("numeric lifting declines a matrix that floats cannot invert", () => {
  const { matrix, rhs } = firstActions(garnet({ states: 12, discount: `0.${"9".repeat(20)}` }));
  expect(numericExpansion(matrix, rhs)).toBeUndefined();
});

test("digits of the wrong system are never accepted", () => {
  const { matrix, rhs } = firstActions(garnet({ states: 12 }));
  expect(lift(matrix, rhs, numericExpansion(matrix, rhs.with(0, rhs[0] + 1n)), {})).toBeUndefined();
});

test("iteration, which takes over past the factoring budget, agrees with the factors", () => {
  const { matrix } = firstActions(garnet({ states: 200 }));
  const floats = toFloatMatrix(matrix, (x, row) => Number(x) / Number(row.diagonal));
  expect(factor(floats, FLOATS, 100)).toBeUndefined();
  const [direct, iterated] = [factor(floats, FLOATS, 1e9), iterativeSolver(floats)].map(
    (solver) => {
      const x = Float64Array.from(matrix, (_, i) => Math.cos(i));
      solver.solve(x);
      return x;
    },
  );
  direct.forEach((x, i) => expect(iterated[i]).toBeCloseTo(x, 10));
});

test.each([
  ["by iteration throughout", 0],
  ["by iteration, and then by factors", 1e9],
])("lifting %s equals p-adic lifting", (_, manySolves) => {
  const { matrix, rhs } = firstActions(garnet({ states: 120 }));
  const numeric = numericExpansion(matrix, rhs, { fewSolves: 0, manySolves });
  expect(shown(lift(matrix, rhs, numeric, {}))).toEqual(
    shown(lift(matrix, rhs, modularExpansion(matrix, rhs), {})),
  );
  expect(numeric.bits).toBeGreaterThan(SHORT_ANSWER_BITS);
});

test("components come after all that they depend on, even in a chain too deep to recurse", () => {
  const row = (...columns) => ({ diagonal: 9n, columns, weights: columns.map(() => 1n) });
  expect(components([row(1), row(0, 2), row(3), row(2), row(0)]).map((c) => c.sort())).toEqual([
    [2, 3],
    [0, 1],
    [4],
  ]);
  const chain = Array.from({ length: 100_000 }, (_, i) => (i < 99_999 ? row(i + 1) : row()));
  expect(components(chain).at(-1)).toEqual([0]);
});

import {
  InputError,
  LemmaViolation,
  LimitError,
  solveLinearProgram,
  toFraction as F,
} from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkDrpFalls } from "../../src/paper/2-general-method.js";
import { sum, texts } from "../support/reference.js";

const dot = (x, y) => sum(x.map((value, i) => F(value).mul(F(y[i]))));
const column = (A, j) => A.map((row) => row[j]);

const programs = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(7)).chain(([m, n]) => {
  const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  return fc.record({
    A: list(list(fc.integer({ min: -2, max: 3 }), n), m),
    b: list(fc.nat(3), m),
    c: list(fc.nat(3), n),
  });
});

test("every answer carries its own proof: equal objectives, or a ray", () => {
  const seen = new Set();
  fc.assert(
    fc.property(programs, ({ A, b, c }) => {
      const result = solveLinearProgram({ A, b, c });
      seen.add(result.status);
      c.forEach((limit, j) => expect(dot(column(A, j), result.dual).lte(F(limit))).toBe(true));
      if (result.status === "unbounded") {
        expect(dot(b, result.ray).gt(F(0))).toBe(true);
        c.forEach((_, j) => expect(dot(column(A, j), result.ray).lte(F(0))).toBe(true));
      } else {
        expect(result.primal.every((x) => x.gte(F(0)))).toBe(true);
        expect(texts(A.map((row) => dot(row, result.primal)))).toEqual(b.map(String));
        expect(texts([dot(c, result.primal), dot(b, result.dual)])).toEqual(
          texts([result.objective, result.objective]),
        );
      }
    }),
    { numRuns: 600 },
  );
  expect(seen.size).toBe(2);
});

test("a DRP optimum is called unique exactly when no neighbour is as good", () => {
  const moves = [-3, -2, -1, 0, 1, 2, 3]
    .flatMap((x, _, all) => all.map((y) => [x, y]))
    .filter(([x, y]) => x || y);
  const seen = new Set();
  fc.assert(
    fc.property(
      programs.filter(({ b }) => b.length === 2),
      ({ A, b, c }) => {
        for (const { J, direction, unique } of solveLinearProgram({ A, b, c }).steps) {
          const rival = moves.some((move) => {
            const other = direction.map((x, i) => x.add(F(`${move[i]}e-6`)));
            const feasible =
              other.every((x) => x.lte(F(1))) && J.every((j) => dot(column(A, j), other).lte(F(0)));
            return feasible && dot(b, other).equals(dot(b, direction));
          });
          seen.add(unique);
          expect(unique).toBe(!rival);
        }
      },
    ),
    { numRuns: 400 },
  );
  expect(seen.size).toBe(2);
});

test("Lemma 1 is asserted strictly after a unique optimum, and weakly otherwise", () => {
  const after = (unique, next) => () =>
    checkDrpFalls([F(1)], [{ direction: [F(1)], unique }], [F(next)]);
  expect(after(true, 1)).toThrow(
    new LemmaViolation("1", 2, "the optimum of the DRP does not fall. It was 1, and is 1"),
  );
  expect(after(false, 2)).toThrow(LemmaViolation);
  expect(after(false, 1)).not.toThrow();
  expect(after(true, 0.5)).not.toThrow();
});

test("Beale's cycling example, as a restricted primal with every column tight, ends", () => {
  const A = [
    ["1/4", -8, -1, 9],
    ["1/2", -12, "-1/2", 3],
    [0, 0, 1, 0],
  ];
  expect(solveLinearProgram({ A, b: [0, 0, 1], c: [0, 0, 0, 0] }).steps).toEqual([]);
});

test("bad programs and limits are reported", () => {
  expect(() => solveLinearProgram({ A: [[1]], b: [-1], c: [1] })).toThrow(/b\[0\] is negative/);
  expect(() => solveLinearProgram({ A: [[1, 2]], b: [1], c: [1] })).toThrow(InputError);
  expect(() => solveLinearProgram({ A: [[1]], b: [1], c: [1] }, { maxIterations: 0 })).toThrow(
    LimitError,
  );
});

// The plain arithmetic is the definition, and the fast one is held to it step for step.
import {
  foldedLadder,
  garnet,
  InputError,
  primalDual,
  slipperyGrid,
  toFraction as F,
} from "exact-mdp";
import { arbitraryDegenerateMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import Fraction from "fraction.js";
import { describe, expect, test } from "vitest";
import { arithmeticOf, fastArithmeticOf } from "../../src/paper-api/arithmetic.js";
import { startOf } from "../../src/paper-api/start.js";
import { presentRun } from "../../src/paper-api/primal-dual.js";
import { add, negate, ratio } from "../../src/exact/ratio.js";
import { modelOf } from "../../src/model/mdp.js";
import { PLAIN_LIMITS } from "../../src/numeric/effort.js";
import { FRACTION_FREE_SIZE } from "../../src/numeric/linear/solve-system.js";
import { SUBSTITUTION_BITS } from "../../src/numeric/primal-dual/move.js";
import { iterate } from "../../src/paper/3.3-algorithm.js";
import { exchangeModel, model, raggedMdp } from "../support/models.js";

/** Every field of every step, the witnesses included, and then the values. */
function wholeRun(mdp, options) {
  const [run, steps] = [primalDual(mdp, options), []];
  for (;;) {
    const { done, value } = run.next();
    if (done) return { steps, values: value };
    steps.push({ ...value });
  }
}

function expectSameRun(mdp, options = {}) {
  const plain = wholeRun(mdp, { ...options, arithmetic: "plain" });
  expect(wholeRun(mdp, { ...options, arithmetic: "fast" })).toEqual(plain);
  return plain.steps;
}

describe("the fast arithmetic takes the steps of the plain one", () => {
  test("on any small model", () => {
    fc.assert(fc.property(raggedMdp, (mdp) => void expectSameRun(mdp)));
  });

  test("on models that are rich in ties", () => {
    let blocked = 0;
    fc.assert(
      fc.property(arbitraryDegenerateMdp({ maxStates: 6 }), (mdp) => {
        blocked += expectSameRun(mdp).filter(({ theta }) => theta.n === 0n).length;
      }),
    );
    expect(blocked).toBeGreaterThan(20);
  });

  test("from v = 0 with costs of 0, and through many exchanges", () => {
    expectSameRun(model("1/2", [0, 0, 0, 1], [0, 1, 0, 0], [1, 0, 3, 0]), { start: "zero" });
    expect(expectSameRun(foldedLadder({ levels: 2 })).some(({ leaving }) => leaving)).toBe(true);
  });

  test.each(["1e-30", "-1e-30", "1e-400", "1e400"])(
    "where doubles cannot rank costs that differ by %s",
    (gap) => {
      expectSameRun(
        model("9/10", [0, 0, 1, 1], [0, 1, F(1).add(F(gap)), 1], [1, 0, 1, 0], [1, 1, gap, 1]),
      );
    },
  );

  test.each([
    ["Garnet", garnet({ states: FRACTION_FREE_SIZE + 2, actions: 2, discount: "0.987654" })],
    ["a grid", slipperyGrid({ width: 3, slip: "0.123456789123" })],
  ])("on %s, with short numbers and with long", (_, mdp) => {
    const isLong = ({ v }) => v.some(({ d }) => d >> BigInt(SUBSTITUTION_BITS) > 0n);
    expect(new Set(expectSameRun(mdp).map(isLong)).size).toBe(2);
  });
});

test("auto is plain up to each of its limits, and fast beyond", () => {
  const { states, pairs, bits } = PLAIN_LIMITS;
  const loops = (count, pair, discount = "1/2") =>
    model(discount, ...Array.from({ length: count }, (_, k) => pair(k)));
  const isPlain = (mdp, arithmetic?) =>
    arithmeticOf(modelOf(mdp), { arithmetic }).arithmetic.field.one instanceof Fraction;
  for (const beyond of [0, 1]) {
    for (const mdp of [
      loops(states + beyond, (i) => [i, 0, 1 + i, i]),
      loops(pairs + beyond, (u) => [0, u, 1 + u, 0]),
      loops(1, () => [0, 0, 1, 0], `1/${2n ** BigInt(bits + beyond)}`),
    ]) {
      expect([isPlain(mdp), isPlain(mdp, "plain"), isPlain(mdp, "fast")]).toEqual([
        !beyond,
        true,
        false,
      ]);
      expectSameRun(mdp);
    }
  }
  expect(() => primalDual(exchangeModel, { arithmetic: "float" })).toThrow(InputError);
});

test("the fast arithmetic refuses a move that is off by 1e-40 in any state, or along any direction", () => {
  const setting = fastArithmeticOf(modelOf(garnet({ states: 5 })));
  const { arithmetic } = setting;
  const tiny = ratio(1n, 10n ** 40n);
  for (const step of iterate(arithmetic, startOf(setting))) {
    const ends = step.v.map((_, i) => step.nextV.with(i, add(step.nextV[i], negate(tiny))));
    ends.push(arithmetic.move(step.nextV, tiny, step.direction));
    expect(ends.filter((nextV) => arithmetic.arrives({ ...step, nextV }))).toEqual([]);
  }
});

test("the values that primalDual returns are checked after they have become Fractions", () => {
  const setting = fastArithmeticOf(modelOf(exchangeModel));
  const lying = { ...setting, toRatio: (x) => add(x, ratio(1n, 10n ** 40n)) };
  expect(() => [...presentRun(lying, startOf(setting), {})]).toThrow(
    /^step 3 breaks an invariant: the values are not the point where this step ends/,
  );
});

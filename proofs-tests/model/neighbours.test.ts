// How models and numbers behave beside other libraries.
import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import { forest, toFraction } from "exact-mdp";
import { arbitraryMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import { expect, test } from "vitest";
import { model } from "../support/models.js";

test("equal models compare equal, and different ones do not", () => {
  expect(forest()).toEqual(forest());
  deepStrictEqual(forest(), forest());
  for (const other of [forest({ fire: 0.2 }), forest({ cutReward: "2.000000000000000000001" })]) {
    expect(forest()).not.toEqual(other);
    notDeepStrictEqual(forest(), other);
  }
});

test("a number with the fields of bignumber.js is not taken for a Big", () => {
  const twelve = { s: 1, e: 1, c: [12], _isBigNumber: true, toExponential: () => "1.2e+1" };
  expect(toFraction(twelve).toFraction()).toBe("12");
});

test("an arbitrary from fast-check's CommonJS build may be the discount", () => {
  const discount = createRequire(import.meta.url)("fast-check").constant("1/7");
  expect(fc.sample(arbitraryMdp({ discount }), 1)[0].discount.toFraction()).toBe("1/7");
});

test("a label that differs from another only by trailing punctuation is noted", () => {
  expect(model(0.5, [0, "wait", 1, 0], [0, "wait.", 2, 0]).notes).toMatchObject([
    { code: "similar-labels" },
  ]);
});

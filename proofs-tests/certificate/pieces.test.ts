// The certificate for every discount, spoilt in one place at a time.
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { checkPieces } from "../../src/certificate/pieces.js";
import { labelled, plus, R, table } from "./tables.js";

/** State s pays 1 now, or 2 after two steps. Waiting is cheaper while 2γ² < 1. */
const model = labelled(table(0, [0, 1], [0, 0, 1], [1, 0, 2], [2, 2]));
const f = (numerator, denominator = [1]) => ({
  numerator: numerator.map(BigInt),
  denominator: denominator.map(BigInt),
});
const at = (x) => ({ lower: R(x), upper: R(x) });
const BELOW = "0.707106781186547524400844362104";
const ROOT = { lower: R(BELOW), upper: plus(BELOW, "1e-30"), polynomial: [-1n, 0n, 2n] };
const valuesWith = (first) => [first, f([0, 2]), f([2])];
const [WAIT, PAY] = [valuesWith(f([0, 0, 2])), valuesWith(f([1]))];

const pieces = (end = ROOT, first = {}, second = {}) => [
  { from: at(0), to: end, values: WAIT, policy: ["b", "a", "a"], ...first },
  { from: end, to: at(1), values: PAY, policy: ["a", "a", "a"], ...second },
];
/** A false end that got through would be narrowed for ever, and vitest cannot stop a loop that never yields. */
const check = (claim, on = model) =>
  runInNewContext("work()", { work: () => checkPieces(on, claim, {}) }, { timeout: 3000 });

test("the true pieces pass, and progress is told", () => {
  const told = [];
  expect(checkPieces(model, pieces(), { onProgress: (p) => told.push(p) })).toBeUndefined();
  expect(told).toEqual([0, 1].map((done) => ({ phase: "checking the pieces", done, total: 2 })));
  expect(check(pieces(ROOT, {}, { from: { ...ROOT } }))).toBeUndefined();
});

test("fractions of costs and chances, and a denominator in γ, are multiplied out", () => {
  const loop = labelled(table(0, [0, "2/3", { 0: "2/5" }]));
  const whole = (value) => [{ from: at(0), to: at(1), values: [value] }];
  expect(check(whole(f([10], [15, -6])), loop)).toBeUndefined();
  expect(check(whole(f([10], [15, -7])), loop).message).toMatch(/Bellman/);
});

test("a slack that touches 0 without changing sign leaves its action not optimal", () => {
  const touching = labelled(table(0, [0, 0], [0, 1, 1], [1, -4, 2], [2, 4]));
  const values = [f([]), f([-4, 4]), f([4])];
  const optimalActions = [["a"], ["a"], ["a"]];
  expect(check([{ from: at(0), to: at(1), values, optimalActions }], touching)).toBeUndefined();
});

const end = (change) => pieces({ ...ROOT, ...change });
const D = 10n ** 31n;
/** Its roots are 1/2 and 1/2 ± 1.4e-31. */
const THREE_ROOTS = [-(D * D) + 8n, 6n * D * D - 16n, -12n * D * D, 8n * D * D].map((c) => c / 8n);
const nearHalf = (polynomial) => ({
  lower: plus("1/2", "-4e-31"),
  upper: plus("1/2", "4e-31"),
  polynomial,
});

test.each([
  ["an end with no polynomial", end({ polynomial: undefined }), 1, /unequal bounds, and no/],
  ["bounds too far apart", end({ upper: plus(BELOW, "1.1e-30") }), 1, /1e-30 apart/],
  ["bounds out of order", end({ lower: ROOT.upper, upper: ROOT.lower }), 1, /in order/],
  ["equal bounds with a polynomial", end({ upper: ROOT.lower }), 1, /in order/],
  ["a negative bound", end({ lower: R("-1e-40"), upper: R("1e-40") }), 1, /in order/],
  ["a bound of 0 and no root", end({ lower: R(0), upper: R("1e-40") }), 1, /one root/],
  ["a constant polynomial", end({ polynomial: [1n] }), 1, /square-free/],
  ["a polynomial with a factor", end({ polynomial: [-2n, 0n, 4n] }), 1, /square-free/],
  ["a squared polynomial", end({ polynomial: [1n, 0n, -4n, 0n, 4n] }), 1, /square-free/],
  ["bounds that miss the root", end({ upper: plus(BELOW, "1e-31") }), 1, /one root/],
  ["three roots", pieces(nearHalf(THREE_ROOTS)), 1, /one root/],
  ["a root on a bound", pieces({ ...nearHalf(THREE_ROOTS), lower: R("1/2") }), 1, /one root/],
  ["a rational root", pieces(nearHalf([-1n, 2n])), 1, /is rational/],
  ["a false start", pieces(ROOT, {}, { from: { ...ROOT, lower: R("1/2") } }), 2, /1e-30 apart/],
  ["a change too late", pieces(at(ROOT.upper)), 1, /state "s": Bellman's equation fails at some/],
  ["a change too soon", pieces(at(ROOT.lower)), 2, /state "s": Bellman's equation fails/],
  ["a late start", pieces(ROOT, { from: at("1e-40") }), 1, /does not start at 0\.$/],
  ["a gap", pieces(ROOT, {}, { from: at(ROOT.upper) }), 2, /where the last ends/],
  ["an empty piece", pieces(at(0)), 1, /empty/],
  ["an early finish", pieces(ROOT, {}, { to: at("0.9") }), 2, /must end at 1/],
  ["a piece after 1", pieces(at(1)), 1, /must end at 1/],
  ["a needless end", pieces(at("1/2"), {}, { values: WAIT }), 2, /same values/],
  ["the other piece's values", pieces(ROOT, { values: PAY }), 1, /Bellman/],
  ["a value too low", pieces(ROOT, {}, { values: valuesWith(f([1], [2])) }), 2, /Bellman/],
  ["a common factor", pieces(ROOT, {}, { values: valuesWith(f([2], [2])) }), 2, /lowest terms/],
  ["a negative denominator", pieces(ROOT, { values: valuesWith(f([1], [-1])) }), 1, /lowest/],
  ["a pole at 0", pieces(ROOT, { values: valuesWith(f([1], [0, 1])) }), 1, /lowest terms/],
  ["a wrong action", pieces(ROOT, {}, { policy: ["b", "a", "a"] }), 2, /policy takes "b"/],
])("%s is refused", (_, claim, piece, reason) => {
  const fault = check(claim);
  expect(fault).toMatchObject({ piece, message: expect.stringMatching(reason) });
  expect(fault.message).toMatch(new RegExp(`^piece ${piece}: `));
});

test("the formulas that have passed cannot be changed", () => {
  const value = f([1]);
  check([{ from: at(0), to: at(1), values: [value] }], labelled(table(0, [0, 1])));
  expect([value, value.numerator, value.denominator].every(Object.isFrozen)).toBe(true);
});

test("a solver's pieces must be well formed", () => {
  expect(() => check([])).toThrow(/lacks a piece/);
  expect(() => check(pieces(ROOT, {}, { values: PAY.slice(1) }))).toThrow(/each state/);
  expect(() => check(pieces(at({ num: -1n, den: -2n })))).toThrow(/denominator/);
});

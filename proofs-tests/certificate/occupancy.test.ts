// The proofs of an occupancy, given true answers and forged ones.
import { describe, expect, test } from "vitest";
import { listBounds } from "../../src/certificate/bounds.js";
import { lend } from "../../src/certificate/gate.js";
import {
  encloseShares,
  encloseVisits,
  imbalanceOf,
  spreadOverPairs,
} from "../../src/certificate/occupancy-bounds.js";
import {
  endsOf,
  proveEqualObjectives,
  proveShares,
  proveVisits,
} from "../../src/certificate/occupancy.js";
import { expectInOrder, floats, plus, policyOf, R, ratios, table, text } from "./tables.js";

const from = (state) => (i) => R(Number(i === state));
const everywhere = () => R(1);
const nudged = (values) =>
  values.flatMap((x, i) => ["1e-40", "-1e-40"].map((by) => ratios(...values.with(i, plus(x, by)))));
/** The first state leads to the second, which returns a third of the time. */
const pair = (discount) => table(discount, [0, 1, 1], [1, 4, { 0: "1/3", 1: "2/3" }]);
const VISITS = ["10/7", "18/7"];
const VALUES = ["32/7", "50/7"];

describe("exact visits", () => {
  test("are accepted, and none that is moved", () => {
    proveVisits(pair("1/2"), everywhere, ratios(...VISITS));
    for (const forged of nudged(VISITS))
      expect(() => proveVisits(pair("1/2"), everywhere, forged)).toThrow(/do not balance/);
    expect(() => proveVisits(pair("1/2"), from(0), ratios(...VISITS))).toThrow(/do not balance/);
    expect(() => proveVisits(pair("1/2"), everywhere, ratios(1))).toThrow(/1 entries/);
  });

  test("pay what the values promise, and no other values", () => {
    const equal = (values) =>
      proveEqualObjectives(pair("1/2"), everywhere, ratios(...VISITS), values);
    equal(ratios(...VALUES));
    for (const forged of nudged(VALUES)) expect(() => equal(forged)).toThrow(/objectives differ/);
  });

  test("are refused once a solver has written into the model", () => {
    const lent = lend(pair("1/2"));
    lent.probability[0] = 0.5;
    const x = floats(...VISITS);
    expect(() => proveVisits(lent, everywhere, ratios(...VISITS))).toThrow(/wrote into/);
    expect(() => encloseVisits(lent, floats(1, 1), x, x)).toThrow(/wrote into/);
    expect(() => encloseShares(lent, x, 1, floats(1, 0))).toThrow(/wrote into/);
  });
});

describe("exact shares", () => {
  const forked = table(1, [0, 0, { 1: "1/4", 2: "1/2" }], [1, 0, 3], [2, 0, 2], [3, 0, 1]);
  const entering = () => ratios(1, "1/4", "1/2", 0);
  const proved = (shares, weights) =>
    proveShares(forked, from(0), { shares: ratios(...shares), entering: weights });

  test("of one class must be stationary, and sum to 1", () => {
    const shares = (...x) => proveShares(pair(1), from(0), { shares: ratios(...x) });
    shares("1/4", "3/4");
    expect(() => shares("1/2", "1/2")).toThrow(/not stationary/);
    for (const multiple of [
      [1, 3],
      [0, 0],
    ])
      expect(() => shares(...multiple)).toThrow(/wrong share/);
  });

  test("of several must be weighed by proved chances of entering", () => {
    expect(endsOf(forked)).toEqual({ classes: [[1, 3], [2]], canStop: true });
    proved([0, "1/8", "1/2", "1/8"], entering());
    expect(() => proved([0, "1/4", "1/2", "1/4"], entering())).toThrow(/wrong share/);
    expect(() => proved([0, "1/4", "1/2", "1/4"], ratios(1, "1/2", "1/2", 0))).toThrow(
      /do not balance/,
    );
    expect(() => proved([0, "1/2", 1, "1/2"])).toThrow(/not weighed/);
    const leaky = table(1, [0, 0, { 1: "1/2" }], [1, 0, 1]);
    expect(() => proveShares(leaky, from(0), { shares: ratios(0, 1) })).toThrow(/not weighed/);
  });
});

const expectHeld = (bounds, truth, width) =>
  truth.forEach((x, i) =>
    expectInOrder(plus(x, -width), ...bounds.at(i).toSpliced(1, 0, x), plus(x, width)),
  );

describe("bounds in doubles", () => {
  test("the error of an imbalance covers the data and the arithmetic", () => {
    const { residual, error } = imbalanceOf(pair("1/2"), floats(-3, 6), floats(1, 8));
    expect([...residual]).toEqual([5, 2.5]);
    const needed = [2 ** -47 * 6 + 6 * 2 ** -53 * 10, 2 ** -47 * 9 + 7 * 2 ** -53 * 23];
    needed.forEach((least, i) => expectInOrder(least, error[i], 4 * least));
  });

  test.each([0, 1e-9, -1e-3, 5])(
    "visits that are out by %d are held, and not far more widely",
    (move) => {
      const guess = floats(...VISITS).map((x, i) => x + i * move);
      const bounds = encloseVisits(pair("1/2"), floats(1, 1), guess, floats(...VISITS));
      expectHeld(bounds, VISITS, 3 * Math.abs(move) + 1e-12);
    },
  );

  test("a residual that is the same everywhere makes the bound on the visits tight", () => {
    const [low] = encloseVisits(
      pair("1/2"),
      floats(1, 1),
      floats("20/7", "36/7"),
      floats(...VISITS),
    ).at(1);
    expectInOrder(18 / 7 - 1e-11, low, VISITS[1]);
  });

  test.each([
    [0, 0],
    [1, 0.7],
    [NaN, 1],
    [-1, -2],
    [1, 6],
  ])("the spread %d, %d proves nothing", (...w) => {
    expect(
      encloseVisits(pair("1/2"), floats(1, 1), floats(...VISITS), Float64Array.from(w)),
    ).toBeUndefined();
  });

  test.each([NaN, Infinity, 1e301])("a guess of %d proves nothing", (x) => {
    const guess = Float64Array.of(x, 1);
    expect(encloseVisits(pair("1/2"), floats(1, 1), guess, floats(...VISITS))).toBeUndefined();
    if (x !== 1e301) expect(encloseShares(pair(1), guess, 1, floats(1, 0))).toBeUndefined();
  });

  test.each([
    [[0.25, 0.75], [1, 0], 1e-13],
    [[100, 300], [1, 0], 1e-13],
    [[0.5, 0.5], [1, 0], 0.59],
    [[0.5, 0.5], [0.001, 0], 0.59],
  ])("shares from %j and steps %j are held within %d", (guess, steps, width) => {
    expectHeld(
      encloseShares(pair(1), floats(...guess), 1, floats(...steps)),
      ["1/4", "3/4"],
      width,
    );
  });

  test("a tiny residual is no proof where the chain nearly splits", () => {
    const split = table(
      1,
      [0, 0, { 0: "0.999999999", 1: "1e-9" }],
      [1, 0, { 0: "2e-9", 1: "0.999999998" }],
    );
    expectHeld(encloseShares(split, floats(0.5, 0.5), 0, floats(0, 5e8)), ["2/3", "1/3"], 0.42);
    expectHeld(encloseShares(split, floats(0.5, 0.5), 0, floats(0, 1)), ["2/3", "1/3"], 0.42);
  });

  test.each([
    ["steps that are not 0 at the anchor", pair(1), [2, 1], [1, 3]],
    ["steps of 0", pair(1), [0, 0], [1, 3]],
    ["a guess that sums to 0", pair(1), [1, 0], [1, -1]],
    ["a guess that sums to less", pair(1), [1, 0], [-1, -3]],
    ["a chain that stops", table(1, [0, 0, 1], [1, 0, { 0: "1/2" }]), [1, 0], [1, 3]],
    ["a second class", table(1, [0, 0, 0], [1, 0, 1]), [9, 0], [1, 3]],
    ["steps below 0", pair(1), [-1, 0], [1, 3]],
  ])("%s prove nothing of the shares", (_, chain, steps, guess) => {
    expect(encloseShares(chain, floats(...guess), 1, floats(...steps))).toBeUndefined();
  });
});

test("a state's visits are shared among its actions as the policy mixes them", () => {
  const model = table("1/2", [0, 0, 1], [0, 0, 1], [1, 0, 2], [1, 0, 0], [2]);
  const policy = policyOf(model, ["1/3", "2/3"], 1, 0);
  const truth = ["1", "2", "0", "5", "0"];
  const exact = spreadOverPairs(model, policy, listBounds(ratios(3, 5, 7)));
  expect(truth.map((_, pair) => text(exact.at(pair)[0]))).toEqual(truth);
  const ball = {
    centre: floats(2.25, 3.75, 6),
    offset: 1,
    radius: 0.125,
    radii: floats(0.125, 0.125, 0),
  };
  const rough = spreadOverPairs(model, policy, { ball });
  expectHeld(rough, truth, 0.51);
  expect([2, 4].map(rough.isZero)).toEqual([true, true]);
});

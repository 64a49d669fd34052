import {
  createMdp,
  evaluatePolicy,
  forest,
  garnet,
  InputError,
  LimitError,
  slipperyGrid,
  solve,
  toFraction as F,
  twoStateExample,
} from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { requireRoomForBits } from "../../src/common/limits.js";
import { ratioOf } from "../../src/exact/fraction.js";
import { modelOf } from "../../src/model/mdp.js";
import { slackSigns } from "../../src/numeric/slack-signs.js";
import { model, raggedMdp, smallMdp } from "../support/models.js";
import {
  backup,
  costsOf,
  enumerate,
  plain,
  signed,
  sum,
  texts,
  valuesOf,
} from "../support/reference.js";

const METHODS = ["primal-dual", "accelerated"];

test("both methods agree with each other and with trying every policy", () => {
  fc.assert(
    fc.property(fc.oneof(smallMdp, raggedMdp), (mdp) => {
      const { values, optimalActions } = enumerate(mdp);
      const policy = optimalActions.map((actions) => actions[0] ?? null);
      for (const method of METHODS)
        expect(solve(mdp, { method })).toMatchObject({ values, optimalActions, policy, method });
    }),
    { numRuns: 300 },
  );
});

test.each([
  ["Garnet", garnet({ states: 30 })],
  ["Garnet at 0.999", garnet({ states: 20, discount: "0.999" })],
  ["Garnet at 1 − 1e-12", garnet({ states: 14, discount: "0.999999999999" })],
  ["Garnet at 1 − 1e-20", garnet({ states: 14, discount: `0.${"9".repeat(20)}` })],
  ["a grid", slipperyGrid({ width: 5 })],
  ["a forest", forest({ states: 40 })],
])("they agree on %s", (_, mdp) => {
  const [paper, fast] = METHODS.map((method) => solve(mdp, { method }));
  expect([fast.values, fast.optimalActions]).toEqual([paper.values, paper.optimalActions]);
});

describe.each(METHODS)("where floats mislead, %s is right about", (method) => {
  const solved = (mdp) => {
    const { values, optimalActions } = solve(mdp, { method });
    return [texts(values), optimalActions];
  };
  test("a gap of 1e-30", () => {
    expect(solved(model(0.9, [0, 0, `1.${"0".repeat(29)}1`, 0], [0, 1, 1, 0]))).toEqual([
      ["10"],
      [[1]],
    ]);
  });
  test("a tie that doubles break", () => {
    const mdp = model(0.5, [0, "a", 0.3, 2], [0, "b", 0.1, 1], [1, "a", 0.4, 2]);
    expect(solved(mdp)).toEqual([
      ["3/10", "2/5", "0"],
      [["a", "b"], ["a"], []],
    ]);
  });
  test.each(["1e400", "1e-400"])("values near %s", (unit) => {
    const mdp = model(0.5, [0, 0, F(unit).mul(F(2)), 0], [0, 1, unit, 0]);
    expect(solved(mdp)).toEqual([texts([F(unit).mul(F(2))]), [[1]]]);
  });
  test("a discount that rounds to 1, where patience pays only at that discount", () => {
    const mdp = model(
      `0.${"9".repeat(20)}`,
      [0, "now", -1e19, 2],
      [0, "wait", 0, 1],
      [1, "earn", -1, 1],
    );
    expect(solved(mdp)[1][0]).toEqual(["wait"]);
  });
  test("gaps at more scales than floats get to advise on", () => {
    const rows = Array.from({ length: 24 }, (_, i) => [
      [i, 0, F(1).add(F(`1e-${40 * i + 20}`)), i + 1],
      [i, 1, 1, i + 1],
    ]);
    expect(solve(model(0.5, ...rows.flat()), { method }).policy).toEqual([
      ...rows.map(() => 1),
      null,
    ]);
  });
});

test("auto goes by size, and only primal-dual counts lemmas", () => {
  expect(solve(twoStateExample())).toMatchObject({
    method: "primal-dual",
    iterations: 2,
    lemmas: { 6: { holds: 2, degenerate: 0 } },
  });
  const large = solve(garnet({ states: 300 }));
  expect([large.method, large.lemmas]).toEqual(["accelerated", undefined]);
});

test("a limit is an error, never an answer", () => {
  for (const method of METHODS)
    expect(() => solve(forest(), { method, maxIterations: 0 })).toThrow(LimitError);
  expect(() => solve(forest(), { method: "fast" })).toThrow(InputError);
});

describe("evaluatePolicy", () => {
  test("equals plain elimination", () => {
    fc.assert(
      fc.property(raggedMdp, fc.nat(), (mdp, pick) => {
        const policy = plain(mdp).map((own, i) => own[(pick >> i) % own.length].action);
        expect(evaluatePolicy(mdp, policy)).toEqual(valuesOf(mdp, policy));
      }),
    );
  });

  test("mixes rows and payoffs for a randomised policy", () => {
    fc.assert(
      fc.property(smallMdp, (mdp) => {
        const shares = mdp.actions.map((k) =>
          F(`${2 * (k + 1)}/${mdp.actions.length * (mdp.actions.length + 1)}`),
        );
        const mix = (terms) => sum(terms.map((x, k) => x.mul(shares[k])));
        const taken = plain(mdp).map((own) => ({
          cost: mix(own.map((c) => c.cost)),
          row: mdp.states.map((j) => mix(own.map((c) => c.row[j]))),
        }));
        expect(
          evaluatePolicy(
            mdp,
            mdp.states.map(() => shares),
          ),
        ).toEqual(signed(mdp, costsOf(mdp, taken)));
      }),
    );
  });

  test("takes labels, positions, typed arrays, keys and rows alike", () => {
    const expected = evaluatePolicy(forest(), ["wait", "cut", "wait"]);
    const forms = [
      [0, 1, 0],
      Int32Array.of(0, 1, 0),
      BigInt64Array.of(0n, 1n, 0n),
      { 2: "wait", 0: "wait", 1: "cut" },
      [[1, 0], { cut: 1 }, "wait"],
    ];
    for (const policy of forms) expect(evaluatePolicy(forest(), policy)).toEqual(expected);
  });

  test("a policy is read wholly as labels or wholly as positions", () => {
    const mdp = createMdp({
      discount: 0,
      actions: [1, 2],
      P: [
        [
          [1, 0],
          [0, 1],
        ],
        [
          [1, 0],
          [0, 1],
        ],
      ],
      R: [
        [10, 20],
        [30, 40],
      ],
    });
    expect(texts(evaluatePolicy(mdp, [1, 1]))).toEqual(["10", "30"]);
    expect(texts(evaluatePolicy(mdp, [0, 1]))).toEqual(["10", "40"]);
    expect(() => evaluatePolicy(mdp, [0, 2])).toThrow(/state 1 has the actions 1, 2/);
  });

  test("positions that could be counted in two ways are refused", () => {
    const mdp = model(0, [0, "a", 1, 0], [1, "b", 1, 1], [1, "c", 2, 1]);
    expect(() => evaluatePolicy(mdp, [0, 1])).toThrow(/Give labels/);
    expect(texts(evaluatePolicy(mdp, [0, 2]))).toEqual(["1", "2"]);
    expect(texts(evaluatePolicy(mdp, [0, 0]))).toEqual(["1", "1"]);
    expect(() => evaluatePolicy(mdp, [[0.5, 0.5, 0], "b"])).toThrow(/action that the state lacks/);
    expect(() => evaluatePolicy(mdp, ["a", [0.5, 0.4]])).toThrow(
      /state 1: the probabilities sum to 0\.9/,
    );
  });
});

test("the float filter gives each slack the sign that exact arithmetic does", () => {
  fc.assert(
    fc.property(raggedMdp, fc.nat(), fc.boolean(), (mdp, pick, optimal) => {
      const { table } = modelOf(mdp);
      const best = enumerate(mdp).optimalActions;
      const places = plain(mdp).map((own, i) =>
        optimal
          ? own.findIndex((c) => c.action === (best[i][0] ?? null))
          : (pick >> i) % own.length,
      );
      const v = costsOf(
        mdp,
        plain(mdp).map((own, i) => own[places[i]]),
      );
      const expected = plain(mdp).flatMap((own, i) =>
        own.map((choice) => backup(mdp, choice, v).compare(v[i])),
      );
      const policy = Int32Array.from(places, (place, i) => table.firstPair[i] + place);
      expect([...slackSigns(table, policy, v.map(ratioOf))]).toEqual(expected);
    }),
    { numRuns: 300 },
  );
});

test("values that would exhaust memory are a limit too", () => {
  expect(() => requireRoomForBits(9e9)).toThrow(LimitError);
  expect(() => requireRoomForBits(7e9)).not.toThrow();
});

test.each([590, 610])(
  "an improvement travels down a chain of %i states in floats, not one exact round a link",
  (states) => {
    const { policy, iterations } = solve(forest({ states, fire: 0, discount: "0.999" }), {
      method: "accelerated",
    });
    expect([new Set(policy), iterations]).toEqual([new Set(["wait"]), 1]);
  },
);

test("a null method means auto, and a model's null switch is refused", () => {
  const mdp = forest();
  expect(solve(mdp, { method: null }).method).toBe("primal-dual");
  for (const name of ["strict", "average"]) {
    expect(() => createMdp(mdp.toJSON(), { [name]: null })).toThrow(
      `${name} is null. Use one of true, false.`,
    );
  }
});

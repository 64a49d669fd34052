// The judge of each criterion, on claims whose true error is worked out by hand.
import { judgeAverage, judgeDiscounted, judgeTotal, withUnbounded } from "./solved.js";
import { describe, expect, test } from "vitest";
import { claimedBounds, listBounds } from "../../src/certificate/bounds.js";
import { compareBounds, sizeOf } from "../../src/certificate/compare.js";
import { actionBounds, enclose, judgeEnclosed } from "../../src/certificate/enclosure.js";
import { verdictsOf, worseOf, worstVerdict } from "../../src/certificate/findings.js";
import {
  judgeStagesInFloats,
  judgeStagesInFractions,
} from "../../src/certificate/horizon-judge.js";
import { judgeTotalInFloats } from "../../src/certificate/total-bounds.js";
import { isEvaluation } from "../../src/question/question.js";
import {
  claimed,
  expectAround,
  expectInOrder,
  floats,
  OPTIMAL_Q,
  OPTIMUM,
  plus,
  policyOf,
  question,
  R,
  ratios,
  STAYING,
  summary,
  table,
  text,
  twoStates,
  within,
} from "./tables.js";

describe("comparing intervals", () => {
  const compared = (errors, optima, tolerance) =>
    compareBounds(
      { at: (i) => [plus(errors[i][0], optima[i][1]), plus(errors[i][1], optima[i][0])] },
      { count: optima.length, at: (i) => ratios(...optima[i]) },
      tolerance,
    );

  test.each([
    [1, 2, "1,2"],
    [-2, -1, "1,2"],
    [-3, 2, "0,3"],
    [-2, 3, "0,3"],
  ])("from %i to %i, the magnitudes are %s", (low, high, sizes) => {
    expect(sizeOf(ratios(low, high)).map(text).join()).toBe(sizes);
  });

  test.each([
    [5, 0, "pass"],
    [plus(5, "-1e-40"), 0, "undecided"],
    [3, 0, "undecided"],
    [plus(3, "-1e-40"), 0, "fail"],
    [4, 0.25, "pass"],
    [plus(4, "-1e-40"), 0.25, "undecided"],
    [1, 0.25, "undecided"],
    [plus(1, "-1e-40"), 0.25, "fail"],
  ])("an error of 3 to 5 in a value of −8 to −4 (%#)", (absolute, relative, verdict) => {
    const found = compared(
      [
        [3, 5],
        [0, 0],
      ],
      [
        [-8, -4],
        [0, 0],
      ],
      within(absolute, relative),
    );
    expect(summary(found)).toEqual([verdict, "3", "5"]);
    expect([text(found.estimate(0)), found.approximate(0), text(found.optimal(0))]).toEqual([
      "4",
      4,
      "-6",
    ]);
  });

  test("the worst state is the first with the largest error, among those that fail if any does", () => {
    const point = (x) => [x, x];
    const worst = (errors, tolerance) =>
      compared(errors.map(point), [100, 0, 0, 100].map(point), tolerance).worst;
    expect(worst([1, 3, 3, 2], within(9))).toBe(1);
    expect(worst([9, 2, 3, 9], within(1, 0.5))).toBe(2);
    expect(worst([9, 3, 2, 9], within(1, 0.5))).toBe(1);
  });

  test("a step carries γ times each end, or as little as none of it if the row can stop", () => {
    const span = { centre: ratios(0), low: R(2), high: R(4) };
    const q = (model) =>
      summary(compareBounds(claimedBounds(claimed(0)), actionBounds(model, span), within(0)));
    expect(q(table("1/2", [0, 1, 0]))).toEqual(["fail", "2", "3"]);
    expect(q(table("1/2", [0, 1, { 0: "1/2" }]))).toEqual(["fail", "1", "3"]);
  });

  test("a loss counts the width of both enclosures, and is never negative", () => {
    const span = (centre, ...ends) => listBounds(ratios(centre), ratios(...ends));
    const loss = compareBounds(span(20, -1, 2), span(10, -3, 5), within(0));
    expect([summary(loss), text(loss.optimal(0))]).toEqual([["fail", "4", "15"], "11"]);
    expect(text(compareBounds(span(0, -4, 4), span(0, 0, 0), within(0)).estimate(0))).toBe("2");
  });
});

describe("verdicts together", () => {
  test("one failure fails, and else one open part leaves the whole open", () => {
    const lists = [
      ["pass", undefined],
      ["pass", "undecided"],
      ["undecided", "fail"],
    ];
    expect(lists.map(worstVerdict)).toEqual(["pass", "undecided", "fail"]);
  });

  test("every part counts", () => {
    const [values, q, gain, loss] = ["a", "b", "c", "d"].map((verdict) => ({ verdict }));
    expect(verdictsOf({ values, q, gain, loss }).join()).toBe("a,b,c,d");
  });

  test("an unbounded loss fails, whatever the tolerance", () => {
    const best = listBounds(ratios(1, 1));
    const own = { ...best, infinite: Int8Array.of(0, 1) };
    expect(compareBounds(own, best, within(9))).toMatchObject({ verdict: "fail", unbounded: [1] });
  });

  test.each([
    [
      ["fail", 1, 2],
      ["pass", 0, 9],
      ["fail", "1", "9", 0],
    ],
    [
      ["pass", 3, 9],
      ["undecided", 1, 2],
      ["undecided", "3", "9", 1],
    ],
    [
      ["pass", 0, 3],
      ["pass", 1, 2],
      ["pass", "1", "3", 0],
    ],
    [
      ["pass", 0, 2],
      ["pass", 1, 2],
      ["pass", "1", "2", 1],
    ],
  ])("%j with %j is described by the worse", (a, b, expected) => {
    const both = [a, b].map(([verdict, lower, upper], worst) => ({
      verdict,
      lower: R(lower),
      upper: R(upper),
      worst,
    }));
    const worse = worseOf(...both);
    expect([...summary(worse), worse.worst]).toEqual(expected);
  });

  test("a question is an evaluation if its truth is a policy's values", () => {
    expect([{}, { actionTable: {} }, { evaluated: [] }].map(isEvaluation)).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe("a discounted claim", () => {
  const model = twoStates();
  const judged = (parts, own = STAYING) =>
    judgeDiscounted(question(model, parts), ratios(...OPTIMUM), ratios(...own));

  test("each part gets its exact error", () => {
    const [values, q] = [claimed("33/7", OPTIMUM[1]), claimed(...OPTIMAL_Q.with(1, 5))];
    const found = judged({ values, q, policy: policyOf(model, 1, 0) });
    expect([found.values, found.q, found.loss].map((part) => summary(part).join())).toEqual([
      "fail,1/7,1/7",
      "fail,2/7,2/7",
      "fail,10/7,10/7",
    ]);
    expect(found).toMatchObject({ optimal: false, suboptimalStates: [0] });
    expect(judged({ policy: policyOf(model, 0, 0) })).toMatchObject({
      optimal: true,
      loss: { verdict: "pass" },
    });
  });

  test("a mixture is not optimal if any of its actions is not", () => {
    const policy = policyOf(model, ["1/2", "1/2"], 0);
    const found = judged({ policy }, ["56/11", "80/11"]);
    expect(found).toMatchObject({ optimal: false, suboptimalStates: [0] });
  });

  test("a rough enclosure leaves an interval", () => {
    const found = judgeEnclosed(
      question(model, { values: claimed(0, 2) }),
      enclose(model, ratios(0, 2)),
    );
    expect([...summary(found.values), text(found.radius)]).toEqual(["fail", "4", "16/3", "2/3"]);
    expect(found).toMatchObject({ optimal: null, suboptimalStates: [] });
  });

  const three = table("1/2", [0, 0], [0, 0], [0, 0], [1]);
  test.each([
    [1, [9, 0, 1], true],
    [1, [9, 0, "0.99"], null],
    [2, [9, 0, 1], null],
    [2, [9, 0, "1.01"], false],
    [[0, "1/2", "1/2"], [9, 0, 1], null],
    [["1/2", "1/2", 0], [9, 0, 1], false],
  ])(
    "action %j, with slacks %j that may be out by 1, is optimal: %s",
    (action, slacks, optimal) => {
      const rough = {
        table: three,
        centre: ratios(0, 0),
        low: R(-1),
        high: R(1),
        slacks: ratios(...slacks, 0),
      };
      const asked = question(three, { policy: policyOf(three, action, 0) });
      const suboptimalStates = optimal === false ? [0] : [];
      expect(judgeEnclosed(asked, rough, rough)).toMatchObject({ optimal, suboptimalStates });
    },
  );
});

describe("a claim under a horizon", () => {
  const model = twoStates();
  // From the terminal costs 0 and 6, the stages before are worth 3 and 6, and then 4 and 13/2.
  const horizon = { stages: 2, terminalCosts: ratios(0, 6) };
  const [move, stay] = [policyOf(model, 0, 0), policyOf(model, 1, 0)];
  const JUDGES = {
    doubles: (asked, on = horizon) => judgeStagesInFloats(asked, on, {}),
    "64 binary places": (asked, on = horizon) => judgeStagesInFractions(asked, on, {}, 64),
    fractions: (asked, on = horizon) => judgeStagesInFractions(asked, on, {}),
  };

  describe.each(Object.entries(JUDGES))("in %s", (_, judge) => {
    test("an error is found at its stage", () => {
      const later = [{ values: claimed(3, 7), q: claimed(4, 3, 6) }, { values: claimed(0, 6) }];
      const found = judge(
        question(model, { values: claimed(4, 6.5), q: claimed(4, 5, 6.5), later }),
      );
      expectAround(found.values, 1);
      expectAround(found.q, "1/2");
      expect(found).toMatchObject({
        values: { verdict: "fail", stage: 1, worst: 1 },
        q: { stage: 0 },
      });
      expect(found).toMatchObject({ optimal: null, suboptimalStates: [] });
    });

    test("a policy's losses add up over the stages", () => {
      const found = judge(question(model, { policy: stay, later: [{ policy: move }] }));
      expectAround(found.loss, 1);
      expect(found).toMatchObject({ optimal: false, suboptimalStates: [0] });
      expect(judge(question(model, { policy: move })).suboptimalStates).toEqual([]);
    });

    test("suboptimal states are in order, whatever their stages", () => {
      const two = table(1, [0, 0], [0, 1], [1, 0], [1, 1]);
      const asked = question(two, {
        policy: policyOf(two, 1, 0),
        later: [{ policy: policyOf(two, 0, 1) }],
      });
      expect(judge(asked).suboptimalStates).toEqual([0, 1]);
    });

    test("an action that ties with one whose sum is badly rounded is not blamed", () => {
      const tied = table(1, [0, plus(1e15, "1/3"), 1], [0, "1/3"], [1]);
      const last = { stages: 1, terminalCosts: ratios(0, -1e15) };
      const found = judge(question(tied, { policy: policyOf(tied, 1, 0) }), last);
      expect(found.suboptimalStates).toEqual([]);
    });

    test("an evaluation follows its policies", () => {
      const asked = question(model, { values: claimed(5, "20/3"), evaluated: [stay, move] });
      expectAround(judge(asked).values, 0);
    });

    test("roundings carry over from stage to stage", () => {
      // The first step back rounds a large sum, and the second takes the large part away again.
      const steps = table(1, [0, -1e15, 1], [1, 1e15, 2], [2, "1/3", 2]);
      const terminalCosts = ratios(0, 0, "1/3");
      expectAround(
        judge(question(steps, { values: claimed("1/3", plus(1e15, "2/3"), 1) }), {
          stages: 2,
          terminalCosts,
        }).values,
        0,
        1e3,
      );
      const thirds = question(table(1, [0, "1/3", 0]), { values: claimed("1000/3") });
      expectAround(judge(thirds, { stages: 1000, terminalCosts: ratios(0) }).values, 0, "1e-7");
    });
  });

  test("the radius is at least the sum of the stages' discounted radii", () => {
    const radius = (name, discount, stages) =>
      JUDGES[name](question(table(discount, [0, 1]), {}), { stages, terminalCosts: ratios(0) })
        .radius;
    expect(text(radius("64 binary places", 1, 4))).toBe(text(R(2 ** -62)));
    expect(text(radius("fractions", 1, 4))).toBe("0");
    const [two, three] = [2, 3].map(
      (stages) =>
        Number(radius("doubles", 1, stages).num) / Number(radius("doubles", 1, stages).den),
    );
    expect(three).toBeGreaterThan(1.2 * two);
    expectInOrder(radius("doubles", "1/2", 50), 3 * two);
  });

  test("only fractions prove that a policy is optimal", () => {
    const optimal = Object.values(JUDGES).map(
      (judge) => judge(question(model, { policy: move })).optimal,
    );
    expect(optimal).toEqual([null, null, true]);
  });

  test("doubles say nothing once a sum or a claim overflows", () => {
    const overflowing = table(
      "1e-10",
      [0, 0, { 0: "1/5", 1: "2/5", 2: "2/5" }],
      [0, "1e300"],
      [1],
      [2],
    );
    const last = { stages: 1, terminalCosts: ratios(...Array(3).fill(Number.MAX_VALUE)) };
    for (const parts of [{ values: claimed("1e300", 0, 0) }, {}])
      expect(JUDGES.doubles(question(overflowing, parts, "1e296"), last)).toBeUndefined();
    expect(JUDGES.doubles(question(model, { values: claimed("1e400", 0) }))).toBeUndefined();
  });

  test("progress is told at each stage", () => {
    const told = [];
    judgeStagesInFloats(question(model, {}), horizon, { onProgress: (p) => told.push(p) });
    const phase = "stepping back through the stages";
    expect(told).toEqual([0, 1, 2].map((done) => ({ phase, done, total: 2 })));
  });
});

const answer = (gain, bias, ...policy) => ({
  gain: ratios(...gain),
  bias: ratios(...bias),
  policy: Int32Array.from(policy),
});

describe("a claim about the total", () => {
  /** State 0 can stop for −1 or for 2, wait for nothing, or loop at a cost. State 1 leads to it. */
  const model = table(1, [0, -1], [0, 2], [0, 0, 0], [0, 1, 0], [1, 1, 0], [2]);
  const best = () => answer([0, 0, 0], [-1, 0, 0], 0, 4, 5);
  const judged = (action, gain, bias) =>
    judgeTotal(
      question(model, { policy: policyOf(model, action, 0, 0) }),
      best(),
      answer(gain, bias, 0, 1, 2),
    );

  test("values are held to the bias", () => {
    const found = judgeTotal(question(model, { values: claimed(-1, 2, 0) }), best());
    expect(summary(found.values)).toEqual(["fail", "2", "2"]);
    expect(found).toMatchObject({ optimal: null, suboptimalStates: [] });
  });

  test.each([
    ["the best action", 0, [0, 0, 0], [-1, 0, 0], "0", [], []],
    ["a dearer one", 1, [0, 0, 0], [2, 3, 0], "3", [0], []],
    ["waiting, which satisfies Bellman's equation", 2, [0, 0, 0], [0, 1, 0], "1", [0], []],
    ["paying for ever", 3, [1, 1, 0], [0, 0, 0], "0", [0], [0, 1]],
  ])("%s has its loss", (_, action, gain, bias, loss, suboptimalStates, unboundedStates) => {
    const found = judged(action, gain, bias);
    expect(text(found.loss.upper)).toBe(loss);
    expect(found).toMatchObject({ optimal: action === 0, suboptimalStates, unboundedStates });
  });

  test("a solver's word is not taken", () => {
    expect(() => judged(1, [0, 0, 0], [-1, 0, 0])).toThrow(/own check/);
    expect(() => judgeTotal(question(model, {}), answer([0, 0, 0], [2, 3, 0], 1, 4, 5))).toThrow(
      /own check/,
    );
  });
});

describe("a claim about the average", () => {
  /** State 0 chooses between a loop that costs 1 a step and one that costs 2. */
  const model = table(1, [0, 5, 1], [0, 0, 2], [0, 6, 1], [1, 1, 1], [2, 2, 2]);
  const judged = (parts, own?) =>
    judgeAverage(question(model, parts), answer([1, 1, 2], [4, 0, 0], 0, 3, 4), own);

  test("a gain has its error, and relative values their residual over the pairs that keep the gain", () => {
    const found = judged({ gain: claimed(1, 1, 5), values: claimed(16, 10, 0) });
    expect([summary(found.gain), summary(found.values)]).toEqual([
      ["fail", "3", "3"],
      ["fail", "2", "2"],
    ]);
    expect(text(found.values.optimal(0))).toBe("14");
    expect(found).toMatchObject({ optimal: null, suboptimalStates: [] });
    expect(judged({ values: claimed(16, 10, 0), tolerance: within(0, 2) }).values.verdict).toBe(
      "pass",
    );
  });

  test("a policy loses what its gain lacks, whatever its bias", () => {
    const worse = judged(
      { policy: policyOf(model, 1, 0, 0) },
      answer([2, 1, 2], [-2, 0, 0], 0, 1, 2),
    );
    expect(summary(worse.loss)).toEqual(["fail", "1", "1"]);
    expect(worse).toMatchObject({ optimal: false, suboptimalStates: [0] });
    const slower = judged(
      { policy: policyOf(model, 2, 0, 0) },
      answer([1, 1, 2], [5, 0, 0], 0, 1, 2),
    );
    expect(slower).toMatchObject({
      optimal: true,
      suboptimalStates: [],
      loss: { verdict: "pass" },
    });
  });
});

describe("bounds on the total", () => {
  const inFloats = (asked, bracket) => withUnbounded(asked, judgeTotalInFloats(asked, bracket));

  /** Value iteration with every cost lowered, and then raised, by a margin. */
  function* honest({ stateCount, firstPair, firstEntry, next, probability, cost, costSize }) {
    const solved = (margin) => {
      let v = new Float64Array(stateCount);
      for (let sweep = 0; sweep < 80; sweep++) {
        const q = cost.map((c, pair) => {
          for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
            c += probability[k] * v[next[k]];
          return c;
        });
        v = v.map((_, i) => {
          const [least, sizes] = [q, costSize].map((x) =>
            x.subarray(firstPair[i], firstPair[i + 1]),
          );
          return sizes.some(Boolean) || least.some(Boolean) ? Math.min(...least) + margin : 0;
        });
      }
      return v;
    };
    const margin = 1e-12 * Math.max(...solved(0).map(Math.abs), 1e-20);
    yield [solved(margin), solved(-margin)];
    yield [solved(-margin), solved(margin)];
  }
  /** The values are 3/7, 10/7 and 0. The second action loses 1e-30, and the third loops for ever. */
  const model = table(
    1,
    [0, "2/7", { 0: "1/3" }],
    [0, plus("3/7", "1e-30")],
    [0, 1, 0],
    [0, 2],
    [1, 1, 0],
    [2],
  );
  const judged = (parts, tolerance?, bracket = honest) =>
    inFloats(question(model, parts, tolerance), bracket);
  const taking = (action) => ({ policy: policyOf(model, action, 0, 0) });
  const offBy = (error) => ({ values: claimed("3/7", plus("10/7", error), 0) });

  test("a false bracket is passed over, and a true one decides", () => {
    const found = judged({ ...offBy("1/2"), ...taking(3) });
    expectAround(found.values, "1/2", "1e-9");
    expectAround(found.loss, "11/7", "1e-9");
    expect(found).toMatchObject({ optimal: false, suboptimalStates: [0], unboundedStates: [] });
  });

  test("a policy that may never end loses without bound, and the rest is judged apart", () => {
    const found = judged(taking(2));
    expect(found).toMatchObject({
      optimal: false,
      unboundedStates: [0, 1],
      loss: { verdict: "fail", unbounded: [0, 1] },
    });
    expectAround(found.loss, 0, "1e-9");
    const policy = { ...taking(2).policy, reached: () => Uint8Array.of(1, 0, 1) };
    expect(judged({ policy }).unboundedStates).toEqual([0]);
    const resting = table(1, [0, 1, 1], [0, 2, 1], [1, 0, 1]);
    const ends = inFloats(question(resting, { policy: policyOf(resting, 1, 0) }), honest);
    expect(ends.unboundedStates).toEqual([]);
  });

  test.each([
    ["1e-20", "1.001e-20", "pass"],
    ["1e-20", "0.999e-20", "fail"],
    ["1e-400", "1.001e-400", "pass"],
    ["1e-400", "0.999e-400", "fail"],
    ["1e-20", "1e-20", "undecided"],
  ])("an error of %s at a tolerance of %s is refined to: %s", (error, tolerance, verdict) => {
    const { values } = judged(offBy(error), tolerance);
    expect(values.verdict).toBe(verdict);
    expectAround(values, error, tolerance);
  });

  test("a policy's loss is refined too, until its actions are told apart", () => {
    const { loss, ...rest } = judged(taking(1), "0.999e-30");
    expectAround(loss, "1e-30", "1e-33");
    expect([loss.verdict, rest.optimal, rest.suboptimalStates]).toEqual(["fail", false, [0]]);
    expect(judged(taking(0), 0)).toMatchObject({ optimal: true, loss: { verdict: "pass" } });
    const plain = table(1, [0, "1/3"], [0, 2]);
    const asked = question(plain, { values: claimed("1/3"), policy: policyOf(plain, 0) }, "1e-20");
    expect(verdictsOf(inFloats(asked, honest)).join()).toBe("pass,,,pass");
  });

  /** The honest solver for so many calls, and then this one. */
  const turning = (calls, other) => (on, near) => (calls-- > 0 ? honest(on) : other(on, near));

  test("with no true bracket there are no findings, or none finer", () => {
    const none = () => [];
    expect(judged(offBy(0), 0, none)).toBeUndefined();
    for (const action of [2, 3])
      expect(judged(taking(action), 0, turning(1, none))).toBeUndefined();
    expect(judged(offBy(0), "1e-20", turning(1, none)).values.verdict).toBe("undecided");
  });

  test("the optimum is refined even where the policy's own bracket cannot be", () => {
    const ofOptimumOnly = (on, near) => (near || on.pairCount > 3 ? honest(on) : []);
    const found = judged({ ...offBy(0), ...taking(1) }, "1e-20", ofOptimumOnly);
    expect([found.values.verdict, found.loss.verdict]).toEqual(["pass", "undecided"]);
  });

  test("a verdict that doubles settle is not refined", () => {
    let calls = 0;
    judged(offBy(0), "1e-6", (on) => (calls++, honest(on)));
    expect(calls).toBe(1);
  });

  test("a policy that never ends from some state is not optimal, however near its values are", () => {
    const improper = table(1, [0, 1], [0, "1e-11", 0]);
    const asked = question(improper, { policy: policyOf(improper, 1) });
    const bracket = (on) => [
      on.pairCount > 1 ? [floats("1/2"), floats(2)] : [floats(0), floats(0)],
    ];
    expect(inFloats(asked, bracket)).toMatchObject({
      loss: { verdict: "fail", unbounded: [0] },
      unboundedStates: [0],
    });
  });

  test("a bracket that is true, and no narrower, ends the refining", () => {
    const wide = () => [[Float64Array.of(-9, -19, 0), Float64Array.of(9, 19, 0)]];
    expectAround(judged(offBy(0), "1e-20", turning(1, wide)).values, 0, "1e-9");
  });

  test("a solver that writes into its starting point changes neither the claim nor the optimum", () => {
    const scribbling = (on, near) => (near?.fill(7), honest(on));
    const found = judged({ ...offBy(0), ...taking(3) }, undefined, scribbling);
    expectAround(found.values, 0, "1e-9");
    expectAround(found.loss, "11/7", "1e-9");
  });
});

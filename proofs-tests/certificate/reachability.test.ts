// The certificate of reachability, given every witness for every guess on a grid, and its judge.
import { judgeReachability } from "./solved.js";
import { describe, expect, test } from "vitest";
import {
  judgeReachabilityInFloats,
  nonConserving,
} from "../../src/certificate/reachability-judge.js";
import { proveBracket, proveValues } from "../../src/certificate/reachability.js";
import { toFloat } from "../../src/exact/float.js";
import { pairsOf } from "../../src/model/table.js";
import { withNegatedCosts } from "../../src/model/variants.js";
import { claimed, expectAround, expectInOrder, floats, plus, policyOf } from "./tables.js";
import { question, R, summary, table, text, within } from "./tables.js";

const INF = "Infinity";
const HALF = "1/2";
const TARGET = [1, 0, 0];

/** Each has the rows of states 1 and 2, then their least and greatest values, worked by hand. */
// prettier-ignore
const MODELS = {
  "gamble or wait": [false, [[1, 0, { 0: HALF, 2: HALF }], [1, 0, 1], [2, 0, 2]], [0, 0], [HALF, 0]],
  "a ring with an exit": [false, [[1, 0, 2], [2, 0, 1], [2, 0, { 0: HALF }]], [0, 0], [HALF, HALF]],
  "try again, or once": [false, [[1, 0, { 0: HALF, 1: HALF }], [1, 0, 2], [2, 0, { 0: HALF }]], [HALF, HALF], [1, HALF]],
  "wait for free, or pay": [true, [[1, 0, 1], [1, 1, 0], [2, 1, 1]], [1, 2], [INF, INF]],
  "a free way past a trap": [true, [[1, 0, { 0: HALF, 2: HALF }], [1, 2, 0], [2, 0, 2]], [2, INF], [INF, INF]],
  "a way that stops short": [true, [[1, 1, { 0: HALF, 1: HALF }], [1, 1, 2], [2, 0, { 0: HALF }]], [2, INF], [INF, INF]],
  "a short way and a long": [true, [[1, 1, 0], [1, 1, 2], [2, 1, 0]], [1, 1], [2, 1]],
  "a free ring with an exit": [true, [[1, 0, 2], [2, 0, 1], [2, 0, 0]], [0, 0], [INF, INF]],
};

function query(name, maximises) {
  const [sumsPayoffs, rows] = MODELS[name];
  const own = table(1, [0, Number(!sumsPayoffs)], ...rows);
  return { table: own, target: Uint8Array.from(TARGET), sumsPayoffs, maximises };
}

const finite = (values) => values.map((x) => (x === INF ? 0 : x));
const marks = (values) => Uint8Array.from(values, (x) => x === INF);
const witness = (values, policy, ranks) => ({
  infinite: marks(values),
  policy: Int32Array.from(policy),
  ranks: Int32Array.from(ranks),
});
const exact = (values, ...rest) => ({ ...witness(values, ...rest), values: finite(values).map(R) });

/** A billionth to each side of the values, but for the target's. */
function bracket(values, ...rest) {
  const scaled = (factor) => floats(...finite(values)).map((x, i) => (i === 0 ? x : x * factor));
  return { ...witness(values, ...rest), lower: scaled(1 - 1e-9), upper: scaled(1 + 1e-9) };
}

function isProvedExactly(asked, ...given) {
  try {
    return Boolean(proveValues(asked, exact(...given)));
  } catch (error) {
    if (/not those of the question/.test(error.message)) return false;
    throw error;
  }
}
const isBracketed = (asked, ...given) => proveBracket(asked, bracket(...given)) !== undefined;

const both = (first, second = first) => first.flatMap((a) => second.map((b) => [a, b]));

describe.each(both(Object.keys(MODELS), [false, true]))("%s, maximising: %s", (name, maximises) => {
  test.each([isProvedExactly, isBracketed])(
    "some witness proves the truth, and none a falsehood: %#",
    (proves) => {
      const asked = query(name, maximises);
      const grid = asked.sumsPayoffs ? [-1, 0, 1, 2, INF] : [-1, 0, HALF, 1, 2, INF];
      const witnesses = both(
        both(pairsOf(asked.table, 1), pairsOf(asked.table, 2)),
        both([0, 1, 2]),
      );
      const proved = both(grid).filter((guess) =>
        witnesses.some(([pairs, ranks]) =>
          proves(asked, [Number(!asked.sumsPayoffs), ...guess], [0, ...pairs], [0, ...ranks]),
        ),
      );
      expect(proved).toEqual([MODELS[name][2 + Number(maximises)]]);
    },
  );
});

describe("a true certificate, spoilt in one place", () => {
  const asked = () => query("a short way and a long", true);
  const TRUE = [
    [0, 2, 1],
    [0, 2, 3],
    [0, 2, 1],
  ];
  const chances = () => query("try again, or once", true);
  const CHANCES = [
    [1, 1, HALF],
    [0, 1, 3],
    [0, 1, 1],
  ];

  test.each(both([0, 1, 2], ["1e-40", "-1e-40"]))("state %i moved by %s is refused", (i, nudge) => {
    for (const [on, [values, ...rest]] of [
      [asked(), TRUE],
      [chances(), CHANCES],
    ]) {
      expect(isProvedExactly(on, values, ...rest)).toBe(true);
      expect(isProvedExactly(on, values.with(i, plus(values[i], nudge)), ...rest)).toBe(false);
    }
  });

  test.each([
    ["lower", 2, 1 + 2 ** -52],
    ["upper", 2, 1 - 2 ** -53],
    ["lower", 0, 5e-324],
    ["upper", 1, NaN],
    ["upper", 1, Infinity],
    ["upper", 1, 1e300],
    ["lower", 1, -1],
  ])("a bracket whose %s side in state %i is %d is refused", (side, i, x) => {
    const guess = bracket(...TRUE);
    expect(proveBracket(asked(), guess)).toEqual(guess);
    expect(proveBracket(asked(), { ...guess, [side]: guess[side].with(i, x) })).toBeUndefined();
  });

  test.each([
    ["lower", 0, 1 + 2 ** -52],
    ["upper", 0, 1 - 2 ** -53],
    ["upper", 1, 1 - 2 ** -53],
  ])("a probability whose %s side in state %i is %d is refused", (side, i, x) => {
    const guess = bracket(...CHANCES);
    expect(proveBracket(chances(), { ...guess, [side]: guess[side].with(i, x) })).toBeUndefined();
  });

  test("a payoff too small for doubles to see still counts", () => {
    const on = { ...asked(), table: table(1, [0, 0], [1, "1e-30", 2], [2, 1, 0]) };
    const guess = bracket([0, 1, 1], [0, 1, 2], [0, 2, 1]);
    expect(proveBracket(on, guess)).toBeUndefined();
    expect(proveBracket(on, { ...guess, upper: guess.upper.with(1, 1.1) })).toBeDefined();
  });

  test("a slack that rounds to 0 proves neither side", () => {
    const on = { ...chances(), table: table(1, [0, 1], [1, 0, { 0: "1/3" }], [2, 0, 2]) };
    const guess = bracket([1, "1/3", 0], [0, 1, 2], [0, 1, 0]);
    expect(proveBracket(on, guess)).toBeDefined();
    for (const side of ["lower", "upper"])
      expect(proveBracket(on, { ...guess, [side]: guess[side].with(1, 1 / 3) })).toBeUndefined();
  });

  test("a state is not infinite because it leads to one of a higher rank, which leads on to the target", () => {
    const rows = [
      [0, 0],
      [1, 0, 2],
      [2, 0, { 0: HALF, 1: HALF }],
    ];
    const sure = { ...asked(), table: table(1, ...rows) };
    expect(isProvedExactly(sure, [0, INF, INF], [0, 1, 2], [0, 1, 2])).toBe(false);
  });

  test("the number of an infinite state must be 0", () => {
    const trap = query("a free way past a trap", false);
    const given = [
      [0, 2, INF],
      [0, 2, 3],
      [0, 1, 0],
    ];
    expect(() => proveValues(trap, { ...exact(...given), values: [0, 2, 9].map(R) })).toThrow();
    expect(proveBracket(trap, { ...bracket(...given), upper: floats(0, 3, 9) })).toBeUndefined();
  });

  test("a policy that borrows another state's pair is refused, and so is a list that is short", () => {
    expect(() => proveValues(asked(), exact(...TRUE.with(1, [0, 3, 3])))).toThrow("another state");
    expect(() => proveBracket(asked(), bracket(...TRUE.with(2, [0, 1])))).toThrow("2 entries");
  });
});

describe("a claim about reachability", () => {
  /** Paying 2 is best. The free way is infinite, since it can fall into the trap. */
  const TRAP = "a free way past a trap";
  const LONG = "a short way and a long";
  /** For each model and objective: the optimum, and then the answer under the policy's pair in state 1. */
  const ANSWERS = {
    [`${TRAP} false`]: [
      [
        [0, 2, INF],
        [0, 2, 3],
        [0, 1, 0],
      ],
      [
        [0, INF, INF],
        [0, 1, 2],
        [0, 1, 0],
      ],
      [
        [0, 2, INF],
        [0, 1, 2],
        [0, 1, 0],
      ],
    ],
    [`${LONG} true`]: [
      [
        [0, 2, 1],
        [0, 2, 3],
        [0, 2, 1],
      ],
      [
        [0, 1, 1],
        [0, 1, 2],
        [0, 1, 1],
      ],
      [
        [0, 2, 1],
        [0, 1, 2],
        [0, 2, 1],
      ],
    ],
    "wait for free, or pay false": [
      [
        [0, 1, 2],
        [0, 2, 3],
        [0, 1, 2],
      ],
      [
        [0, INF, INF],
        [0, 1, 2],
        [0, 0, 1],
      ],
    ],
  };
  const asCosts = (values, sign) => ({
    ...claimed(...finite(values).map((x) => sign * toFloat(R(x)))),
    floats: Float64Array.from(values, (x) => sign * Number(x)),
    infinite: values.includes(INF) ? marks(values) : undefined,
  });

  function posed(name, maximises, { values, q, action, ...parts }) {
    const { table: paid, ...property } = query(name, maximises);
    const sign = maximises ? -1 : 1;
    const asked = question(maximises ? withNegatedCosts(paid) : paid, {
      property,
      values: values && asCosts(values, sign),
      q: q && asCosts(q, sign),
      policy: action === undefined ? undefined : policyOf(paid, 0, action, 0),
      ...parts,
    });
    const answers = ANSWERS[`${name} ${maximises}`];
    return [asked, (each) => answers[each.table.pairCount === 4 ? 0 : 1 + action]];
  }
  const exactly = (...given) => {
    const [asked, answer] = posed(...given);
    return judgeReachability(asked, (each) => exact(...answer(each)));
  };
  const inFloats = (...given) => {
    const [asked, answer] = posed(...given);
    return judgeReachabilityInFloats(asked, (each) => bracket(...answer(each)));
  };

  describe.each([exactly, inFloats])("judge %#", (judge) => {
    test("values have their true error, as costs", () => {
      const { values, optimum, loss, ofPolicy, unboundedStates } = judge(LONG, true, {
        values: [0, 2.25, 1],
      });
      expectAround(values, "1/4", "1e-8");
      expect(values).toMatchObject({ verdict: "fail", worst: 1 });
      expect([values.unbounded, loss, ofPolicy, unboundedStates].filter(Boolean)).toEqual([]);
      expectInOrder(-2 - 3e-9, optimum.at(1)[0], -2, optimum.at(1)[1], -2 + 3e-9);
      expect(optimum.at(0).map(text)).toEqual(["0", "0"]);
    });

    test.each([
      [[0, 2, INF], "pass", undefined],
      [[0, 2, 0], "fail", [2]],
      [[0, INF, INF], "fail", [1]],
      [[0, INF, 7], "fail", [1, 2]],
    ])("%j is a %s, being infinite where the truth is or not", (values, verdict, unbounded) => {
      const found = judge(TRAP, false, { values });
      expect([found.values.verdict, found.values.unbounded]).toEqual([verdict, unbounded]);
      expect([found.values.worst, found.optimum.infinite[2]]).toEqual([unbounded?.[0] ?? 1, 1]);
    });

    test("a relative tolerance lets an exact 0 pass, and nothing near it", () => {
      const verdictOn = (...values) =>
        judge(LONG, true, { values, tolerance: within(0, "1e-6") }).values.verdict;
      expect([verdictOn(0, 2, 1), verdictOn(1e-9, 2, 1), verdictOn(0, 0, 1)]).toEqual([
        "pass",
        "fail",
        "fail",
      ]);
    });

    test("from a start, the other states do not count", () => {
      const tolerance = { ...within("1e-6"), only: [1] };
      expect(judge(TRAP, false, { values: [5, 2, 0], tolerance }).values.verdict).toBe("pass");
    });

    test("a policy loses what it does not earn, or without bound if it misses the target", () => {
      const short = judge(LONG, true, { action: 0 });
      expectAround(short.loss, 1, "1e-8");
      expectInOrder(-1.01, short.ofPolicy.at(1)[0], -1, short.ofPolicy.at(1)[1], -0.99);
      expect([short.loss.unbounded, short.optimal]).toEqual([undefined, false]);
      const trapped = judge(TRAP, false, { action: 0 });
      expect([trapped.loss.unbounded, trapped.ofPolicy.infinite[1]]).toEqual([[1], 1]);
      expect(judge(TRAP, false, { action: 1 }).loss.verdict).toBe("pass");
    });
  });

  test.each([
    [LONG, true, 0, [1]],
    [LONG, true, 1, []],
    [TRAP, false, 0, [1]],
    [TRAP, false, 1, []],
    ["wait for free, or pay", false, 0, [1]],
  ])("in %s, maximising: %s, action %i is to blame in %j", (name, maximises, action, states) => {
    expect(exactly(name, maximises, { action }).suboptimalStates).toEqual(states);
    // Waiting satisfies Bellman's equation, so bounds cannot blame it.
    const proved = name.startsWith("wait") ? [] : states;
    expect(inFloats(name, maximises, { action }).suboptimalStates).toEqual(proved);
  });

  test("where the greatest total is infinite, just the actions that miss the target are optimal", () => {
    const proved = { signs: new Int8Array(4), infinite: Uint8Array.of(0, 1, 1) };
    expect([...nonConserving(query(TRAP, true), proved)]).toEqual([0, 0, 1, 0]);
  });

  test("a state that a policy leaves out is left to an opponent", () => {
    const policy = { ...policyOf(query(LONG).table, 0, 1, 0), omitted: Uint8Array.of(0, 1, 0) };
    const [asked] = posed(LONG, true, { policy });
    const [best] = ANSWERS[`${LONG} true`];
    const worst = [
      [0, 1, 1],
      [0, 1, 3],
      [0, 1, 1],
    ];
    const found = judgeReachability(asked, ({ maximises }) => exact(...(maximises ? best : worst)));
    expect([summary(found.loss), found.suboptimalStates]).toEqual([["fail", "1", "1"], [1]]);
  });

  test("a state that the policy does not reach is not blamed", () => {
    const policy = {
      ...policyOf(query(LONG).table, 0, 0, 0),
      reached: () => Uint8Array.of(1, 0, 1),
    };
    expect(exactly(LONG, true, { action: 0, policy }).suboptimalStates).toEqual([]);
  });

  test("action values are one step from the optimum, exactly or by bounds", () => {
    expect(summary(exactly(LONG, true, { q: [0, 1, 2.5, 1] }).q)).toEqual(["fail", HALF, HALF]);
    expect(exactly(TRAP, false, { q: [0, INF, 2, INF] }).q.verdict).toBe("pass");
    expect(exactly(TRAP, false, { q: [0, 0, 2, INF] }).q.unbounded).toEqual([1]);
    expect(inFloats(LONG, true, { q: [0, 1, 2, 1] }).q.verdict).toBe("pass");
    const { verdict, lower, upper } = inFloats(LONG, true, { q: [0, 1, 2.5, 1] }).q;
    expect(verdict).toBe("fail");
    expectInOrder(0.4999, lower, 0.5, upper, 0.5001);
    expect(inFloats(TRAP, false, { q: [0, 0, 2, INF] }).q.unbounded).toEqual([1]);
  });

  test("the radius is that of the widest bracket", () => {
    expectInOrder(1.9e-9, inFloats(LONG, true, {}).radius, 2.1e-9);
    expect(exactly(LONG, true, {})).toMatchObject({ radius: { num: 0n }, suboptimalStates: [] });
  });

  test("there are no findings from a false bracket, or for a claim that overflows", () => {
    const [asked, answer] = posed(LONG, true, { action: 0 });
    for (const pairCount of [3, 4]) {
      const spoilt = (each) =>
        each.table.pairCount === pairCount ? answer(each).with(0, [0, 3, 1]) : answer(each);
      expect(judgeReachabilityInFloats(asked, (each) => bracket(...spoilt(each)))).toBeUndefined();
    }
    expect(judgeReachabilityInFloats(asked, () => undefined)).toBeUndefined();
    const values = claimed(0, "1e400", 1);
    expect(
      judgeReachabilityInFloats({ ...asked, values }, (each) => bracket(...answer(each))),
    ).toBeUndefined();
  });

  test("a solver that moves the target does not change the question", () => {
    const [asked, answer] = posed(TRAP, false, {});
    judgeReachability(asked, (each) => (each.target.fill(1), exact(...answer(each))));
    expect([...asked.property.target]).toEqual(TARGET);
  });
});

// Files that fit two readings: the right one is taken where the data tells, and otherwise a note says so.
import { createMdp, parseClaim, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { pickle } from "../support/writers.js";

const json = JSON.stringify;
const codes = ({ notes }) => notes.map(({ code }) => code);
const transposed = (rows) => rows[0].map((_, k) => rows.map((row) => row[k]));

/** At discount 0, the optimal Q table is the table of rewards. */
const model = (q, actions = q[0].map((_, k) => k), states = q.map((_, i) => i)) =>
  createMdp({
    discount: 0,
    states,
    actions,
    choices: q.flatMap((row, i) =>
      row.map((reward, k) => ({ state: states[i], action: actions[k], reward, stop: 1 })),
    ),
  });
const SQUARE = [
  [1.5, 2.5],
  [4.5, 3.5],
];
const TALL = [...SQUARE, [0.5, 6.5]];

describe("a Q table with keys on both axes", () => {
  const keyed = (rows, outer = rows.map((_, i) => i)) =>
    json(Object.fromEntries(rows.map((row, i) => [outer[i], { ...row }])));

  test.each([[[0, 1]], [["low", "high"]]])("is an assumption if it is square: %j", (states) => {
    const judge = (text, options) =>
      verify(model(SQUARE, [0, 1], states), parseClaim(text), options);
    expect(judge(keyed(SQUARE)).verdict).toBe("pass");
    expect(codes(judge(keyed(transposed(SQUARE))))).toContain("layout-assumed");
    expect(() => judge(keyed(SQUARE), { strict: true })).toThrow(/pandas.*orient="values"/);
    expect(judge(json(SQUARE), { strict: true }).verdict).toBe("pass");
  });

  test("is read with the actions outside where only that fits", () => {
    for (const [q, actions] of [
      [TALL, [0, 1]],
      [transposed(TALL), [0, 1, 2]],
      [SQUARE, ["left", "right"]],
    ]) {
      const judge = (rows) =>
        verify(model(q, actions), parseClaim(keyed(transposed(rows), actions)), { strict: true });
      expect([judge(q).verdict, judge(q.toReversed()).verdict]).toEqual(["pass", "fail"]);
    }
  });

  test("is not taken for values because an action is named u", () => {
    const text = keyed(transposed(TALL), ["u", "d"]);
    const judge = (file) => verify(model(TALL, ["u", "d"]), parseClaim(file));
    expect(() => judge(text)).toThrow(/keys are the model's actions.*under the key q/);
    expect(judge(`{"q": ${text}}`).verdict).toBe("pass");
  });

  test("is no assumption if its file says which keys are states", () => {
    const pairs = SQUARE.flatMap((row, state) => row.map((q, action) => ({ state, action, q })));
    for (const text of [
      json(pairs),
      json(SQUARE.map((row, state) => ({ state, q: { ...row } }))),
      json(Object.fromEntries(pairs.map(({ state, action, q }) => [`(${state}, ${action})`, q]))),
      `state,action,q\n${pairs.map(Object.values).join("\n")}`,
    ])
      expect(verify(model(SQUARE), parseClaim(text), { strict: true }).verdict).toBe("pass");
  });
});

describe("the pair (values, policy)", () => {
  const floats = (list) => Float64Array.from(list);
  const integers = (list) => BigInt64Array.from(list, BigInt);
  const VALUES = [2.5, 4.5, 6.5];
  const verdicts = ({ values, policy }) => [values?.verdict, policy?.verdict];

  test("is told from a square Q table by the types of its arrays, in either order", () => {
    for (const [policy, verdict] of [
      [[1, 0], "pass"],
      [[1, 1], "fail"],
    ]) {
      const pair = [floats([2.5, 4.5]), integers(policy)];
      for (const claim of [pair, pair.toReversed()]) {
        for (const horizon of [undefined, 1])
          expect(
            verdicts(verify(model(SQUARE), claim, { horizon, strict: true, indexBase: 0 })),
          ).toEqual(["pass", verdict]);
      }
    }
  });

  test.each([
    ["lists", (policy) => [VALUES, policy]],
    ["dicts", (policy) => [{ ...VALUES }, { ...policy }]],
    ["probabilities, then values", (policy) => [policy.map((u) => [1 - u, u]), VALUES]],
  ])("is read from %s", (_, pairOf) => {
    const judge = (policy) => verdicts(verify(model(TALL), parseClaim(pickle(pairOf(policy)))));
    expect(judge([1, 0, 1])).toEqual(["pass", "pass"]);
    expect(judge([1, 0, 0])).toEqual(["pass", "fail"]);
  });

  test("is an assumption where the same rows could be a Q table", () => {
    const judge = (q, rows, options) => verify(model(q), parseClaim(json(rows)), options);
    expect(() => judge(TALL, [VALUES, [1, 0, 1]], { strict: true })).toThrow(/columns of a Q/);
    const q = SQUARE.with(1, [1, 0]);
    expect(judge(q, q)).toMatchObject({ verdict: "pass", notes: [{ code: "layout-assumed" }] });
    expect(judge(q, { q }, { strict: true }).verdict).toBe("pass");
  });
});

describe.each([
  ["CSV", (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n")],
  ["records", json],
  [
    "lists",
    (rows) => {
      const [states, strategy, recommended_action] = transposed(rows.map(Object.values));
      return json({ states, strategy, recommended_action });
    },
  ],
])("two names for a policy in %s", (_, write) => {
  const BEST = ["sell", "hold", "sell"];
  const judge = (first, second, part) => {
    const rows = [1, 2, 0].map((state) => ({
      state,
      strategy: first[state],
      recommended_action: second[state],
    }));
    return verify(model(TALL, ["hold", "sell"]), parseClaim(write(rows), { part }));
  };

  test.each([undefined, "policy"])(
    "the one with the model's actions is taken (part %s)",
    (part) => {
      for (const strategy of [
        ["bold", "bold", "timid"],
        [0, 0, 1],
      ]) {
        expect(judge(strategy, BEST, part)).toMatchObject({
          verdict: "pass",
          notes: [{ code: "policy-assumed" }],
        });
        expect(judge(strategy, BEST.with(0, "hold"), part).verdict).toBe("fail");
      }
    },
  );

  test("the first stays if it holds actions, with a note if the other has different ones", () => {
    expect(codes(judge(BEST, BEST))).not.toContain("policy-assumed");
    expect(codes(judge(BEST, ["yes", "no", "no"]))).not.toContain("policy-assumed");
    const result = judge(BEST.with(0, "hold"), BEST);
    expect([result.verdict, codes(result).at(-1)]).toEqual(["fail", "policy-assumed"]);
  });
});

test("one row under the names of the states follows those names", () => {
  const verdict = (text) =>
    verify(model(SQUARE, [0, 1], ["low", "high"]), parseClaim(text)).verdict;
  expect([verdict("high,low\n4.5,2.5\n"), verdict("high,low\n2.5,4.5\n")]).toEqual([
    "pass",
    "fail",
  ]);
});

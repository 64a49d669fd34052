// Files that fit two readings: the right one is taken where the data tells, and otherwise a note says so.
import { createMdp, parseClaim, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";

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

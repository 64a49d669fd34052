// The answers of PRISM and Storm, and lists of records.
import { createMdp, parseClaim, parseModel, verify } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";

// Each state lists its actions in another order. The best are "pay" in 0, and "wait" in 1.
const drn = (names) =>
  parseModel(
    `@type: MDP\n@parameters\n\n@reward_models\nr\n@nr_states\n3\n@nr_choices\n5\n@model
state 0 [0]\naction ${names[0]} [0]\n0 : 1\naction ${names[1]} [1]\n1 : 1
state 1 [0]\naction ${names[1]} [0]\n2 : 1\naction ${names[0]} [2]\n2 : 1
state 2 [0]\naction done [0]\n2 : 1\n`,
    { discount: 0.5, objective: "maximize" },
  );
const mdp = drn(["wait", "pay"]);
const json = JSON.stringify;
const judge = (text, model = mdp, options = {}) => verify(model, parseClaim(text), options);
const scheduler = (indexes, s = (state) => state) =>
  json(indexes.map((index, state) => ({ c: [{ index, prob: 1 }], s: s(state) })));
const mixed = (p) =>
  `[{"s": 0, "c": [{"index": 0, "prob": ${p}}, {"index": 1, "prob": ${1 - p}}]}, {"s": 1, "c": [{"index": 3, "prob": 1.0}]}, {"s": 2, "c": "undefined"}]`;
const records = (values, actions) =>
  json([2, 1, 0].map((state) => ({ state, value: values[state], action: actions[state] })));
const pairs = (last) =>
  json(
    [
      [0, "wait", 1],
      [0, "pay", 2],
      [1, "wait", 2],
      [1, "pay", 0],
      [2, "done", last],
    ].map(([state, action, q]) => ({ state, action, q })),
  );

test.each([
  ["positions among a state's own choices", "0=1\n1=1\n", "0=1\n1=0\n"],
  ["names", "0=pay\n1=wait\n2=\n", "0=pay\n1=pay\n2=done\n"],
  ["a vector", "2.0\n2.0\n1.0E-9\n", "2.0\nInfinity\n0.0\n"],
  [
    "a vector in the log",
    "0:(0,true)=2.0\n2:(2,true)=0.0\n1:(1,true)=2.0",
    "0:(0)=2\n1:(1)=0\n2:(2)=2",
  ],
  ["a scheduler", scheduler([1, 3, 4]), scheduler([1, 2, 4])],
  ["a scheduler with variables", ...[3, 2].map((k) => scheduler([1, k, 4], (x) => ({ x })))],
  ["a scheduler that randomises", mixed(0), mixed(0.5)],
  ["a result", ...[0, null].map((last) => json([2, 2, last].map((v, s) => ({ l: [], s, v }))))],
  [
    "a result with variables",
    ...[0, 1].map((z) => json([2, 2, z].map((v, x) => ({ s: { x }, v })))),
  ],
  ["records", ...["wait", "pay"].map((a) => records([2, 2, 0], ["pay", a, "done"]))],
  [
    "records under a key",
    ...[2, 3].map((v) => `{"policy": ${records([2, v, 0], ["pay", "wait"])}}`),
  ],
  ["records for each pair", pairs(0), pairs(1)],
])("%s: the right answer passes, and a wrong one fails", (_, right, wrong) => {
  expect([judge(right, mdp, { strict: true }).verdict, judge(wrong).verdict]).toEqual([
    "pass",
    "fail",
  ]);
});

test.each([
  ["0=2\n1=0\n", /state 0 has the actions "wait", "pay".*"2"/],
  ["0=go\n", /type=indices/],
  ["(0,true)=pay\n", /variables.*type=indices/],
  ["0,0=pay\n", /memory/],
  ["0=1\n0=1\n", /state 0 is given twice/],
  ["0=1\nrest\n", /line 2/],
  [scheduler([1, 1, 4]), /record 2: the choice with index 1 belongs to state 0, not 1/],
  [scheduler([1, 3, 5]), /record 3: the index is 5/],
  ['[{"s": 0, "m": 0, "c": [{"index": 0}]}]', /memory/],
  ['[{"state": 0, "value": 2}, {"state": 1}]', /record 2 has no "value"/],
  ['[{"state": 0, "value": 2}, {"state": 0, "value": 2}]', /given twice/],
  [records([2, null, 0], []), /found null/],
])("%s is refused", (text, message) => expect(() => judge(text)).toThrow(message));

test("choices that are also labels are positions, with a note", () => {
  expect(judge("0=1\n1=1\n", drn([0, 1]))).toMatchObject({
    verdict: "pass",
    notes: [{ code: "positions-assumed" }],
  });
  expect(() => judge("0=1\n1=1\n", mdp, { indexBase: 1 })).toThrow(/count from 0/);
});

test("rows keyed by the actions s and a are not taken for records", () => {
  const q = [{ s: 1, a: 2 }, { s: 2, a: 0 }, { done: 0 }];
  const model = drn(["s", "a"]);
  expect(verify(model, parseClaim(json(q), { part: "q" })).verdict).toBe("pass");
  expect(verify(model, { q }).verdict).toBe("pass");
});

test("the quick reading of one number a line agrees with that of a table", () => {
  const numeral = fc.stringMatching(/^-?(\d{1,4}(\.\d{1,4})?([eE][-+]?\d\d?)?|Infinity)$/);
  fc.assert(
    fc.property(fc.array(numeral, { minLength: 1 }), (numerals) => {
      // A comment makes the same lines a table.
      const [quick, table] = ["", "# V2\n"].map((top) => parseClaim(top + numerals.join("\n")));
      expect(quick.values).toEqual(table.values);
    }),
  );
});

/** State 0 goes to the goal for 2, or to a trap that it never leaves. */
const trap = (cost, discount = 1) =>
  createMdp({
    discount,
    choices: [
      { state: 0, action: "go", cost: 2, next: { 2: 1 } },
      { state: 0, action: "fall", cost: 2, next: { 1: 1 } },
      { state: 1, action: "stay", cost, next: { 1: 1 } },
      { state: 2, action: "stay", cost: 0, next: { 2: 1 } },
    ],
  });

test("Storm's 100000000000 is Infinity only where a value can be", () => {
  const result = (values) => json(values.map((v, s) => ({ s, v })));
  const until = { until: [2] };
  expect(judge(result([2, 1e11, 0]), trap(1), until)).toMatchObject({
    verdict: "pass",
    notes: [{ code: "number-as-infinity" }],
  });
  expect(judge(result([1e11, 1e11, 0]), trap(1), until).verdict).toBe("fail");
  expect(judge(json([2, 1e11, 0]), trap(1), until).verdict).toBe("fail");
  expect(judge(result([2, null, 0]), trap(1), { ...until, strict: true }).verdict).toBe("pass");
  expect(judge(result([2, 1e11, 0]), trap(5e10, 0.5), { strict: true }).verdict).toBe("pass");
});

test("an empty strategy passes only where no choice matters", () => {
  for (const reading of [{ part: "policy" }, { name: "max.strat" }]) {
    const verdict = (options) => verify(trap(1), parseClaim(new Uint8Array(), reading), options);
    expect(verdict({ reach: [1, 2], objective: "maximize" })).toMatchObject({
      verdict: "pass",
      notes: expect.arrayContaining([expect.objectContaining({ code: "empty-strategy" })]),
    });
    expect(verdict({ reach: [2], objective: "maximize" }).verdict).toBe("fail");
    expect(() => verdict({ average: true })).toThrow(/the file is empty/);
  }
  expect(() => parseClaim("")).toThrow(/the file is empty/);
});

// An occupancy and a start value, in each form, are matched to the same numbers.
import { createMdp, parseClaim } from "exact-mdp";
import { expect, test } from "vitest";
import { matchClaim } from "../../src/claim/match-claim.js";
import { problemOf } from "../../src/criteria/index.js";
import { modelOf } from "../../src/model/mdp.js";
import { npy } from "../support/writers.js";

const json = JSON.stringify;
// Nothing leads to "low". "high" cannot wait, and "mid" lists its actions in another order.
const PAIRS = [
  ["low", "wait"],
  ["low", "go"],
  ["mid", "go"],
  ["mid", "wait"],
  ["high", "go"],
];
const mdp = createMdp({
  discount: 0.5,
  states: ["low", "mid", "high", "end"],
  actions: ["wait", "go"],
  terminal: ["end"],
  choices: PAIRS.map(([state, action]) => ({ state, action, reward: 1, next: { end: 1 } })),
});

function match(claim, options = {}) {
  const problem = problemOf(modelOf(mdp), options);
  return matchClaim(problem.model, problem, claim, options);
}

function read(source) {
  const { occupancy } = match(parseClaim(source, { part: "occupancy" }), { from: "mid" });
  return [occupancy.byPair, ...occupancy.numbers.floats];
}

test.each([
  "[0.5, 0.25, 0, 1.5]",
  "0.5\n0.25\n0\n1.5\n",
  "0.5,0.25,0,1.5\n",
  '"","end","low","mid","high"\n"1",1.5,0.5,0.25,0\n',
  ",0\n0,0.5\n1,0.25\n2,0\n3,1.5\n",
  "state,pi\nend,1.5\nlow,0.5\nmid,0.25\n",
  "state,probability\nend,1.5\nlow,0.5\nmid,0.25\n",
  "state,value,occupancy\nend,9,1.5\nlow,9,0.5\nmid,9,0.25\n",
  '{"low": 0.5, "mid": 0.25, "end": 1.5}',
  '{"pi": [0.5, 0.25, 0, 1.5]}',
  '{"values": [9, 9, 9, 9], "occupancy": [0.5, 0.25, 0, 1.5]}',
  json([0.5, 0.25, 0, 1.5].map((visits, i) => ({ state: mdp.states[i], visits }))),
  json([0.5, 0.25, 0, 1.5].map((v, s) => ({ s, v }))),
  npy([[0.5], [0.25], [0], [1.5]]),
])("by state, case %#", (source) => expect(read(source)).toEqual([false, 0.5, 0.25, 0, 1.5]));

const byChoice = { "low wait": 1.5, "low go": 0, "mid wait": 3.5, "mid go": 2.5, "high go": 4.5 };
const flat = Array.from(mdp.choices(), ({ state, action }) => byChoice[`${state} ${action}`]);
const table = [
  [1.5, 0],
  [3.5, 2.5],
  [0, 4.5],
  [0, 0],
];
const rows = PAIRS.map(([state, action]) => ({ state, action, x: byChoice[`${state} ${action}`] }));

test.each([
  json(flat),
  flat.join(),
  json(table.flat()),
  npy(table),
  `wait,go\n${table.join("\n")}`,
  `state,action,x\n${rows.map(Object.values).join("\n")}`,
  json(rows),
  json({ low: { wait: 1.5 }, mid: { wait: 3.5, go: 2.5 }, high: { go: 4.5 } }),
  json(Object.fromEntries(rows.map(({ state, action, x }) => [`('${state}', '${action}')`, x]))),
])("by pair, case %#", (source) => expect(read(source)).toEqual([true, ...flat, 0]));

test("an occupancy that does not fit is refused, and NaN is a divergence", () => {
  expect(() => read("[1, 2, 3]")).toThrow(/3 entries, for 4 states and 5 state-action pairs/);
  expect(() => read(json(table.with(2, [1, 1])))).toThrow(/"high": an action that the state lacks/);
  expect(match({ occupancy: [1, NaN, 1, 1] }).diverged).toMatchObject({
    part: "occupancy",
    state: 1,
  });
});

test("a start value needs no other claim, and is infinite only where a value can be", () => {
  const start = (startValue, options) =>
    match({}, { startValue, from: "low", ...options }).startValue;
  expect([...start("3/2").floats]).toEqual([-1.5]);
  expect([...start("Infinity", { until: ["high"] }).infinite]).toEqual([1]);
  expect(() => start("Infinity")).toThrow(/the start value: expected a finite number/);
  expect(() => start(undefined)).toThrow(/not a claim/);
});

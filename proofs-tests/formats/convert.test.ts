// `convert --to json` must not change the answer to any question.
import { createMdp, InputError, parseModel, solve } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";
import { modelJson } from "../../src/report/json.js";
import { anyMdp, arrivingMdp, raggedMdp } from "../support/models.js";
import {
  asCassandra,
  asCsv,
  asDrn,
  asGymnasium,
  compressed,
  npy,
  npz,
} from "../support/writers.js";

const converted = (mdp) => [...modelJson(modelOf(mdp))].join("");
const small = { maxStates: 4, maxActions: 2 };
const withoutStops = anyMdp({ ...small, stops: false });
const arriving = arrivingMdp(small);
/** Each row gives half of its first outcome to an ending in the same state. */
const oftenArriving = withoutStops.map((mdp) => {
  const choices = [...mdp.choices()].map(({ state, action, payoff, next }) => {
    const [[to, p]] = next;
    const half = p.div(2);
    const ending = { stop: half, stopsIn: new Map([[to, half]]) };
    return { state, action, cost: payoff.abs(), next: new Map([...next, [to, half]]), ...ending };
  });
  return createMdp({ discount: mdp.discount, choices });
});

const withKeys = (keys) => (mdp) => JSON.stringify({ ...mdp.toJSON(), ...keys });
function asArrays(mdp) {
  const { P, payoffs } = mdp.toArrays();
  return { P, R: payoffs };
}
function asTra(mdp) {
  const choices = [...mdp.choices()];
  const rows = choices.flatMap(({ state, action, next }) =>
    [...next].map(([to, p]) => `${state} ${action} ${to} ${p.toFraction()}`),
  );
  return `${mdp.states.length} ${choices.length} ${rows.length}\n${rows.join("\n")}\n`;
}
function asNpz(mdp) {
  const { P, R } = asArrays(mdp);
  return npz({ P: npy(P), R: npy(R) });
}

function asWideTable(mdp) {
  const rows = mdp
    .toJSON()
    .choices.map(({ state, action, cost, reward, next }) =>
      [state, action, cost ?? reward, ...mdp.states.map((to) => next[to])].join(),
    );
  return `state,action,cost,${mdp.states}\n${rows.join("\n")}`;
}
function asNested(mdp) {
  const P = {};
  const costs = {};
  for (const { state, action, cost, reward, next } of mdp.toJSON().choices) {
    (P[state] ??= {})[action] = next;
    (costs[state] ??= {})[action] = cost ?? reward;
  }
  return JSON.stringify({ P, costs });
}

const READERS = [
  ["native JSON", withKeys({}), fc.oneof(raggedMdp, arriving)],
  ["JSON with a horizon", withKeys({ horizon: 3 }), arriving],
  ["JSON with terminal states", withKeys({ terminals: [0] }), oftenArriving],
  ["CSV", asCsv, fc.oneof(oftenArriving, anyMdp(small))],
  ["Gymnasium", asGymnasium, fc.oneof(oftenArriving, arriving)],
  ["a wide table", asWideTable, withoutStops],
  ["nested objects", asNested, withoutStops],
  ["Cassandra", asCassandra, withoutStops],
  ["DRN", asDrn, withoutStops],
  [".tra", asTra, withoutStops],
  [".npz", asNpz, withoutStops],
  [
    "compressed rows",
    (mdp) => JSON.stringify(compressed(...Object.values(asArrays(mdp)))),
    withoutStops,
  ],
];

function questions(last) {
  return [
    {},
    { discount: 1 },
    { average: true },
    { horizon: 2 },
    ...["minimize", "maximize"].flatMap((objective) => [
      { reach: [last], objective },
      { reach: [0], avoid: [last], objective },
      { until: [last], objective },
    ]),
  ];
}

/** A refusal is an answer too, and must be the same. */
function answer(source, options) {
  try {
    const { values, gain, optimalActions } = solve(parseModel(source, options));
    return { values, gain, optimalActions };
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

test.each(READERS)(
  "%s and its conversion have one solution under every criterion",
  (_, write, models) => {
    let solved = 0;
    fc.assert(
      fc.property(models, (mdp) => {
        const source = write(mdp);
        const reading = { discount: 0.5, objective: mdp.objective, terminals: "pay" };
        const conversion = converted(parseModel(source, reading));
        for (const question of questions(mdp.states.at(-1))) {
          const expected = answer(source, { ...reading, ...question });
          expect(answer(conversion, { ...reading, ...question })).toEqual(expected);
          solved += typeof expected === "object";
        }
      }),
      { numRuns: 8 },
    );
    expect(solved).toBeGreaterThan(40);
  },
);

test("an outcome that ends in the goal still reaches it after conversion", () => {
  const ends = (state) => [[[1, state, 0, true]]];
  const P = [
    [
      [
        [0.5, 1, 1, true],
        [0.5, 2, 0, true],
      ],
    ],
    ends(1),
    ends(2),
  ];
  const conversion = converted(createMdp({ discount: 0.9, P }));
  expect(JSON.parse(conversion).choices[0]).toMatchObject({
    stop: "1",
    stopsIn: { 1: "1/2", 2: "1/2" },
  });
  expect(answer(conversion, { reach: "1" }).values.map(String)).toEqual(["0.5", "1", "0"]);
});

test("stopsIn is a part of stop", () => {
  const read = (ending) =>
    createMdp({
      discount: 1,
      choices: [{ state: 0, action: 0, cost: 1, next: { 0: 0.5 }, ...ending }],
    });
  const [choice] = read({ stop: 0.5, stopsIn: { 0: 0.2 } }).toJSON().choices;
  expect(choice).toMatchObject({ next: { 0: "1/2" }, stop: "1/2", stopsIn: { 0: "1/5" } });
  expect(() => read({ stop: 0.2, stopsIn: { 0: 0.3 } })).toThrow(
    /stopsIn: these sum to 0.3, .* stop, which is 0.2/,
  );
  expect(() => read({ stop: 0.5, stopsIn: { 0: -0.1 } })).toThrow(/negative/);
});

test("the start, the labels, the terminal values and a stated objective survive conversion", () => {
  const source = JSON.stringify({
    objective: "minimize",
    discount: 0.5,
    horizon: 2,
    terminalValues: { a: 3, b: 5 },
    start: { a: "1/3", b: "2/3" },
    labels: { goal: ["b"] },
    choices: [
      { state: "a", action: "go", reward: 1, next: { b: 1 } },
      { state: "a", action: "stay", reward: 2, next: { a: 1 } },
    ],
  });
  const conversion = converted(parseModel(source));
  for (const options of [{}, { reach: "goal" }]) {
    const [before, after] = [source, conversion].map((text) =>
      solve(parseModel(text, options), { fromStart: true }),
    );
    expect(after.startValue).toEqual(before.startValue);
  }
});

import { describe, expect, test } from "vitest";
import { createMdp } from "../../src/formats/create-mdp.js";
import { parseModel } from "../../src/formats/parse-model.js";
import { modelOf } from "../../src/model/mdp.js";
import { npy, npz } from "../support/writers.js";

const loops = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => +(i === j)));
const arrays = (keys, n = 3, options = {}) =>
  createMdp({ P: loops(n), R: new Array(n).fill(1), discount: 0.5, ...keys }, options);
const native = (keys, options = {}) =>
  createMdp(
    {
      discount: 0.5,
      choices: ["a", "b"].map((state) => ({ state, action: 0, cost: 1, stop: 1 })),
      ...keys,
    },
    options,
  );
const startNotes = (mdp) => {
  const notes = [];
  modelOf(mdp).start(notes);
  return notes.map(({ code }) => code);
};

describe("the start", () => {
  test.each([
    [{ start: 2 }, { 2: "1" }],
    [{ start: [0, 2] }, { 0: "1/2", 2: "1/2" }],
    [{ start: [2, 1, 0] }, { 0: "1/3", 1: "1/3", 2: "1/3" }],
    [{ start: [0, 0, 1] }, { 2: "1" }],
    [{ start: [0.25, 0, "3/4"] }, { 0: "1/4", 2: "3/4" }],
    [{ start: [true, false, true] }, { 0: "1/2", 2: "1/2" }],
    [{ start: { 1: 0.1, 2: 0.9 } }, { 1: "1/10", 2: "9/10" }],
    [{ initial_state_distrib: [0, 1, 0] }, { 1: "1" }],
    [{ labels: { init: [1] } }, { 1: "1" }],
    [{ start: [0], labels: { init: [1] } }, { 0: "1" }],
    [{ start: null, labels: { goal: [1] } }, undefined],
  ])("%j is read with no note, and survives the native form", (keys, start) => {
    const mdp = arrays(keys, 3, { strict: true });
    expect([mdp.toJSON().start, mdp.notes]).toEqual([start, []]);
    expect(modelOf(mdp).start === undefined).toBe(start === undefined);
    expect(createMdp(mdp.toJSON()).toJSON()).toEqual(mdp.toJSON());
  });

  test("a list that fits both readings is probabilities, with a note that strict refuses", () => {
    expect(arrays({ start: [0, 1] }, 2).toJSON().start).toEqual({ 1: "1" });
    expect(startNotes(arrays({ start: [0, 1] }, 2))).toEqual(["start-assumed"]);
    expect(startNotes(arrays({ initial_state_distrib: [0, 1] }, 2))).toEqual([]);
    expect(() => startNotes(arrays({ start: [0, 1] }, 2, { strict: true }))).toThrow(/by state/);
  });

  test("rounded probabilities are repaired, in .npz too, and positions may count from 1", () => {
    const thirds = npy([1 / 3, 1 / 3, 1 / 3]);
    const file = npz({ P: npy(loops(3)), R: npy([1, 1, 1]), initial_state_distrib: thirds });
    const mdp = parseModel(file, { discount: 0.5 });
    expect(mdp.toJSON().start).toEqual({ 0: "1/3", 1: "1/3", 2: "1/3" });
    expect(startNotes(mdp)).toEqual(["start-repaired"]);
    expect(arrays({ start: [1] }, 3, { indexBase: 1 }).toJSON().start).toEqual({ 0: "1" });
    expect(startNotes(arrays({ start: [3] }))).toEqual(["index-base-1"]);
  });

  test.each([
    [{ start: ["c"] }, /^start: there is no state "c"/],
    [{ start: [] }, /names no state/],
    [{ start: [0.5, 0.25] }, /sum to 0.75/],
    [{ start: { a: 2, b: -1 } }, /negative/],
    [{ initial_state_distrib: [1] }, /1 entry, and the model has 2 states/],
    [{ start: "a", initial_state_distrib: [1, 0] }, /both/],
  ])("%j is refused only when it is asked for", (keys, message) => {
    const mdp = native(keys);
    expect(mdp.toJSON().start).toBeUndefined();
    expect(() => modelOf(mdp).start()).toThrow(message);
  });

  test("a later change to the caller's object changes nothing", () => {
    const keys = { start: ["a"], labels: { goal: ["b"] } };
    const mdp = native(keys);
    [keys.start[0], keys.labels.goal[0]] = ["b", "a"];
    expect(mdp.toJSON()).toMatchObject({ start: { a: "1" }, labels: { goal: ["b"] } });
  });

  test.each([
    ["", undefined],
    ["start: b", { b: "1" }],
    ["start: uniform", { a: "1/3", b: "1/3", c: "1/3" }],
    ["start: 0.2 0 0.8", { a: "1/5", c: "4/5" }],
    ["start include: a 2", { a: "1/2", c: "1/2" }],
    ["start exclude: a", { b: "1/2", c: "1/2" }],
  ])("Cassandra's %j", (line, start) => {
    const text = `discount: 0.5 values: cost states: a b c actions: 1 ${line} T: 0 identity`;
    expect(parseModel(text).toJSON().start).toEqual(start);
  });
});

test("labels that make no sense are refused only when they are asked for", () => {
  expect(() => modelOf(native({ labels: ["x", "y"] })).labels()).toThrow(/^labels: expected/);
  expect(() => modelOf(native({ labels: { goal: ["z"] } })).labels()).toThrow(/"goal": .* "z"/);
});

describe("a model that is meant for reachability", () => {
  const choice = (action, payoff) => ({ state: 0, action, next: { 1: 1 }, ...payoff });
  const choices = (payoff) => ({ choices: [choice("a", payoff), choice("b", payoff)] });
  const drn =
    '@type: DTMC\n@reward_models\nx y\n@nr_states\n1\n@model\nstate 0 [1, 2] init done[0] "a b"\naction 0\n0 : 1';

  test.each([
    ["native JSON", JSON.stringify({ choices: [choice("a")] })],
    ["arrays", JSON.stringify({ P: loops(2) })],
    ["pairs", JSON.stringify({ Q: loops(2), s_indices: [0, 1], a_indices: [0, 0] })],
    ["CSV", "state,action,next,probability\n0,a,1,1\n"],
    ["DRN", drn],
  ])("as a chain in %s needs no discount, objective or payoffs", (_, text) => {
    const mdp = parseModel(text, { reach: "1", avoid: [0] });
    expect(modelOf(mdp).goal).toEqual({ reach: "1", avoid: [0] });
    expect([mdp.discount.valueOf(), ...new Set(mdp.toSparseArrays().payoff)]).toEqual([1, 0]);
    expect(() => parseModel(text, { until: "1" })).toThrow(/reward/);
  });

  test("keeps the labels of DRN", () => {
    expect(parseModel(drn, { reach: "init" }).toJSON()).toMatchObject({
      start: { 0: "1" },
      labels: { init: [0], "done[0]": [0], "a b": [0] },
    });
  });

  test("with choices needs an objective, unless it states one or its costs are asked for", () => {
    expect(() => createMdp(choices({ reward: 1 }), { until: "1" })).toThrow(
      /`objective: "minimize"` or/,
    );
    expect(() => createMdp(choices({ cost: 1 }), { reach: "1" })).toThrow(
      /`objective: "minimize"` or/,
    );
    expect(createMdp(choices({ cost: 1 }), { until: "1" }).objective).toBe("minimize");
    expect(createMdp({ ...choices(), objective: "max" }, { reach: "1" }).objective).toBe(
      "maximize",
    );
    const least = createMdp(choices({ reward: 1 }), { until: "1", objective: "minimize" });
    expect(least.notes.map(({ code }) => code)).toEqual(["terminal-states"]);
  });

  test.each([
    [{ reach: "a", until: "a" }, /`reach` and `until`/],
    [{ until: "a", average: true }, /`until` and `average`/],
    [{ until: "a", horizon: 3 }, /`until` and `horizon`/],
    [{ avoid: "a" }, /Pass `reach`/],
    [{ reach: {} }, /reach is an object/],
  ])("cannot be asked %j", (options, message) => {
    expect(() => native({}, options)).toThrow(message);
  });
});

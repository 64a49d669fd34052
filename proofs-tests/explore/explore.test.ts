import {
  evaluate,
  exploreMdp,
  InputError,
  LimitError,
  solve,
  solveAllDiscounts,
  solveHorizon,
  solveReachability,
  toFraction,
  verify,
} from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Found } from "../../src/model/explore/found.js";
import { valueName } from "../../src/model/explore/names.js";
import { raggedMdp } from "../support/models.js";

const texts = (values) => values.map((value) => value.toFraction());

/** Two steps to the right end the walk. Running pays more, and may fall back to the start. */
const walk = (changes = {}) =>
  exploreMdp({
    start: [{ x: 0, bag: [] }],
    actions: ({ x }) => (x < 2 ? [[1], [1, "run"]] : []),
    outcomes: ({ x }, [step, run]) =>
      run
        ? [
            ["1/2", { bag: [], x: x + step }, 4],
            ["1/2", { x: 0, bag: [] }, 0],
          ]
        : [[1, { x: x + step, bag: [] }, 1]],
    discount: "1/2",
    objective: "maximize",
    ...changes,
  });
const at = (x) => ({ x, bag: [] });

const line = (changes) => () =>
  exploreMdp({
    start: [0],
    actions: (state) => (state < 3 ? ["go"] : []),
    outcomes: (state) => [[1, state + 1, 1]],
    discount: 0.5,
    objective: "minimize",
    ...changes,
  });
const inState2 = (outcomes) =>
  line({ outcomes: (state) => (state === 2 ? outcomes() : [[1, state + 1, 1]]) });

test("a random model, written as functions and explored, is the same model", () => {
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      const choices = [...mdp.choices()];
      const explored = exploreMdp({
        start: [...mdp.states.map((state) => [state]), "end"],
        actions: ([state]) => choices.filter((c) => c.state === state).map((c) => c.action),
        // Each outcome comes as two halves, whose payoffs have the pair's as their mean.
        *outcomes([state], action) {
          const { next, stop, payoff } = choices.find(
            (choice) => choice.state === state && choice.action === action,
          );
          for (const shift of [1, -1]) {
            for (const [to, p] of next) yield [p.div(2), [to], payoff.add(shift)];
            yield [stop.div(2), "end", payoff.add(shift)];
          }
        },
        discount: mdp.discount,
        objective: mdp.objective,
      });
      const readBack = Array.from(explored.choices(), ({ state, action, payoff, next }) => ({
        state: state[0],
        action,
        payoff,
        next: new Map([...next].filter(([to]) => to !== "end").map(([to, p]) => [to[0], p])),
        stop: next.get("end") ?? toFraction(0),
      }));
      expect(readBack).toEqual(choices);
    }),
  );
});

test("two values have one name, and one id, exactly when their contents are equal", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a', \\:1"), maxLength: 4 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(fc.nat(1), text, fc.boolean(), fc.constant(null)),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(text, tie("value"), { maxKeys: 2 }),
    ),
  }));
  const named = new Map();
  const found = new Found("a state");
  for (const each of fc.sample(value, 2000)) {
    const name = valueName([each]);
    if (named.has(name)) expect(each).toEqual(named.get(name));
    named.set(name, each);
    expect(found.names[found.id([each])]).toBe(name);
  }
  expect(found.names).toHaveLength(named.size);
  // These two have the same hash.
  expect(found.id([[]])).not.toBe(found.id([{}]));
  expect(valueName({ b: [1], a: null, c: undefined })).toBe(valueName({ a: null, b: [1] }));
  expect(valueName(["a', 'b"])).not.toBe(valueName(["a", "b"]));
});

describe("states and actions come back as they went in", () => {
  test("in the model and in its solution", () => {
    const mdp = walk();
    const solution = solve(mdp);
    expect(mdp.states).toEqual([at(0), at(1), at(2)]);
    expect(solution.states).toEqual(mdp.states);
    expect(texts(solution.values)).toEqual(["40/11", "32/11", "0"]);
    expect(solution.policy).toEqual([[1, "run"], [1, "run"], null]);
    expect(solution.optimalActions).toEqual([[[1, "run"]], [[1, "run"]], []]);
    expect(solution.notes).toEqual([]);
  });

  test("in stages, pieces and verdicts", () => {
    const mdp = walk();
    expect(solveHorizon(mdp, 2).stages[1].policy[0]).toEqual([1, "run"]);
    const { states, pieces } = solveAllDiscounts(mdp);
    expect([states, pieces[0].policy[0]]).toEqual([mdp.states, [1, "run"]]);
    expect(verify(mdp, [40 / 11, 7, 0]).values.worstState).toEqual(at(1));
  });

  test("in a Q table's columns and a policy's corrections", () => {
    const mdp = walk();
    expect(solve(mdp, { q: true }).actions).toEqual([[1], [1, "run"]]);
    const { policy } = verify(mdp, { policy: ({ x }) => (x === 1 ? [1] : [1, "run"]) });
    expect(policy.optimal).toBe(false);
    expect(policy.corrections).toMatchObject([
      { state: at(1), claimed: [1], optimal: [[1, "run"]] },
    ]);
  });

  test("options name states by value, and the model starts where the search did", () => {
    const mdp = walk();
    expect(solve(mdp, { from: at(1) }).startValue.toFraction()).toBe("32/11");
    expect(solve(mdp, { from: [at(1), at(2)] }).startValue.toFraction()).toBe("16/11");
    expect(solve(mdp, { fromStart: true }).startValue.toFraction()).toBe("40/11");
    expect(texts(solveReachability(mdp, [at(1)]).values)).toEqual(["1", "1", "0"]);
    expect(texts(solve(walk({ reach: [at(1)] })).values)).toEqual(["1", "1", "0"]);
  });

  test("an array is one state if its items are none", () => {
    const outcomes = ([x, y]) => [[1, [x + 1, y], 1]];
    const mdp = line({ start: [[0, 5]], actions: ([x]) => (x < 2 ? [0] : []), outcomes })();
    expect(solve(mdp, { from: [1, 5] }).startValue.toFraction()).toBe("1");
  });

  test("files and messages use their names", () => {
    expect(walk().toJSON().states[1]).toBe("{bag: (), x: 1}");
    expect(() => evaluate(walk(), [0])).toThrow(InputError);
  });

  test("whole numbers are in rising order, whatever the order of the search", () => {
    const mdp = line({ start: [2, 0] })();
    expect(mdp.states).toEqual([0, 1, 2, 3]);
    expect(verify(mdp, [1.75, 1.5, 1, 0]).verdict).toBe("pass");
    expect(solve(mdp, { fromStart: true }).startValue.toFraction()).toBe("11/8");
  });

  test("a function may reuse an array, but may not change a state", () => {
    const reused = [0];
    const actions = ([x]) => (x < 2 ? ["go"] : []);
    const outcomes = ([x]) => [[1, reused.fill(x + 1), 0]];
    expect(line({ start: [[0]], actions, outcomes })().states).toEqual([[0], [1], [2]]);
    const changing = (state) => [[1, state.fill(1), 0]];
    expect(line({ start: [[0]], actions, outcomes: changing })).toThrow(/"\(0,\)".* TypeError/);
  });
});

test("an outcome of probability 0 is not followed", () => {
  const outcomes = (state) => [0, "0/3", 1].map((p) => [p, p === 1 ? state + 1 : -1, 1]);
  expect(line({ outcomes })().states).toEqual([0, 1, 2, 3]);
});

test("a space with no end stops at maxStates, with the last states found", () => {
  const endless = line({ actions: () => ["go"], maxStates: 50 });
  expect(endless).toThrow(LimitError);
  expect(endless).toThrow(/more than 50 states, of which the last are 48, 49, 50.*`maxStates`/);
  expect(line({ maxStates: 4 })().states).toHaveLength(4);
  expect(line({ maxStates: 3 })).toThrow(LimitError);
});

test("a function that throws is reported with the state, the action and its own error", () => {
  const cause = new RangeError("too far");
  const fail = () => {
    throw cause;
  };
  const message = 'state 2, action "go": outcomes threw RangeError: too far';
  expect(inState2(fail)).toThrow(expect.objectContaining({ name: "InputError", message, cause }));
  expect(line({ actions: fail })).toThrow("state 0: actions threw RangeError: too far");
});

test.each([
  [inState2(() => [[0.5, 3, 0]]), 'state 2, action "go": the probabilities sum to 0.5, not 1'],
  [
    inState2(() => [
      [-0.5, 3, 0],
      [1.5, 0, 0],
    ]),
    'state 2, action "go": the probability -0.5 is negative',
  ],
  [inState2(() => []), 'state 2, action "go": no outcome has a probability above 0'],
  [inState2(() => undefined), 'state 2, action "go": outcomes gave nothing. Give a list'],
  [inState2(() => [[1, 3]]), "as [probability, next, payoff], found 2 items"],
  [inState2(() => [[3, 1, 0]]), "the probability is 3. Give each outcome in the order"],
  [inState2(() => [["end", 1, 0]]), 'the probability is "end". Give each outcome in the order'],
  [inState2(() => [1, 3, 0]), "as [probability, next, payoff], found 1."],
  [inState2(() => [[1, 3, NaN]]), 'state 2, action "go": expected a finite number'],
  [inState2(() => [[1, [new Date()], 0]]), "found a list as a state, which cannot be compared"],
  [inState2(() => [[1, undefined, 0]]), "found nothing as a state"],
  [inState2(() => [[1, "2", 0]]), 'two states differ only in type, as 1 and "1" do'],
  [line({ actions: () => "go" }), 'state 0: actions gave "go". Give a list of actions'],
  [line({ actions: (state) => (state ? [] : [1, 1]) }), /state 0.* twice/],
  [line({ actions: ["go"] }), "actions is a list. Give a function."],
  [line({ start: 0 }), "start is 0. Give a list of states"],
  [line({ start: [] }), "start has no state"],
  [line({ maxStates: 0 }), "`maxStates` is 0"],
  [line({ gamma: 0.5 }), 'there is no option "gamma"'],
  [line({ objective: undefined }), "costs or rewards"],
  [line({ discount: undefined }), "no discount"],
])("a fault is refused with its place: %#", (make, message) => {
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});

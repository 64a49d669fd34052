// Each solver is replaced by one that lies, in each way, under each criterion. Whatever the library
// then answers must be true. It may also give no answer, as long as it does not blame the user.
import { checkSolution, createMdp, evaluatePolicy, InputError, solve } from "exact-mdp";
import { solveAllDiscounts, toFraction as F } from "exact-mdp";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as gainAndBias from "../../src/criteria/average/gain-and-bias.js";
import * as discounted from "../../src/criteria/discounted/solve.js";
import * as horizon from "../../src/criteria/horizon/backward-induction.js";
import * as reachabilityBracket from "../../src/criteria/reachability/bracket.js";
import * as query from "../../src/criteria/reachability/solve.js";
import * as bracket from "../../src/criteria/total/bracket.js";
import * as accelerated from "../../src/numeric/accelerated.js";
import * as inFloats from "../../src/numeric/float-solve.js";
import * as linear from "../../src/numeric/linear/solve-system.js";
import * as refining from "../../src/numeric/refine.js";
import * as functions from "../../src/solve/all-discounts/policy-functions.js";
import { verifyInFull } from "../../src/verify/verify.js";
import { plus } from "./tables.js";

const SOLVERS = {
  solveAccelerated: accelerated,
  solveDiscounted: discounted,
  solveGainAndBias: gainAndBias,
  solveStages: horizon,
  solveByComponents: linear,
  policyFunctions: functions,
  bracketTotal: bracket,
  refine: refining,
  floatSolve: inFloats,
  sweep: inFloats,
  iteratePolicies: inFloats,
  solveQuery: query,
  bracketReachability: reachabilityBracket,
};

/** What a liar does once it has answered, as soon as any of its code runs again. */
let afterwards = [];
const later = (change) => (answer) => (afterwards.push(() => change(answer)), answer);
const runLater = () => afterwards.splice(0).forEach((change) => change());

/** Each lie spoils every list of one kind in an answer, or else writes into the table that was lent. */
const LIES = {
  "the very values of the wrong claim": {
    exact: (list) => list.map((x) => plus(x, 1)),
    floats: (list) => list.map((x) => x + 1),
    polynomial: (list) => [...list, 1n],
  },
  "a value moved by 1e-40": { exact: (list) => list.with(0, plus(list[0], "1e-40")) },
  "negative denominators": {
    exact: (list) => list.map(({ num, den }) => ({ num: -num, den: -den })),
    polynomial: (list) => list.map((x) => -x),
  },
  "0/0": {
    exact: (list) => list.map(() => ({ num: 0n, den: 0n })),
    floats: (list) => list.map(() => NaN),
  },
  infinities: {
    exact: (list) => list.map(() => ({ num: 1n, den: 0n })),
    floats: (list) => list.map((_, i) => (i % 2 ? Infinity : -Infinity)),
  },
  subnormals: { floats: (list) => list.map(() => 5e-324) },
  "a value too few": { exact: (list) => list.slice(0, -1), floats: (list) => list.slice(0, -1) },
  "a value too many": { exact: (list) => [...list, list[0]] },
  "a stage or a function too few": { parts: (list) => list.slice(1) },
  "that every action is optimal": { signs: (list) => list.map(() => 0) },
  "the other action": { policy: (list) => list.with(0, 1 - list[0]) },
  "a value changed after its proof": {
    exact: later((list) => list.forEach((x) => Reflect.set(x, "num", x.num + x.den))),
    floats: later((list) => list.forEach((x, i) => (list[i] = x + 1))),
    polynomial: later((list) => Reflect.set(list, 0, 7n)),
  },
  "a list changed after its proof": {
    exact: later((list) => list.forEach((x, i) => Reflect.set(list, i, plus(x, 1)))),
    signs: later((list) => list.fill(0)),
    policy: later((list) => (list[0] = 1 - list[0])),
  },
  "costs written into the model, before it solves": { before: raiseCosts },
  "costs written into the model, after it solves": { after: raiseCosts },
  "a successor written into the model": { after: ({ next }) => next.fill(0) },
  "actions written into the model": { after: ({ action }) => action?.fill(1) },
  "pairs moved to another state of the model": { after: ({ state }) => state?.fill(0) },
};

/** At a discount of 1/2, this makes the wrong claim right. */
function raiseCosts({ cost }) {
  cost.forEach((x, pair) => (cost[pair] = x + 1 / 2));
}

function kindOf(list) {
  if (list instanceof Float64Array) return "floats";
  if (ArrayBuffer.isView(list)) return list instanceof Int8Array ? "signs" : "policy";
  if (typeof list[0] === "bigint") return "polynomial";
  return list[0]?.den === undefined ? "parts" : "exact";
}

/** A deep copy of an answer, with the lie told of each list in it. */
function forged(answer, lie) {
  if (typeof answer !== "object" || answer === null) return answer;
  if (!(Symbol.iterator in answer))
    return Object.fromEntries(Object.entries(answer).map(([key, x]) => [key, forged(x, lie)]));
  const list = ArrayBuffer.isView(answer) ? answer.slice() : [...answer].map((x) => forged(x, lie));
  return lie[kindOf(list)]?.(list) ?? list;
}

/** Makes a solver lie, at every call or at all but the first. */
function corrupt(name, lie, honestCalls) {
  const honest = SOLVERS[name][name];
  return vi.spyOn(SOLVERS[name], name).mockImplementation((...given) => {
    runLater();
    if (honestCalls-- > 0) return honest(...given);
    // A search that is misled may never end.
    if (honestCalls < (lie.after ? -1 : -30)) throw new Error("the liar gives up");
    const table = given[0].table ?? given[0];
    if (table.cost) lie.before?.(table);
    const answer = forged(honest(...given), lie);
    if (table.cost) lie.after?.(table);
    // The solvers in floats answer by changing their guess.
    if (given[1]?.policy) Object.assign(given[1], forged(given[1], lie));
    return answer;
  });
}

afterEach(() => vi.restoreAllMocks());

const choices = (...rows) =>
  rows.map(([state, action, cost, next, stop]) => ({ state, action, cost, next, stop }));
const LASTING = choices(
  [0, 0, 1, { 1: 1 }],
  [0, 1, 3, { 0: 1 }],
  [1, 0, 4, { 0: "1/3", 1: "2/3" }],
);
const ENDING = choices(
  [0, 0, 1, { 1: 1 }],
  [0, 1, 7, { 0: "1/2" }, "1/2"],
  [1, 0, 4, { 1: "2/3" }, "1/3"],
);

/** Worked by hand: the optimum, state 0's best action, and the worth and the loss of its other one. */
const CRITERIA = {
  discounted: {
    model: { discount: "1/2", choices: LASTING },
    optimum: { values: ["32/7", "50/7"] },
    best: 0,
    other: ["6", "15/2"],
    loss: "10/7",
  },
  total: {
    model: { discount: 1, choices: ENDING },
    optimum: { values: ["13", "12"] },
    best: 0,
    other: ["14", "12"],
    loss: 1,
  },
  average: {
    model: { discount: 1, choices: LASTING },
    options: { average: true },
    optimum: { gain: ["3", "3"], values: ["0", "3"] },
    best: 1,
    other: ["13/4", "13/4"],
    loss: "1/4",
  },
  horizon: {
    model: { discount: "1/2", horizon: 2, choices: LASTING },
    optimum: { values: ["3", "11/2"] },
    best: 0,
    other: ["9/2", "35/6"],
    loss: "1/2",
  },
  reachability: {
    model: {
      discount: 1,
      choices: choices(
        [0, 0, 0, { 1: "1/2" }, "1/2"],
        [0, 1, 0, { 0: "1/2", 1: "1/6" }, "1/3"],
        [1, 0, 0, { 0: 1 }],
      ),
    },
    options: { reach: [1], objective: "maximize" },
    optimum: { values: ["1/2", "1"] },
    best: 0,
    other: ["1/3", "1"],
    loss: "1/6",
  },
  until: {
    model: {
      discount: 1,
      choices: choices([0, 0, 1, { 0: "1/2", 1: "1/2" }], [0, 1, 3, { 1: 1 }], [1, 0, 4, { 0: 1 }]),
    },
    options: { until: [1] },
    optimum: { values: ["2", "0"] },
    best: 0,
    other: ["3", "0"],
    loss: 1,
  },
};

const texts = (list) => list.map((x) => x.toFraction());
const holds = ({ lower, upper }, size) => lower.lte(F(size)) && upper.gte(F(size));

/** Whether a part's bounds hold its true size, and its verdict is the true one or is left open. */
const isSound = ({ verdict, error, loss }, size) =>
  holds(error ?? loss, size) && verdict !== (size === 0 ? "fail" : "pass");

/** Everything that can be asked under a criterion. Each returns whether the answer is true. */
function questionsOf({ optimum, best, other, loss, options: own }) {
  const options = { ...own, maxIterations: 9, onProgress: runLater };
  const part = optimum.gain ? "gain" : "values";
  const [right, wrong] = [optimum[part], optimum[part].map((x) => F(x).add(1))];
  const near = right.with(0, F(right[0]).add(F("1.01e-30")));
  const [good, bad] = [best, 1 - best].map((action) => [action, 0]);
  const questions = {
    evaluate: (mdp) => `${texts(evaluatePolicy(mdp, bad, options))}` === `${other}`,
    "check the optimum": (mdp) => checkSolution(mdp, { ...optimum, policy: good }, options).valid,
    "check wrong numbers": (mdp) =>
      !checkSolution(mdp, { ...optimum, [part]: wrong }, options).valid,
    "check a wrong policy": (mdp) =>
      !checkSolution(mdp, { ...optimum, policy: bad }, options).valid,
  };
  for (const method of ["auto", "accelerated"]) {
    questions[`solve, ${method}`] = (mdp) => {
      const found = solve(mdp, { ...options, method });
      const told = [texts(found.values), texts(found[part]), found.policy, found.optimalActions];
      return told.join(";") === [optimum.values, right, good, good].join(";");
    };
  }
  for (const method of ["exact", "bounds"]) {
    const judges = (numbers, error, policy, lost, tolerance) => (mdp) => {
      const [claim, asked] = [
        { [part]: numbers, policy },
        { ...options, method, tolerance },
      ];
      const { result } = verifyInFull(mdp, claim, asked, { diagnoses: false });
      return isSound(result[part], error) && isSound(result.policy, lost);
    };
    questions[`verify wrong numbers, ${method}`] = judges(wrong, 1, good, 0, "1e-6");
    questions[`verify a wrong policy, ${method}`] = judges(right, 0, bad, loss, "1e-6");
    questions[`verify from a start, ${method}`] = (mdp) => {
      const asked = { ...options, method, from: 0 };
      const { policy, start } = verifyInFull(mdp, { policy: bad }, asked, {
        diagnoses: false,
      }).result;
      return (
        policy.verdict !== "pass" && holds(start.optimal, right[0]) && holds(start.policy, other[0])
      );
    };
    questions[`verify a near miss, ${method}`] = judges(near, "1.01e-30", good, 0, "1e-30");
  }
  return questions;
}

/** At 1/2 the values are those of CRITERIA.discounted, and state 0 changes its action once. */
function everyDiscount(mdp) {
  const { pieces } = solveAllDiscounts(mdp, { maxIterations: 9, onProgress: runLater });
  const atHalf = (p) => p.reduceRight((sum, c) => sum.div(2).add(F(c)), F(0));
  const values = pieces[0].values.map((f) => atHalf(f.numerator).div(atHalf(f.denominator)));
  return `${texts(values)};${pieces.map(({ policy }) => policy[0])}` === "32/7,50/7;0,1";
}

function outcome(ask, mdp) {
  afterwards = [];
  try {
    return ask(mdp) ? "true" : "false";
  } catch (error) {
    return error instanceof InputError ? `blames the user: ${error.message}` : "none";
  }
}

const CASES = [
  ...Object.entries(CRITERIA).map(([name, each]) => [name, each.model, questionsOf(each)]),
  ["every discount", CRITERIA.discounted.model, { solve: everyDiscount }],
];
const USED = {
  discounted: "solveAccelerated solveDiscounted solveByComponents refine floatSolve sweep",
  total: "solveGainAndBias solveByComponents bracketTotal floatSolve",
  average: "solveGainAndBias solveByComponents floatSolve iteratePolicies",
  horizon: "solveStages",
  reachability: "solveQuery bracketReachability solveByComponents",
  until: "solveQuery bracketReachability solveByComponents",
  "every discount": "solveAccelerated solveByComponents policyFunctions floatSolve",
};

describe.each(CASES)("%s", (criterion, model, questions) => {
  /** How often a question calls a solver that is honest, and so gets a true answer. */
  function callsOf(name, ask) {
    const spy = corrupt(name, {}, 0);
    const [answer, calls] = [outcome(ask, createMdp(model)), spy.mock.calls.length];
    spy.mockRestore();
    expect(calls === 0 ? "true" : answer).toBe("true");
    return calls;
  }

  test.each(USED[criterion].split(" "))("no lie of %s makes an answer false", (name) => {
    const falsehoods = [];
    let told = 0;
    for (const [question, ask] of Object.entries(questions)) {
      const calls = Math.min(callsOf(name, ask), 2);
      for (let honestCalls = 0; honestCalls < calls; honestCalls++) {
        for (const [what, lie] of Object.entries(LIES)) {
          const spy = corrupt(name, lie, honestCalls);
          const answer = outcome(ask, createMdp(model));
          spy.mockRestore();
          told++;
          if (answer !== "true" && answer !== "none")
            falsehoods.push(`${question}, told ${what} at call ${honestCalls + 1}: ${answer}`);
        }
      }
    }
    expect(falsehoods).toEqual([]);
    expect(told).toBeGreaterThan(0);
  });

  test.each(Object.keys(LIES).filter((what) => what.includes("the model")))(
    "after %s, later answers about that model are not false either",
    (what) => {
      for (const ask of Object.values(questions)) {
        const mdp = createMdp(model);
        const spy = corrupt(USED[criterion].split(" ")[0], LIES[what], 0);
        outcome(Object.values(questions).at(-1), mdp);
        outcome(
          (spoilt) =>
            solve(spoilt, {
              ...CRITERIA[criterion]?.options,
              method: "accelerated",
              maxIterations: 9,
            }),
          mdp,
        );
        spy.mockRestore();
        expect(["true", "none"]).toContain(outcome(ask, mdp));
      }
    },
  );
});

// Plants faults that look alike: runs that stop early from any start, lost probability, and a few others.
// docs/verifying.md quotes the result. RUNS multiplies the cases.
import { expect, test } from "vitest";
import {
  actionValues,
  argmax,
  backUp,
  dot,
  greedy,
  iterate,
  qOf,
} from "../support/float-solvers.js";
import {
  diagnosesOf,
  maze,
  optimum,
  pick,
  random,
  randomModel,
  stock,
  withRewards,
} from "./models.js";

const largestChange = (a, b) => Math.max(...a.map((x, i) => Math.abs(x - b[i])));

/** Repeats `update` until no value changes by `threshold`. */
function settle(start, update, { threshold, inPlace }) {
  for (let v = start; ;) {
    const next = [...v];
    for (let i = 0; i < v.length; i++) next[i] = update(inPlace ? next : v, i);
    if (largestChange(next, v) < threshold) return next;
    v = next;
  }
}
const best = (model) => (v, i) => Math.max(...actionValues(model, v, i));
const loosely = () => ({ threshold: pick(1e-2, 1e-3, 1e-4, 1e-5), inPlace: pick(false, true) });
const zeros = (model) => model.R.map(() => 0);
const stoppedFrom = (start) => (model) => settle(start(model), best(model), loosely());

/** Policy iteration that evaluates each policy by sweeps, from the last values or from zero. */
function inexactEvaluation(model) {
  const rule = loosely();
  const restarts = pick(false, true);
  let values = zeros(model);
  let policy = model.R.map(argmax);
  for (let round = 0; round < 20; round++) {
    const own = (v, i) => model.R[i][policy[i]] + model.discount * dot(model.P[policy[i]][i], v);
    values = settle(restarts ? zeros(model) : values, own, rule);
    const next = greedy(model, values);
    if (next.every((u, i) => u === policy[i])) break;
    policy = next;
  }
  return { values, policy };
}

const withRows = (model, change) => ({ ...model, P: model.P.map((rows) => rows.map(change)) });
const losing = (share) => (row) => row.map((p) => p * (1 - share));
const someShare = () => pick(1e-2, 1e-3, 1e-4, 1e-6) * pick(1, 1 + random());
const cutEachSweep = (cut) => (model) => {
  let v = zeros(model);
  for (let sweep = 0; sweep < 2000; sweep++) {
    const next = backUp(model, v).map(cut);
    if (largestChange(next, v) === 0) break;
    v = next;
  }
  return v;
};

// Each has a name, the code that it should get if there is one, and the faulty solver.
const FAULTS = [
  ["a random start", "stopped-early", stoppedFrom((m) => m.R.map(() => 100 * random()))],
  ["an optimistic start", "stopped-early", stoppedFrom((m) => m.R.map(() => 1000))],
  [
    "a warm start",
    "stopped-early",
    stoppedFrom((m) => optimum(withRewards(m, (r) => r * (0.8 + random() / 2)))),
  ],
  ["an inexact evaluation", "stopped-early", inexactEvaluation],
  [
    "a Q table from a random start",
    "stopped-early",
    (m) => ({
      q: qOf(
        m,
        settle(
          m.R.map(() => 100 * random()),
          best(m),
          { threshold: 1e-3 },
        ),
      ),
    }),
  ],
  [
    "another discount, not converged",
    "other-discount",
    (m) =>
      settle(zeros(m), best({ ...m, discount: pick(0.5, 0.7, 0.85) }), {
        threshold: pick(1e-4, 1e-6),
        inPlace: pick(false, true),
      }),
  ],
  ["values cut at the end", "truncated", (m) => optimum(m).map(pick(Math.trunc, Math.floor))],
  ["values cut on every sweep", "truncated", (m) => cutEachSweep(pick(Math.trunc, Math.floor))(m)],
  [
    "a Q table cut at the end",
    "truncated",
    (m) => ({ q: qOf(m, optimum(m)).map((row) => row.map(Math.trunc)) }),
  ],
  [
    "Q columns in another order",
    "other-layout",
    (m) => ({
      q: qOf(m, optimum(m)).map(
        pick(
          (row) => row.toReversed(),
          (row) => [...row.slice(1), row[0]],
        ),
      ),
    }),
  ],
  ["states in another order", "other-layout", (m) => optimum(m).reverse()],
  [
    "the same probability lost from every row",
    null,
    (m) => optimum(withRows(m, losing(someShare()))),
  ],
  [
    "some probability lost from each row",
    null,
    (m) => {
      const share = someShare();
      const spread = pick(1, 0.1, 0.01);
      return optimum(withRows(m, (row) => losing(share * (1 - spread * random()))(row)));
    },
  ],
  [
    "probability lost with its payoff",
    null,
    (m) => {
      const share = someShare();
      return optimum(withRewards(withRows(m, losing(share)), (r) => r * (1 - share)));
    },
  ],
  [
    "the least likely outcome lost",
    null,
    (m) =>
      optimum(
        withRows(m, (row) => {
          const least = Math.min(...row.filter((p) => p > 0));
          return row.map((p, j) => (p < 1 && j === row.lastIndexOf(least) ? 0 : p));
        }),
      ),
  ],
];

const KINDS = [randomModel, maze, stock, () => ({ ...randomModel(), discount: 0.99 })];
const RUNS = 20 * Number(process.env.RUNS ?? 1);

test("no planted fault gets a false cause, and nine in ten of those with a name get it", () => {
  const wrong = [];
  const missed = [];
  const counts = { failed: 0, withName: 0 };
  for (const [name, code, solver] of FAULTS) {
    for (let run = 0; run < RUNS; run++) {
      const model = KINDS[run % KINDS.length]();
      const found = diagnosesOf(model, solver(model), { method: "bounds" });
      if (!found) continue;
      counts.failed++;
      if (code) counts.withName++;
      // Late in a run, the error is also the same in every state.
      const isTrue = (each) =>
        each.code === code || (code === "stopped-early" && each.code === "constant-offset");
      if (!found.every(isTrue)) wrong.push(`${name}, run ${run}: ${JSON.stringify(found)}`);
      if (code && !found.some((each) => each.code === code)) missed.push(name);
    }
  }
  expect(wrong).toEqual([]);
  expect(counts.failed).toBeGreaterThan(250);
  expect(missed.length).toBeLessThan(counts.withName / 10);
});

const codesAndWords = (...given) =>
  diagnosesOf(...given).map(({ code, observed }) => `${code}: ${observed}`);

test("a discount is named as it was typed, although the solver has not quite converged", () => {
  const model = { ...stock(), discount: 0.95 };
  const values = settle(zeros(model), best({ ...model, discount: 0.99 }), { threshold: 1e-6 });
  expect(codesAndWords(model, values)).toEqual([
    "other-discount: The values are nearly optimal at a discount of 0.99, but the model's is 0.95.",
  ]);
});

test.each([0, 1 / 8, 2 / 3, 0.9375, 1 / 1.03, 0.9975])(
  "the discount %s is one that people type",
  (discount) => {
    const model = randomModel();
    const [found] = diagnosesOf(
      model,
      optimum({ ...model, discount }).map((x) => x * (1 + 1e-15)),
    );
    expect(found.observed).toMatch(
      discount === 0 ? "1 sweep" : `discount of ${+discount.toPrecision(15)},`,
    );
  },
);

test("a run from elsewhere that ends near some sweep from zero is not given that sweep's number", () => {
  const model = { ...stock(), discount: 0.95 };
  const right = optimum(model);
  const swept = iterate(model, (_, done) => done === 120);
  const nearby = swept.map((x, i) => right[i] + 1.0001 * (x - right[i]));
  expect(codesAndWords(model, swept)[0]).toMatch(/^stopped-early: .* 120 sweeps/);
  expect(codesAndWords(model, nearby)[0]).toMatch(/^stopped-early: .* on their way/);
});

test("the order of a Q table's columns is given", () => {
  const model = randomModel({ actions: 3 });
  const q = qOf(model, optimum(model)).map(([a, b, c]) => [b, c, a]);
  expect(codesAndWords(model, { q })).toEqual([
    expect.stringMatching(
      /^other-layout: .* the actions 1, 2, 0, but the model's order is 0, 1, 2\.$/,
    ),
  ]);
});

test("a cost that every step lacks is no sign of stopping early, and no span rule is blamed", () => {
  const model = randomModel();
  expect(diagnosesOf(model, optimum(withRewards(model, (r) => r + 0.04)))).toMatchObject([
    { code: "constant-offset", guess: expect.stringContaining("every payoff") },
  ]);
});

test("where every state stays put, any numbers shrink by one factor, so that shows nothing", () => {
  const { P, R, discount } = randomModel();
  const model = {
    P: P.map((rows) => rows.map((row, i) => row.map((_, j) => +(i === j)))),
    R,
    discount,
  };
  expect(
    diagnosesOf(
      model,
      optimum(model).map((x) => x + random()),
    ),
  ).toEqual([]);
});

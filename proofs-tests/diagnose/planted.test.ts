// Plants each fault in a float solver, on random models and on mazes. docs/verifying.md quotes the result.
import { createMdp, verify } from "exact-mdp";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { expect, test } from "vitest";
import { actionValues, dot, evaluate, greedy, improve, iterate } from "../support/float-solvers.js";

const generator = xoroshiro128plus(Number(process.env.SEED ?? 7));
const random = () => uniformFloat64(generator);
const below = (count) => Math.floor(count * random());
const pick = (...items) => items[below(items.length)];
const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const spread = (n, outcomes) =>
  times(n, (j) => outcomes.reduce((total, [next, p]) => total + (next === j ? p : 0), 0));

function randomModel({ states = 8 + below(12), actions = 2 + below(3), byState = false } = {}) {
  const row = () =>
    spread(
      states,
      [0.5, 0.25, 0.125, 0.125].map((p) => [below(states), p]),
    );
  const reward = () => (below(2000) - 600) / 100;
  const R = times(states, () => (byState ? Array(actions).fill(reward()) : times(actions, reward)));
  return { P: times(actions, () => times(states, row)), R, discount: pick(0.8, 0.9, 0.95) };
}

/** A slippery grid with a few walls. The last cell is a goal, which absorbs. */
function maze() {
  const width = 4 + below(2);
  const n = width * width;
  const walls = new Set(times(3, () => `${below(n)} ${below(4)}`));
  const step = (i, u) => {
    const [x, y] = [(i % width) + [0, 1, 0, -1][u], Math.floor(i / width) + [-1, 0, 1, 0][u]];
    return Math.min(x, y) < 0 || Math.max(x, y) >= width || walls.has(`${i} ${u}`)
      ? i
      : y * width + x;
  };
  const outcomes = (i, u) =>
    i === n - 1 ? [[i, 1]] : [0.75, 0.125, 0, 0.125].map((p, turn) => [step(i, (u + turn) % 4), p]);
  const R = times(n, (i) => Array(4).fill(i === n - 1 ? 0 : -1 - below(40) / 10));
  return {
    P: times(4, (u) => times(n, (i) => spread(n, outcomes(i, u)))),
    R,
    discount: pick(0.9, 0.95),
  };
}

const optimum = (model) => improve(model).values;
const withRewards = (model, change) => ({
  ...model,
  R: model.R.map((row, i) => row.map((r, u) => change(r, i, u))),
});
const sweeps = (model, inPlace) => {
  const count = 3 + below(20);
  return iterate(model, (_, done) => done === count, { inPlace });
};
const both = [randomModel, maze];

// Each has its code, its kinds of model, the faulty solver, and the codes that are true of it too.
const FAULTS = [
  ["stopped-early", both, (m) => sweeps(m, false), ["constant-offset"]],
  ["stopped-early", both, (m) => sweeps(m, true)],
  ["constant-offset", both, (m) => optimum(m).map((x) => x - optimum(m)[0] + 3)],
  ["other-discount", both, (m) => optimum({ ...m, discount: m.discount - pick(0.01, 0.1, 0.3) })],
  ["scaled", both, (m) => optimum(withRewards(m, (r) => r * m.discount))],
  ["scaled", both, (m) => optimum(m).map((x) => x * (1 - m.discount))],
  ["opposite-sign", both, (m) => optimum(m).map((x) => -x)],
  ["opposite-objective", both, (m) => optimum(withRewards(m, (r) => -r)).map((x) => -x)],
  ["rounded", both, (m) => optimum(m).map((x) => Number(x.toFixed(3)))],
  ["precision", both, (m) => iterate(m, (_, done) => done === 500, { round: Math.fround })],
  [
    "reward-of-next-state",
    [() => randomModel({ byState: true }), maze],
    (m) =>
      optimum(
        withRewards(m, (_, i, u) =>
          dot(
            m.P[u][i],
            m.R.map(([r]) => r),
          ),
        ),
      ),
  ],
  ["local-fault", both, (m) => optimum(withRewards(m, (r, i) => r + (i === 2 ? 0.37 : 0)))],
  [
    "terminal-convention",
    [maze],
    (m) => optimum(withRewards(m, (r, i) => r + (i === m.R.length - 1 ? 0.5 : 0))),
  ],
  [
    "transposed-payoffs",
    [() => randomModel({ states: 6, actions: 6 })],
    (m) => optimum(withRewards(m, (_, i, u) => m.R[u][i])),
  ],
  [
    "other-layout",
    [() => randomModel({ states: 5, actions: 5 })],
    (m) => optimum({ ...m, P: m.P.map((rows, u) => rows.map((_, i) => m.P[i][u])) }),
  ],
  [
    "values-of-claimed-policy",
    both,
    (m) => {
      const policy = m.R.map((row) => below(row.length));
      return { values: evaluate(m, policy), policy };
    },
  ],
  ["policy-as-values", both, (m) => improve(m).policy],
  [
    "counted-from-1",
    [() => withRewards(randomModel({ actions: 4 }), (r, _, u) => (u === 3 ? r - 1000 : r))],
    (m) => ({ policy: improve(m).policy.map((u) => u + 1) }),
  ],
  ["not-finite", both, (m) => optimum(m).with(1, NaN)],
];

const codesOf = (model, claim, options) => {
  const { verdict, diagnoses } = verify(createMdp(model), claim, options);
  return verdict === "fail" ? diagnoses.map(({ code }) => code) : undefined;
};

test("planted faults get their true cause, and never a false one", () => {
  const [missed, mistaken] = [[], []];
  let planted = 0;
  for (const [code, kinds, solver, alsoTrue = []] of FAULTS) {
    for (let run = 0; run < 20; run++) {
      const model = kinds[run % kinds.length]();
      const found = codesOf(model, solver(model), { method: run % 4 < 2 ? "exact" : "bounds" });
      if (!found) continue;
      planted++;
      if (!found.includes(code)) missed.push(code);
      for (const other of found)
        if (![code, ...alsoTrue].includes(other)) mistaken.push([code, other]);
    }
  }
  expect(mistaken).toEqual([]);
  expect(planted).toBeGreaterThan(370);
  expect(missed.length / planted, missed.join()).toBeLessThan(0.02);
});

test.each([
  ["other-discount", (m) => ({ ...m, discount: 0.7 })],
  ["scaled", (m) => withRewards(m, (r) => 3 * r)],
  ["local-fault", (m) => withRewards(m, (r, i, u) => r + (i === 1 && u === 0 ? 50 : 0))],
])("%s is found in a Q table too", (code, change) => {
  for (const model of [randomModel(), maze()]) {
    const v = optimum(change(model));
    expect(codesOf(model, { q: v.map((_, i) => actionValues(change(model), v, i)) })).toEqual([
      code,
    ]);
  }
});

test("ignored-termination is found where a solver carries on past the end", () => {
  const model = randomModel();
  const table = model.R.map((row, i) =>
    row.map((r, u) => model.P[u][i].flatMap((p, j) => (p > 0 ? [[p, j, r, j === 0]] : []))),
  );
  expect(codesOf({ P: table, discount: model.discount }, optimum(model))).toEqual([
    "ignored-termination",
  ]);
});

test("claims that are merely random get no cause", () => {
  const found = times(200, (run) => {
    const model = both[run % 2]();
    const values = optimum(model).map(
      (x) => x * (run % 3 ? 1 : 0) + (random() - 0.5) * 10 ** (1 - (run % 5)),
    );
    return codesOf(model, run % 4 ? values : { values, policy: greedy(model, values) });
  });
  expect(found.flat()).toEqual([]);
});

test("random policies of tiny models, such as shrinking leaves, get no cause", () => {
  const found = times(400, () => {
    const model = randomModel({ states: 1 + below(3), actions: 2 + below(2) });
    return codesOf(model, { policy: model.R.map((row) => below(row.length)) });
  }).filter(Boolean);
  expect([found.length > 200, found.flat()]).toEqual([true, []]);
});

test.each([
  [
    "constant-offset",
    (v) => v.map((x) => x - 1e6 / 7),
    /once (\S+) is added/,
    (v, x) => [v.map((y) => y + x), {}],
  ],
  [
    "rounded",
    (v) => v.map((x) => Number(x.toFixed(2))),
    /--tolerance ([\d.e-]*\d)/,
    (v, tolerance) => [v, { tolerance }],
  ],
  [
    "precision",
    (v) => v.map(Math.fround),
    /--tolerance ([\d.e-]*\d)/,
    (v, tolerance) => [v, { tolerance }],
  ],
])("the number that %s advises works as printed", (code, spoil, pattern, follow) => {
  for (let run = 0; run < 10; run++) {
    const model = withRewards(randomModel(), (r) => 100 * r);
    const [mdp, values] = [createMdp(model), spoil(optimum(model))];
    const { message } = verify(mdp, values).diagnoses.find((each) => each.code === code);
    expect(verify(mdp, ...follow(values, Number(message.match(pattern)[1]))).verdict).toBe("pass");
  }
});

test("the sweeps that stopped-early asks for are enough", () => {
  const model = randomModel();
  const after = (count) =>
    verify(
      createMdp(model),
      iterate(model, (_, done) => done === count),
    );
  const [, done, needed] = after(9).diagnoses[0].message.match(
    /of (\d+) sweeps.*needs (\d+) sweeps/,
  );
  expect([done, after(Number(needed)).verdict]).toEqual(["9", "pass"]);
});

// Plants each fault in a float solver, on random models and on mazes. docs/verifying.md quotes the result.
import { createMdp, verify } from "exact-mdp";
import { expect, test } from "vitest";
import {
  argmax,
  backUp,
  dot,
  evaluate,
  fixedPoint,
  greedy,
  improve,
  iterate,
  learn,
  qOf,
} from "../support/float-solvers.js";
import {
  asGymnasium,
  below,
  both,
  codesOf,
  diagnosesOf,
  maze,
  optimum,
  pick,
  random,
  randomModel,
  times,
  withRewards,
} from "./models.js";

const sweeps = (model, inPlace) => {
  const count = 3 + below(20);
  return iterate(model, (_, done) => done === count, { inPlace });
};

const sum = (row) => row.reduce((a, b) => a + b);
const mean = (q) => sum(q) / q.length;
const epsilonGreedy = (epsilon) => (q) => (1 - epsilon) * Math.max(...q) + epsilon * mean(q);
const soft = (tau) => (q) => {
  const most = Math.max(...q);
  return most + tau * Math.log(sum(q.map((x) => Math.exp((x - most) / tau))));
};
const last = (row) => row.findLastIndex((p) => p > 0);
/** The values of a changed update, or every other time its action values. */
const backup = (change) => (m, run) => {
  const update = change(m);
  const values = fixedPoint(m, update);
  return run % 8 < 4 ? values : { q: qOf(m, values, update) };
};

/** Some states are worth less than 0, and some more. */
const mixedSigns = () => withRewards(randomModel(), (r, i) => (i % 3 ? r : r - 400));
/** Its rows fall short of 1, all by the same share or each by its own. */
const cutRows = (kind) => () => {
  const model = kind();
  const same = pick(0, 0.002);
  const cut = (row, share) => row.map((p) => p * (1 - share));
  return {
    ...model,
    P: model.P.map((rows) => rows.map((row) => cut(row, same || random() / 200))),
  };
};
const undiscountedMaze = () => ({ ...maze(), discount: 1 });

/** Each stage's optimal values, first to last with the terminal ones, and its actions. */
function byStage(model, stages) {
  const [values, policy] = [[model.R.map(() => 0)], []];
  while (policy.length < stages) {
    policy.unshift(qOf(model, values[0]).map(argmax));
    values.unshift(backUp(model, values[0]));
  }
  return { values, policy };
}

/** Every state can reach state 0 in one step, so the gain is the same everywhere. */
function unichain() {
  const model = randomModel();
  const P = model.P.map((rows) => rows.map((row) => row.map((p, j) => 0.75 * p + (j ? 0 : 0.25))));
  return { ...model, P, discount: 1 };
}
/** Relative value iteration on the model that stays put with probability 1 − τ. */
function aperiodic(model, tau) {
  const P = model.P.map((rows) =>
    rows.map((row, i) => row.map((p, j) => tau * p + (i === j ? 1 - tau : 0))),
  );
  const v = iterate({ ...model, P }, (_, done) => done === 400);
  return { gain: backUp({ ...model, P }, v)[0] - v[0], values: v.map((x) => x - v[0]) };
}

// Each has its code, its kinds of model and the faulty solver. Then come the options of `verify`, with
// `also` for another code that is true of it, and `says` for words that its message must have.
const FAULTS = [
  ["stopped-early", both, (m) => sweeps(m, false), { also: "constant-offset" }],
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
  ["other-backup", both, backup(() => ({ choose: mean })), { says: "the mean" }],
  ["other-backup", both, backup(() => ({ choose: epsilonGreedy(0.15) })), { says: "ε = 0.15." }],
  [
    "other-backup",
    [undiscountedMaze],
    backup(() => ({ choose: epsilonGreedy(0.05) })),
    { says: "ε = 0.05." },
  ],
  ["other-backup", both, backup(() => ({ choose: soft(0.7) })), { says: "temperature of 0.7." }],
  ["other-backup", both, backup(() => ({ choose: soft(25) })), { says: "temperature of 25." }],
  [
    "other-backup",
    [mixedSigns],
    backup(() => ({ choose: (q) => Math.max(0, ...q) })),
    { says: "starts at 0" },
  ],
  ...[
    (r, p, later) => r + p * later,
    (r, p, later) => p * (r + later),
    (r, _, later) => r + later,
  ].map((term) => [
    "other-backup",
    both,
    backup(({ P, R, discount }) => ({
      lookAhead: (v, i, u) => term(R[i][u], P[u][i][last(P[u][i])], discount * v[last(P[u][i])]),
    })),
    { says: "last successor" },
  ]),
  [
    "other-backup",
    both,
    backup(({ R, discount }) => ({ lookAhead: (v, i, u) => R[i][u] + discount * v[i] })),
    { says: "own value" },
  ],
  ["unrepaired-rows", both.map(cutRows), backup(() => ({})), { rowTolerance: 0.01 }],
  ["other-horizon", both, (m) => byStage(m, 6).values[0], { horizon: 7, says: "of 6 stages" }],
  [
    "other-horizon",
    both,
    (m) => ({ q: qOf(m, byStage(m, 7).values[0]) }),
    { horizon: 7, says: "of 8 stages" },
  ],
  [
    "other-horizon",
    both,
    (m) => ({ values: byStage(m, 6).values }),
    { horizon: 7, says: "of 6 stages" },
  ],
  [
    "other-horizon",
    both,
    (m) => ({ values: byStage(m, 7).values.reverse(), policy: byStage(m, 7).policy.reverse() }),
    { horizon: 7, says: "reverse" },
  ],
  [
    "other-horizon",
    both,
    (m) => ({ policy: byStage(m, 7).policy.reverse() }),
    { horizon: 7, says: "reverse" },
  ],
  [
    "scaled",
    [unichain],
    (m) => aperiodic(m, 0.8),
    { average: true, method: "exact", says: "by 0.8." },
  ],
  [
    "terminal-convention",
    [undiscountedMaze],
    (m) => fixedPoint(m).map((x) => x + 5),
    { also: "constant-offset" },
  ],
  [
    "never-updated",
    both,
    (m, run) => {
      // The learner never acts in three states.
      const start = run % 3 ? 0 : 500;
      const lookAhead = (v, i, u) =>
        i > 0 && i < 4 ? start : m.R[i][u] + m.discount * dot(m.P[u][i], v);
      return { q: qOf(m, fixedPoint(m, { lookAhead }), { lookAhead }) };
    },
    { says: "for every action: 1, 2, 3." },
  ],
];

test("every planted fault that fails gets its true cause, and no false one", () => {
  const wrong = [];
  let failed = 0;
  FAULTS.forEach(([code, kinds, solver, { also, says = "", ...options } = {}], row) => {
    for (let run = 0; run < 20; run++) {
      const model = kinds[run % kinds.length]();
      const method = run % 4 < 2 ? "exact" : "bounds";
      const found = diagnosesOf(model, solver(model, run), { method, ...options });
      if (!found) continue;
      failed++;
      const named = found.some((each) => each.code === code && each.message.includes(says));
      if (!named || found.some((each) => each.code !== code && each.code !== also))
        wrong.push(`${code}, row ${row}, run ${run}: ${JSON.stringify(found)}`);
    }
  });
  expect(wrong).toEqual([]);
  expect(failed).toBeGreaterThan(700);
});

test.each([
  ["other-discount", (m) => ({ ...m, discount: 0.7 })],
  ["scaled", (m) => withRewards(m, (r) => 3 * r)],
  ["local-fault", (m) => withRewards(m, (r, i, u) => r + (i === 1 && u === 0 ? 50 : 0))],
])("%s is found in a Q table too", (code, change) => {
  for (const model of [randomModel(), maze()]) {
    const v = optimum(change(model));
    expect(codesOf(model, { q: qOf(change(model), v) })).toEqual([code]);
  }
});

test("ignored-termination is found where a solver carries on past the end", () => {
  const model = randomModel();
  expect(
    codesOf(
      asGymnasium(model, (j) => j === 0),
      optimum(model),
    ),
  ).toEqual(["ignored-termination"]);
});

test.each([0.9, 1])("a goal that is paid twice is found at a discount of %s", (discount) => {
  for (let run = 0; run < 10; run++) {
    const model = { ...maze(), discount };
    const goal = model.R.length - 1;
    const lookAhead = (v, i, u) =>
      i === goal ? 5 : model.R[i][u] + discount * dot(model.P[u][i], v);
    const episodic = asGymnasium(model, (j) => j === goal);
    const [first] = diagnosesOf(episodic, fixedPoint(model, { lookAhead }));
    expect([first.code, first.message]).toEqual([
      "terminal-convention",
      expect.stringContaining(`state ${goal},`),
    ]);
  }
});

test("a table that Q-learning has not finished gets no cause, except for rows that it never changed", () => {
  // In such a model every state absorbs, and yet nothing ends.
  const looping = () => {
    const model = randomModel();
    return {
      ...model,
      P: model.P.map((rows) => rows.map((row, i) => row.map((_, j) => +(i === j)))),
    };
  };
  let blamed = 0;
  for (let run = 0; run < 150; run++) {
    const model = [...both, looping][run % 3]();
    const q = learn(model, { random, steps: pick(30, 300, 3000, 20000), rate: pick(0.1, 0.5) });
    const codes = codesOf(model, { q }) ?? [];
    const hasUntouchedRow = q.some((row, i) => row.every((x) => x === 0) && model.R[i][0] !== 0);
    expect(hasUntouchedRow ? codes.filter((code) => code !== "never-updated") : codes).toEqual([]);
    blamed += codes.length;
  }
  expect(blamed).toBeGreaterThan(10);
});

test("random numbers get no cause under a horizon or the average", () => {
  const found = times(100, (run) => {
    const model = randomModel({ states: 2 + below(6) });
    const row = () => model.R.map(() => 20 * random());
    const policy = times(9, () => model.R.map((rewards) => below(rewards.length)));
    const [claim, options] = [
      [{ values: row() }, { average: true }],
      [{ values: row() }, { horizon: 9 }],
      [{ values: times(10, row) }, { horizon: 9 }],
      [{ policy }, { horizon: 9 }],
    ][run % 4];
    return codesOf(model, claim, options);
  });
  expect(found.flat()).toEqual([]);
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

import { createMdp, forest, garnet, InputError, parseModel, solve } from "exact-mdp";
import { expect, test } from "vitest";
import { texts } from "../support/reference.js";
import { compressed, npy, npz, rawNpy } from "../support/writers.js";

const mdp = garnet({ states: 5, actions: 3, successors: 2 });
const { P, payoffs } = mdp.toArrays();
const R = payoffs.map((row) => row.map((cost) => -cost));
const valuesOf = (source, options = {}) =>
  texts(solve(createMdp(source, { discount: 0.95, ...options })).values);
const actionLast = (array) =>
  array[0].map((row, i) => row.map((_, j) => array.map((rows) => rows[i][j])));
const truth = valuesOf({ P, R });
const rows = compressed(P, R);

test.each([
  ["actions last", { P: actionLast(P), R }],
  ["common names", { transitions: P, rewards: R }],
  ["T", { T: P, R, gamma: [0.95] }],
  ["compressed rows", rows],
  [
    "a reward for each stored entry",
    { ...rows, R: rows.R.flatMap((r, a) => Array(rows.indptr[a + 1] - rows.indptr[a]).fill(r)) },
  ],
  [
    "pairs counted from 1",
    {
      ...rows,
      s_indices: rows.s_indices.map((i) => i + 1),
      a_indices: rows.a_indices.map((u) => u + 1),
    },
  ],
])("a model with %s is the same model", (_, source) => {
  expect(valuesOf(source)).toEqual(truth);
});

test("an unused member of an .npz is never decoded", () => {
  const bytes = npz({ P: npy(P), R: npy(R), discount: npy(0.95), env: rawNpy("|O", [], [128, 4]) });
  expect(texts(solve(parseModel(bytes)).values)).toEqual(truth);
});

test("a square array is read by its row sums, and a true tie is noted, or refused if strict", () => {
  const square = garnet({ states: 3, actions: 3, successors: 2 }).toArrays();
  const source = { P: square.P, R: square.payoffs };
  expect(valuesOf({ ...source, P: actionLast(square.P) }, { layout: "action-last" })).toEqual(
    valuesOf(source),
  );
  expect(() => valuesOf(source, { strict: true })).toThrow(/`layout: /);
  expect(valuesOf(source, { strict: true, layout: "action-first" })).toEqual(valuesOf(source));
});

test("transposed rows are not mended by a row tolerance", () => {
  const transposed = { P: P.map((own) => own.map((row, i) => row.map((_, j) => own[j][i]))), R };
  expect(() => valuesOf(transposed)).toThrow(InputError);
  expect(() => valuesOf(transposed)).not.toThrow(/rowTolerance/);
});

test("listed terminal states stop, and the advised flag says what they pay", () => {
  const source = {
    P: [
      [0, 1],
      [0, 1],
    ],
    R: [1, 10],
    terminals: [1],
  };
  expect(() => valuesOf(source)).toThrow(/`terminals: "pay"`/);
  expect(["pay", "zero"].map((terminals) => valuesOf(source, { terminals }))).toEqual([
    ["21/2", "10"],
    ["1", "0"],
  ]);
  const csv = "state,action,next,probability,reward,terminal\n0,0,0,1,3,true\n";
  expect(texts(solve(parseModel(csv, { discount: 0.5 })).values)).toEqual(["3"]);
});

test.each([{ mask: [[1, 0, 1]] }, { done: [0, 1, 0, 0, 0] }])(
  "%j would change the model, and is refused",
  (field) => {
    expect(() => valuesOf({ P, R, ...field })).toThrow(InputError);
  },
);

test.each([
  [{ indptr: rows.indptr.with(3, 0) }, /indptr/],
  [{ indices: rows.indices.with(0, 2e9) }, /limit|indices/],
  [{ data: rows.data.slice(1) }, /data/],
  [{ shape: [15, 1e9] }, /limit/],
])("%# damaged compressed rows are refused", (change, message) => {
  expect(() => valuesOf({ ...rows, ...change })).toThrow(InputError);
  expect(() => valuesOf({ ...rows, ...change })).toThrow(message);
});

test("the key horizon sets the criterion", () => {
  expect(solve(createMdp({ ...forest().toJSON(), horizon: 2 })).stages).toHaveLength(2);
});

test.each([
  [
    "minimize",
    ["minimization", "MIN", "cost", "Minimise", "min-reward", "expected total costs", "MINCOST"],
  ],
  [
    "maximize",
    ["maximise", "reward", "maximize the expected discounted return", ["max"], "maxCost"],
  ],
])("the objective %s is known by its words, whatever the payoffs are called", (meant, words) => {
  for (const objective of words) {
    for (const table of [{ R }, { costs: R }]) {
      expect(createMdp({ P, ...table, discount: 0.5, objective }).objective).toBe(meant);
    }
  }
});

test.each([
  "minimax",
  "min max",
  "average reward",
  "do not minimize",
  "-cost",
  "total",
  "",
  -1,
  true,
  {},
])("the objective %j is refused, even beside the option", (objective) => {
  expect(() => valuesOf({ P, R, objective }, { objective: "minimize" })).toThrow(
    /the objective is/,
  );
});

test.each(["criterion", "direction", "layout"])("strict refuses to ignore the key %s", (key) => {
  expect(() => valuesOf({ P, R, [key]: "other" }, { strict: true })).toThrow(
    `Ignored the key "${key}"`,
  );
});

test("strict refuses square costs, and the mend reads them as [state][action]", () => {
  const square = {
    P: [
      [
        [1, 0],
        [1, 0],
      ],
      [
        [0, 1],
        [0, 1],
      ],
    ],
  };
  const [costs, strict] = [
    [
      [1, 5],
      [0, 9],
    ],
    { strict: true, layout: "action-first", discount: 0 },
  ];
  expect(() => valuesOf({ ...square, costs }, strict)).toThrow(/costs as \[action\]\[state\]/);
  expect(valuesOf({ ...square, c: costs }, strict)).toEqual(["0", "5"]);
  expect(valuesOf({ ...square, R: costs, objective: "minimize" }, strict)).toEqual(["1", "0"]);
});

test("a matrix whose columns sum to 1 too is noted, unless its transpose is the same", () => {
  const ring = [
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ];
  const swap = [
    [0, 1, 0],
    [1, 0, 0],
    [0, 0, 1],
  ];
  const read = (P, options) =>
    valuesOf({ P, R: [7, 0, 0] }, { discount: 0.5, strict: true, ...options });
  for (const P of [ring, [swap, ring]]) expect(() => read(P)).toThrow(/column by column/);
  expect(read(ring, { layout: "action-first" })).toEqual(["8", "2", "4"]);
  expect(read(swap)).toEqual(["28/3", "14/3", "0"]);
});

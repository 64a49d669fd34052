// Seeded models for the tests of the diagnoses, in the form that ../support/float-solvers.ts takes.
import { createMdp, verify } from "exact-mdp";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { improve } from "../support/float-solvers.js";

const generator = xoroshiro128plus(Number(process.env.SEED ?? 7));
export const random = () => uniformFloat64(generator);
export const below = (count) => Math.floor(count * random());
export const pick = (...items) => items[below(items.length)];
export const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const spread = (n, outcomes) =>
  times(n, (j) => outcomes.reduce((total, [next, p]) => total + (next === j ? p : 0), 0));

export function randomModel({
  states = 8 + below(12),
  actions = 2 + below(3),
  byState = false,
} = {}) {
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
export function maze() {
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

/** A shop orders up to three items a day, and meets a Poisson demand from its stock. */
export function stock() {
  const n = 8 + below(8);
  const rate = 1 + 2 * random();
  const price = 3 + 5 * random();
  const poisson = (k) => (k === 0 ? Math.exp(-rate) : (poisson(k - 1) * rate) / k);
  const row = (held) => {
    const left = times(n, (j) => (j > 0 && j <= held ? poisson(held - j) : 0));
    return left.with(0, 1 - left.reduce((a, b) => a + b));
  };
  const P = times(4, (u) => times(n, (i) => row(Math.min(i + u, n - 1))));
  const sold = (i, u) => Math.min(i + u, n - 1) - P[u][i].reduce((total, p, j) => total + p * j, 0);
  const R = times(n, (i) => times(4, (u) => price * sold(i, u) - 2 * u - i / 10));
  return { P, R, discount: pick(0.9, 0.95, 0.99) };
}

export const optimum = (model) => improve(model).values;
export const withRewards = (model, change) => ({
  ...model,
  R: model.R.map((row, i) => row.map((r, u) => change(r, i, u))),
});
export const both = [randomModel, maze];

/** The model as Gymnasium lists it. A transition to a state for which `ends` holds is terminated. */
export const asGymnasium = ({ P, R, discount }, ends = () => false) => ({
  P: R.map((row, i) =>
    row.map((r, u) => P[u][i].flatMap((p, j) => (p > 0 ? [[p, j, r, ends(j)]] : []))),
  ),
  discount,
});

/** The diagnoses of a claim, or nothing if it does not fail. */
export function diagnosesOf(model, claim, { rowTolerance, ...options } = {}) {
  const { verdict, diagnoses } = verify(createMdp(model, { rowTolerance }), claim, options);
  return verdict === "fail" ? diagnoses : undefined;
}

export const codesOf = (...given) => diagnosesOf(...given)?.map(({ code }) => code);

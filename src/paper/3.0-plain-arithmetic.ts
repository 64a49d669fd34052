/** The plain arithmetic: each formula as the paper writes it, and Gaussian elimination. */
import { range } from "../common/data.js";
import { dot, equal, least, unitVector, type Field } from "./field.js";
import { solveByElimination } from "./gaussian.js";
import type { Arithmetic, Basis, Names } from "./3.0-program.js";

/** A pair (i, u): its state i, its cost c_i(u), and its row P_i(u) of n probabilities. */
export interface PlainPair<N> {
  readonly state: number;
  readonly cost: N;
  readonly row: readonly N[];
}

/** For an MDP that has no labels. */
const POSITIONS: Names<unknown> = {
  state: (state) => `state ${state}`,
  pair: (pair) => `pair ${pair}`,
  numbers: (x, y) => [String(x), String(y)],
};

/** The arithmetic of the MDP that has these pairs, in order of state, and the discount γ. */
export function plainArithmetic<N>(
  field: Field<N>,
  gamma: N,
  mdp: readonly PlainPair<N>[],
  names: Names<N> = POSITIONS,
): Arithmetic<N> {
  const { zero, one, add, subtract, multiply, divide, compare } = field;
  const n = mdp[0].row.length;
  const states = range(n);
  const pairs = range(mdp.length);
  const e = (i: number): N[] => unitVector(field, n, i);

  /** The left side of each constraint, e_i − γ P(a). */
  const A = mdp.map(({ state, row }) =>
    e(state).map((unit, j) => subtract(unit, multiply(gamma, row[j]))),
  );
  const B = (H: Basis): N[][] => H.map((pair, i) => (pair === null ? e(i) : A[pair]));
  const transposed = (M: N[][]): N[][] => states.map((j) => M.map((row) => row[j]));

  const rate = (direction: readonly N[], pair: number): N => dot(field, A[pair], direction);
  const slack = (v: readonly N[], pair: number): N =>
    subtract(mdp[pair].cost, dot(field, A[pair], v));
  const move = (v: readonly N[], theta: N, direction: readonly N[]): N[] =>
    v.map((entry, i) => add(entry, multiply(theta, direction[i])));
  const pairsOfK = (direction: readonly N[]): number[] =>
    pairs.filter((pair) => compare(rate(direction, pair), zero) > 0);
  const ratios = (v: readonly N[], direction: readonly N[], among: readonly number[]): N[] =>
    among.map((pair) => divide(slack(v, pair), rate(direction, pair)));

  return {
    field,
    names,
    stateCount: n,
    pairs,
    stateOf: (pair) => mdp[pair].state,
    slack,
    rate,
    slackSigns: (v) => (pair) => compare(slack(v, pair), zero),
    rateSigns: (direction) => (pair) => compare(rate(direction, pair), zero),
    timesBTransposed: (H, y) => transposed(B(H)).map((row) => dot(field, row, y)),
    arrives({ v, theta, direction, nextV }) {
      const change = nextV.map((entry, i) => subtract(entry, v[i]));
      const expected = direction.map((entry) => multiply(theta, entry));
      return equal(field, change, expected);
    },

    solveDirection(H) {
      // On G, these equations give the paper's v̂_G = γ (I − γ P_{H,G})⁻¹ P_{H,Ḡ} 1.
      const outsideG = H.map((pair) => (pair === null ? one : zero));
      return solveByElimination(field, B(H), outsideG);
    },
    solveValues(policy) {
      const costs = policy.map((pair) => mdp[pair].cost);
      return solveByElimination(field, B(policy), costs);
    },
    solveMultipliers: (H) => solveByElimination(field, transposed(B(H)), new Array<N>(n).fill(one)),
    solveVisits: (H, k) => solveByElimination(field, B(H), e(k)),
    move,
    longestStep(v, direction) {
      // Equation (6). K is never empty: where v̂ is greatest, every action has a positive rate.
      const K = pairsOfK(direction);
      const quotients = ratios(v, direction, K);
      const theta = least(field, quotients);
      const minimizers = K.filter((_, k) => compare(quotients[k], theta) === 0);
      return { theta, minimizers, nextV: move(v, theta, direction) };
    },
    leastRatio(v, direction, except) {
      const others = pairsOfK(direction).filter((pair) => !except.includes(pair));
      return others.length === 0 ? undefined : least(field, ratios(v, direction, others));
    },
  };
}

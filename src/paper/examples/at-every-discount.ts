/** Section 3.2: Examples 1 and 2, derived by running both algorithms with γ left as a symbol. */
import { range } from "../../common/data.js";
import { ONE, ratio, ZERO } from "../../exact/ratio.js";
import { twoStateExample } from "../../families/two-state-example.js";
import { modelOf } from "../../model/mdp.js";
import { costOf, rowOf, type Table } from "../../model/table.js";
import type { Basis } from "../algorithm/basis.js";
import { Formula } from "./formula.js";

type Formulas = readonly Formula[];

export interface SymbolicExamples {
  readonly optimum: Formulas;
  readonly example1: readonly {
    readonly k: number;
    readonly v: Formulas;
    readonly error: Formula;
  }[];
  readonly example2: readonly {
    readonly k: number;
    readonly direction: Formulas;
    readonly theta: Formula;
  }[];
}

const [NOUGHT, UNIT] = [ZERO, ONE].map(Formula.of);

/** rate(a) = v̂_i − γ P(a)·v̂. The slack of a pair at v is its cost less its rate at v. */
function rateOf(table: Table, pair: number, x: Formulas): Formula {
  const { next, weights, total } = rowOf(table, pair);
  const expected = next.reduce(
    (all, j, k) => all.plus(x[j].times(Formula.of(ratio(weights[k], total)))),
    NOUGHT,
  );
  return x[table.state[pair]].minus(Formula.GAMMA.times(expected));
}

/** Step 4: the least slack/rate among the pairs with a positive rate, and the first pair that attains it. */
function longestStep(
  table: Table,
  v: Formulas,
  direction: Formulas,
): { theta: Formula; entering: number; next: Formulas } {
  const { theta, entering } = range(table.pairCount)
    .map((pair) => ({ pair, rate: rateOf(table, pair, direction) }))
    .filter(({ rate }) => rate.sign() > 0)
    .map(({ pair, rate }) => ({
      entering: pair,
      theta: Formula.of(costOf(table, pair))
        .minus(rateOf(table, pair, v))
        .over(rate),
    }))
    .reduce((least, each) => (each.theta.minus(least.theta).sign() < 0 ? each : least));
  return { theta, entering, next: v.map((value, i) => value.plus(theta.times(direction[i]))) };
}

function unitVector(size: number, k: number): Formulas {
  return range(size).map((i) => (i === k ? UNIT : NOUGHT));
}

/** Step 3, by Gaussian elimination: v̂ is 1 outside G, and each pair of H has the rate 0. */
function directionOf(table: Table, basis: Basis): Formulas {
  const size = basis.length;
  let rows = basis.map((pair, i): Formulas =>
    pair === null
      ? [...unitVector(size, i), UNIT]
      : [...range(size).map((j) => rateOf(table, pair, unitVector(size, j))), NOUGHT],
  );
  for (let k = 0; k < size; k++) {
    const pivot = rows[k].map((x) => x.over(rows[k][k]));
    rows = rows.map((row, i) =>
      i === k ? pivot : row.map((x, j) => x.minus(row[k].times(pivot[j]))),
    );
  }
  return rows.map((row) => row[size]);
}

export function symbolicExamples(iterations: number): SymbolicExamples {
  const { table } = modelOf(twoStateExample());
  const size = table.stateCount;
  const start: Formulas = range(size).map(() => NOUGHT);

  const example2: SymbolicExamples["example2"][number][] = [];
  let optimum = start;
  for (let basis: Basis = start.map(() => null); basis.includes(null);) {
    const direction = directionOf(table, basis);
    const { theta, entering, next } = longestStep(table, optimum, direction);
    example2.push({ k: example2.length + 1, direction, theta });
    [optimum, basis] = [next, basis.with(table.state[entering], entering)];
  }

  let v = start;
  const example1 = range(iterations, 1).map((k) => {
    v = longestStep(table, v, unitVector(size, (k - 1) % size)).next;
    const errors = v
      .map((value, i) => optimum[i].minus(value))
      .map((gap) => (gap.sign() < 0 ? NOUGHT.minus(gap) : gap));
    return { k, v, error: errors.reduce((a, b) => (b.minus(a).sign() > 0 ? b : a)) };
  });
  return { optimum, example1, example2 };
}

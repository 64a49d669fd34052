/** Section 3.2: Examples 1 and 2, computed by the algorithms and by the paper's closed forms. */
import { iterate } from "./3.3-algorithm.js";
import { equal, type Field } from "./field.js";
import { plainArithmetic } from "./3.0-plain-arithmetic.js";
import { startAt } from "./3.0-start.js";
import { updates } from "./3.1-value-iteration.js";

/** What an algorithm computed, beside what the paper says. */
export interface Compared<T> {
  readonly computed: T;
  readonly closedForm: T;
}

/** Both examples, at a discount that is a number or the symbol γ. */
export interface Examples<N> {
  readonly discount: N;
  readonly optimum: Compared<readonly N[]>;
  /** Gauss-Seidel-Jacobi's iterate v(k), and its distance from the optimum in the sup norm. */
  readonly example1: readonly {
    readonly k: number;
    readonly v: Compared<readonly N[]>;
    readonly error: Compared<N>;
  }[];
  /** The primal-dual algorithm's two iterations. */
  readonly example2: readonly {
    readonly k: number;
    readonly direction: Compared<readonly N[]>;
    readonly theta: Compared<N>;
  }[];
}

/** Runs Example 2, with its lemmas, and Example 1 for at most so many iterations. */
export function runExamples<N>(field: Field<N>, gamma: N, iterations: number): Examples<N> {
  const { zero, one, add, subtract, multiply, divide, compare } = field;
  const whole = (k: number): N => (k === 0 ? zero : add(whole(k - 1), one));
  const power = (k: number): N => (k === 0 ? one : multiply(power(k - 1), gamma));
  const oneLessPower = (k: number): N => subtract(one, power(k));

  // The first action swaps the two states, and the second stays.
  const mdp = [
    { state: 0, cost: whole(1), row: [zero, one] },
    { state: 0, cost: whole(3), row: [one, zero] },
    { state: 1, cost: whole(2), row: [one, zero] },
    { state: 1, cost: whole(4), row: [zero, one] },
  ];
  const arithmetic = plainArithmetic(field, gamma, mdp);
  const start = startAt(arithmetic, [zero, zero]);
  const L = divide(add(whole(2), gamma), oneLessPower(2));

  const steps = [...iterate(arithmetic, start)];
  const optimum = steps[steps.length - 1].nextV;
  const example2 = steps.map(({ iteration: k, direction, theta }) => ({
    k,
    direction: { computed: direction, closedForm: [power(k - 1), one] },
    theta: { computed: theta, closedForm: divide(one, oneLessPower(k)) },
  }));

  const example1: Examples<N>["example1"][number][] = [];
  for (const { iteration: k, next } of updates(arithmetic, start.v, "gauss-seidel-jacobi")) {
    // State 1 was last updated at the latest odd k, and state 2 at the latest even k.
    const odd = k % 2 === 1 ? k : k - 1;
    const even = k % 2 === 0 ? k : k - 1;
    const closedForm = [
      add(one, multiply(multiply(gamma, L), oneLessPower(odd - 1))),
      multiply(L, oneLessPower(even)),
    ];
    // A feasible v is below the optimum, so neither error is negative.
    const [first, second] = next.map((value, i) => subtract(optimum[i], value));
    const computed = compare(first, second) > 0 ? first : second;
    // The state that lags has the larger error, so the power is k − 1. The paper prints k.
    const error = { computed, closedForm: multiply(L, power(k - 1)) };
    example1.push({ k, v: { computed: next, closedForm }, error });
    if (k >= iterations) break;
  }
  const closedForm = [add(one, multiply(gamma, L)), L];
  return { discount: gamma, optimum: { computed: optimum, closedForm }, example1, example2 };
}

/** Whether every computed number equals its closed form. */
export function agrees<N>(field: Field<N>, { optimum, example1, example2 }: Examples<N>): boolean {
  const vectors = [optimum, ...example1.map(({ v }) => v), ...example2.map((row) => row.direction)];
  const numbers = [...example1.map(({ error }) => error), ...example2.map(({ theta }) => theta)];
  return (
    vectors.every(({ computed, closedForm }) => equal(field, computed, closedForm)) &&
    numbers.every(({ computed, closedForm }) => field.compare(computed, closedForm) === 0)
  );
}

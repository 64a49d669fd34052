/** Section 3.2: Examples 1 and 2, computed by the algorithms and by the paper's closed forms. */
import type Fraction from "fraction.js";
import { InputError, within } from "../../common/errors.js";
import { toFraction, type Numeric } from "../../exact/read.js";
import { twoStateExample } from "../../families/two-state-example.js";
import { traceOf } from "../../criteria/discounted/paper/trace.js";
import { valueIteration } from "../../criteria/discounted/paper/value-iteration.js";

export interface Compared<T> {
  readonly computed: T;
  readonly closedForm: T;
}

export interface PaperExamples {
  readonly discount: Fraction;
  readonly optimum: Compared<readonly Fraction[]>;
  /** Gauss-Seidel-Jacobi's iterate v(k), and its distance from the optimum in the sup norm. */
  readonly example1: readonly {
    readonly k: number;
    readonly v: Compared<readonly Fraction[]>;
    readonly error: Compared<Fraction>;
  }[];
  /** The primal-dual algorithm's two iterations. */
  readonly example2: readonly {
    readonly k: number;
    readonly direction: Compared<readonly Fraction[]>;
    readonly theta: Compared<Fraction>;
  }[];
}

export function paperExamples(discount: Numeric, iterations: number): PaperExamples {
  const gamma = within("the discount", () => toFraction(discount));
  if (gamma.lt(0) || gamma.gte(1))
    throw new InputError(
      `the discount is ${gamma.toFraction()}, and the paper's examples need a discount below 1, and not below 0. Give one, or pass --symbolic.`,
    );
  const mdp = twoStateExample({ discount: gamma });
  const [one, two] = [1n, 2n].map(toFraction);
  const power = (exponent: number): Fraction => gamma.pow(toFraction(exponent));
  const limit = two.add(gamma).div(one.sub(power(2)));
  const closedOptimum = [one.add(gamma.mul(limit)), limit];

  const closedSteps = [
    { direction: [one, one], theta: one.div(one.sub(gamma)) },
    { direction: [gamma, one], theta: one.div(one.sub(power(2))) },
  ];
  const { steps, values: optimum } = traceOf(mdp);
  const example2 = steps.map(({ iteration: k, direction, theta }) => ({
    k,
    direction: { computed: direction, closedForm: closedSteps[k - 1].direction },
    theta: { computed: theta, closedForm: closedSteps[k - 1].theta },
  }));

  const example1: PaperExamples["example1"][number][] = [];
  for (const { iteration: k, next } of valueIteration(mdp, { variant: "gauss-seidel-jacobi" })) {
    // State 1 was last updated at the latest odd k, and state 2 at the latest even k.
    const [odd, even] = k % 2 === 1 ? [k, k - 1] : [k - 1, k];
    const closedForm = [
      one.add(gamma.mul(limit).mul(one.sub(power(odd - 1)))),
      limit.mul(one.sub(power(even))),
    ];
    const [first, second] = next.map((value, i) => optimum[i].sub(value).abs());
    // The state that lags has the larger error, so the power is k − 1. The paper prints k.
    const error = {
      computed: first.gt(second) ? first : second,
      closedForm: limit.mul(power(k - 1)),
    };
    example1.push({ k, v: { computed: next, closedForm }, error });
    if (k >= iterations) break;
  }
  return {
    discount: gamma,
    optimum: { computed: optimum, closedForm: closedOptimum },
    example1,
    example2,
  };
}

/** Whether every computed number equals its closed form. */
export function agrees({ optimum, example1, example2 }: PaperExamples): boolean {
  const all = [
    optimum,
    ...example1.flatMap(({ v, error }) => [v, error]),
    ...example2.flatMap(({ direction, theta }) => [direction, theta]),
  ];
  return all.every(({ computed, closedForm }) => {
    const expected = [closedForm].flat();
    return [computed].flat().every((value, i) => value.equals(expected[i]));
  });
}

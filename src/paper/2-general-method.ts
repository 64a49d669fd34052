/** Section 2: the primal-dual method for max bᵀλ subject to Aᵀλ ≤ c, with b ≥ 0 and c ≥ 0. */
import type Fraction from "fraction.js";
import { range } from "../common/data.js";
import { allowIteration, type WorkOptions } from "../common/work.js";
import { dot, FRACTIONS, least } from "./field.js";
import { LemmaViolation } from "./lemmas/assertion.js";
import { RestrictedPrimal } from "./2-restricted-primal.js";

/** One iteration of the general method. */
export interface LinearProgramStep {
  /** The feasible point, before the move. */
  readonly lambda: readonly Fraction[];
  /** The tight constraints, counted from 0. */
  readonly J: readonly number[];
  /** λ̂, an optimum of the DRP. */
  readonly direction: readonly Fraction[];
  /** Whether the DRP has no other optimum, as Lemma 1 assumes. */
  readonly unique: boolean;
  readonly theta: Fraction;
}

/** The steps taken, and the optimum or a proof that there is none. */
export type LinearProgramResult = { readonly steps: readonly LinearProgramStep[] } & (
  | {
      readonly status: "optimal";
      readonly objective: Fraction;
      /** λ. */
      readonly dual: readonly Fraction[];
      /** x ≥ 0 with A x = b and cᵀx = bᵀλ. */
      readonly primal: readonly Fraction[];
    }
  | {
      readonly status: "unbounded";
      /** A feasible λ, which stays feasible and improves without end along `ray`. */
      readonly dual: readonly Fraction[];
      readonly ray: readonly Fraction[];
    }
);

/** Lemma 1: the optimum of the DRP never rises, and falls strictly after one that was unique. */
export function checkDrpFalls(
  b: readonly Fraction[],
  steps: readonly LinearProgramStep[],
  direction: readonly Fraction[],
): void {
  const last = steps.at(-1);
  if (!last) return;
  const before = dot(FRACTIONS, b, last.direction);
  const now = dot(FRACTIONS, b, direction);
  if (last.unique ? now.lt(before) : now.lte(before)) return;
  const detail = `the optimum of the DRP does not fall. It was ${before.toFraction()}, and is ${now.toFraction()}`;
  throw new LemmaViolation("1", steps.length + 1, detail);
}

/** Runs Steps 1 to 4 of Section 2. A has a row for each entry of b, and a column for each of c. */
export function primalDualMethod(
  A: readonly (readonly Fraction[])[],
  b: readonly Fraction[],
  c: readonly Fraction[],
  options: WorkOptions,
): LinearProgramResult {
  const columns = c.map((_, j) => A.map((row) => row[j]));
  const restricted = new RestrictedPrimal(A, b);
  const steps: LinearProgramStep[] = [];

  // Step 1. λ = 0 is feasible, since c ≥ 0.
  for (let lambda = b.map(() => FRACTIONS.zero); ;) {
    // Step 2. J is the set of tight constraints.
    const slacks = columns.map((column, j) => c[j].sub(dot(FRACTIONS, column, lambda)));
    const J = range(c.length).filter((j) => slacks[j].n === 0n);

    // Step 3. Solve the DRP, by way of its dual.
    restricted.optimize(J);
    const direction = restricted.direction();
    checkDrpFalls(b, steps, direction);

    // Step 4. Stop if its optimum is 0. Otherwise move along λ̂ as far as the constraints allow.
    if (restricted.objective().n === 0n) {
      const primal = restricted.primal();
      return {
        status: "optimal",
        objective: dot(FRACTIONS, b, lambda),
        dual: lambda,
        primal,
        steps,
      };
    }
    const quotients = columns.flatMap((column, j) => {
      const rate = dot(FRACTIONS, column, direction);
      return rate.gt(FRACTIONS.zero) ? [slacks[j].div(rate)] : [];
    });
    if (quotients.length === 0) return { status: "unbounded", dual: lambda, ray: direction, steps };

    allowIteration(steps.length + 1, options);
    const total = options.maxIterations ?? Infinity;
    options.onProgress?.({ phase: "primal-dual method", done: steps.length, total });
    const theta = least(FRACTIONS, quotients);
    steps.push({ lambda, J, direction, unique: restricted.directionIsUnique(J), theta });
    lambda = lambda.map((value, i) => value.add(theta.mul(direction[i])));
  }
}

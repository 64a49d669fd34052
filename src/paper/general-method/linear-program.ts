/** Section 2: the primal-dual method for max bᵀλ subject to Aᵀλ ≤ c, with b ≥ 0 and c ≥ 0. */
import type Fraction from "fraction.js";
import { asFields, asList, range } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import {
  allowIteration,
  requireOptions,
  WORK_OPTIONS,
  type WorkOptions,
} from "../../common/work.js";
import { toFraction, type Numeric } from "../../exact/read.js";
import { assertFor } from "../lemmas/assertion.js";
import { dot, NOUGHT, RestrictedPrimal } from "./restricted-primal.js";

export interface LinearProgram {
  /** One row for each variable λ_i, and one column for each constraint. */
  readonly A: ArrayLike<ArrayLike<Numeric>>;
  readonly b: ArrayLike<Numeric>;
  readonly c: ArrayLike<Numeric>;
}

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

function readVector(name: string, value: unknown): Fraction[] {
  const list = within(name, () => asList(value, "numbers"));
  return Array.from(list, (x, i) => within(`${name}[${i}]`, () => toFraction(x as Numeric)));
}

function readProgram(program: LinearProgram): { A: Fraction[][]; b: Fraction[]; c: Fraction[] } {
  const fields = asFields(program, "A, b and c");
  const [b, c] = ["b", "c"].map((name) => {
    const vector = readVector(name, fields.get(name));
    const negative = vector.findIndex((x) => x.lt(NOUGHT));
    if (negative < 0) return vector;
    throw new InputError(`${name}[${negative}] is negative. Section 2 needs b ≥ 0 and c ≥ 0.`);
  });
  const rows = within("A", () => asList(fields.get("A"), "rows"));
  const A = Array.from(rows, (row, i) => readVector(`A[${i}]`, row));
  if (b.length > 0 && A.length === b.length && A.every((row) => row.length === c.length)) {
    return { A, b, c };
  }
  throw new InputError(
    `b has ${b.length} entries and c has ${c.length}, which does not fit A. Give A at least one ` +
      "row: one for each entry of b, each as long as c.",
  );
}

/** Lemma 1: the optimum of the DRP never rises, and falls strictly after one that was unique. */
export function checkDrpFalls(
  b: readonly Fraction[],
  steps: readonly LinearProgramStep[],
  direction: readonly Fraction[],
): void {
  const last = steps.at(-1);
  if (!last) return;
  const order = dot(b, direction).compare(dot(b, last.direction));
  const assert = assertFor("1", { iteration: steps.length + 1 });
  assert(last.unique ? order < 0 : order <= 0, "the optimum of the DRP does not fall");
}

export function solveLinearProgram(
  program: LinearProgram,
  options: WorkOptions = {},
): LinearProgramResult {
  requireOptions(options, WORK_OPTIONS);
  const { A, b, c } = readProgram(program);
  const columns = c.map((_, j) => A.map((row) => row[j]));
  const restricted = new RestrictedPrimal(A, b);
  const steps: LinearProgramStep[] = [];

  // Step 1.
  for (let lambda = b.map(() => NOUGHT); ;) {
    // Step 2.
    const slacks = columns.map((column, j) => c[j].sub(dot(column, lambda)));
    const J = range(c.length).filter((j) => slacks[j].n === 0n);

    // Step 3.
    restricted.optimize(J);
    const direction = restricted.direction();
    checkDrpFalls(b, steps, direction);

    // Step 4.
    if (restricted.objective().n === 0n) {
      const primal = restricted.primal();
      return { status: "optimal", objective: dot(b, lambda), dual: lambda, primal, steps };
    }
    const quotients = columns.flatMap((column, j) => {
      const rate = dot(column, direction);
      return rate.gt(NOUGHT) ? [slacks[j].div(rate)] : [];
    });
    if (quotients.length === 0) return { status: "unbounded", dual: lambda, ray: direction, steps };

    allowIteration(steps.length + 1, options);
    const total = options.maxIterations ?? Infinity;
    options.onProgress?.({ phase: "primal-dual method", done: steps.length, total });
    const theta = quotients.reduce((least, x) => (x.lt(least) ? x : least));
    steps.push({ lambda, J, direction, unique: restricted.directionIsUnique(J), theta });
    lambda = lambda.map((value, i) => value.add(theta.mul(direction[i])));
  }
}

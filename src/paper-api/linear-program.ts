/** The general method of Section 2, on a linear program that a user wrote. */
import type Fraction from "fraction.js";
import { asFields } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import type { Numeric } from "../exact/read.js";
import { primalDualMethod, type LinearProgramResult } from "../paper/2-general-method.js";
import { serializable } from "./present.js";
import { readMatrix, readVector } from "./matrices.js";

/** Maximise bᵀλ subject to Aᵀλ ≤ c, where b ≥ 0 and c ≥ 0. */
export interface LinearProgram {
  /** One row for each variable λ_i, and one column for each constraint. */
  readonly A: ArrayLike<ArrayLike<Numeric>>;
  readonly b: ArrayLike<Numeric>;
  readonly c: ArrayLike<Numeric>;
}

function readProgram(program: LinearProgram): { A: Fraction[][]; b: Fraction[]; c: Fraction[] } {
  const fields = asFields(program, "A, b and c");
  const [b, c] = ["b", "c"].map((name) => {
    const vector = readVector(name, fields.get(name));
    const negative = vector.findIndex((x) => x.s < 0n);
    if (negative < 0) return vector;
    throw new InputError(`${name}[${negative}] is negative. Section 2 needs b ≥ 0 and c ≥ 0.`);
  });
  const A = readMatrix("A", fields.get("A"));
  if (b.length > 0 && A.length === b.length && A.every((row) => row.length === c.length)) {
    return { A, b, c };
  }
  throw new InputError(
    `b has ${b.length} entries and c has ${c.length}, which does not fit A. Give A at least one ` +
      "row: one for each entry of b, each as long as c.",
  );
}

/** Solves a linear program exactly by the primal-dual method, and returns every step. */
export function solveLinearProgram(
  program: LinearProgram,
  options: WorkOptions = {},
): LinearProgramResult {
  requireOptions(options, WORK_OPTIONS);
  const { A, b, c } = readProgram(program);
  const result = primalDualMethod(A, b, c, options);
  result.steps.forEach(serializable);
  return serializable(result);
}

/**
 * Lemma 4: the direction is the unique optimum of the DRP.
 *
 * The rows of B are n independent constraints of the DRP, all active at v̂. Strictly positive
 * multipliers y with Bᵀy = 1 prove that v̂ alone is optimal under them. If v̂ also satisfies the
 * rest of J, as Lemma 3 says, it is the unique optimum of the whole DRP.
 */
import { sum } from "../../exact/integer.js";
import { basisRows } from "../algorithm/basis.js";
import type { Program } from "../program.js";
import type { ExactStep, LemmaOutcome } from "../step.js";
import { assertFor } from "./assertion.js";
import { lemma3Statement } from "./lemma-3.js";

export function checkLemma4(program: Program, step: ExactStep): LemmaOutcome {
  const assert = assertFor("4", step);
  const { basis, direction, multipliers: y } = step;
  const positive = y.nums.every((num) => num > 0n);
  assert(positive, "a multiplier y is not positive");

  const outside = sum(y.nums.filter((_, i) => basis[i] === null));
  const noGap = sum(direction.nums) * y.den === outside * direction.den;
  assert(noGap, "the sum of the direction is not the sum of y outside G");

  const rows = basisRows(program, basis);
  const columnSums = rows.map((row, i) => row.diagonal * y.nums[i]);
  rows.forEach(({ columns, weights }, i) => {
    for (let k = 0; k < columns.length; k++) columnSums[columns[k]] -= weights[k] * y.nums[i];
  });
  const solvesDual = columnSums.every((total) => total === y.den);
  assert(solvesDual, "y does not solve Bᵀy = 1");
  return lemma3Statement(program, step) ? "holds" : "degenerate";
}

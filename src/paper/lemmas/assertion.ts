import { LemmaViolation, type CheckName } from "../../common/errors.js";
import type { Vector } from "../../exact/vector.js";
import type { Basis } from "../algorithm/basis.js";
import type { Program } from "../program.js";
import type { ExactStep } from "../step.js";

/** Throws a LemmaViolation unless `truth`. The detail says what is false. */
export type Assert = (truth: boolean, detail: string) => void;

export function assertFor(lemma: CheckName, { iteration }: Pick<ExactStep, "iteration">): Assert {
  return (truth, detail) => {
    if (!truth) throw new LemmaViolation(lemma, iteration, detail);
  };
}

export function sameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** Step 3's equations: the direction is 1 outside G, and every pair of H has rate 0. */
export function solvesStep3(program: Program, basis: Basis, direction: Vector): boolean {
  const rates = program.rates(direction);
  return basis.every((pair, i) =>
    pair === null ? direction.nums[i] === direction.den : rates.sign(pair) === 0,
  );
}

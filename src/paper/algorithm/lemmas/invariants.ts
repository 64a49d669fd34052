/** What the algorithm keeps true at every iteration, ties or not. */
import { compare, lowestTerms, multiply, type Ratio } from "../../../exact/ratio.js";
import { exchange, pairsIn } from "../basis.js";
import type { Program } from "../../program.js";
import type { ExactStep } from "../step.js";
import { assertFor, sameList } from "./assertion.js";

/** The parts of a step that need no witness. */
export type Move = Omit<ExactStep, "multipliers" | "visits" | "nextDirection">;

/** v is feasible, J is its set of tight pairs, and H ⊆ J. */
export function checkPoint(program: Program, step: Move): void {
  const assert = assertFor("invariants", step);
  const slacks = program.slacks(step.v);
  const feasible = slacks.every((slack) => slack >= 0n);
  assert(feasible, "v is not feasible: a pair has a negative slack");
  assert(sameList(step.tight, program.tightPairs(step.v)), "J is not the set of tight pairs");
  const basisIsTight = pairsIn(step.basis).every((pair) => slacks[pair] === 0n);
  assert(basisIsTight, "a pair of H is not in J");
}

/** θ, as the multiple of the direction's numerators that the move adds to those of v. */
function thetaForNumerators({ theta, v, direction }: Move): Ratio {
  return lowestTerms(multiply(theta, { num: v.den, den: direction.den }));
}

/** θ is the least slack/rate over K, the minimisers are those that attain it, and one enters. */
export function checkRatioTest(program: Program, step: Move): void {
  const assert = assertFor("invariants", step);
  const slacks = program.slacks(step.v);
  const scaledTheta = thetaForNumerators(step);
  const attaining: number[] = [];
  program.rates(step.direction).forEach((rate, pair) => {
    if (rate <= 0n) return;
    const quotient = { num: slacks[pair], den: rate * program.constraints[pair].bound.den };
    const order = compare(quotient, scaledTheta);
    assert(order >= 0, "θ is longer than a constraint allows");
    if (order === 0) attaining.push(pair);
  });
  assert(attaining.length > 0, "θ is shorter than the constraints allow");
  assert(sameList(step.minimizers, attaining), "the minimisers are not the pairs that attain θ");
  assert(attaining.includes(step.entering), "the entering pair does not attain θ");
  const replaced = step.basis[program.stateOf(step.entering)];
  assert(step.leaving === replaced, "the leaving pair is not the one that H has in that state");
}

/** Whether `v` is the point that the step moves to. */
export function movesTo(move: Move, v: Move["v"]): boolean {
  const { num, den } = thetaForNumerators(move);
  const scale = lowestTerms({ num: move.v.den * den, den: v.den });
  return v.nums.every(
    (value, i) =>
      value * scale.num === (move.v.nums[i] * den + move.direction.nums[i] * num) * scale.den,
  );
}

/** The step begins where the one before it ended. */
export function checkSuccession(program: Program, step: Move, previous: Move): void {
  const assert = assertFor("invariants", step);
  assert(movesTo(previous, step.v), "v is not the last v plus θ times the last direction");
  const expectedBasis = exchange(program, previous.basis, previous.entering);
  assert(sameList(step.basis, expectedBasis), "H is not the last H with its entering pair");

  const rates = program.rates(previous.direction);
  const staying = previous.tight.filter((pair) => previous.theta.num === 0n || rates[pair] === 0n);
  const expectedTight = [...new Set([...staying, ...previous.minimizers])].sort((a, b) => a - b);
  assert(
    sameList(step.tight, expectedTight),
    "J is not the last minimisers and the pairs that stay",
  );
}

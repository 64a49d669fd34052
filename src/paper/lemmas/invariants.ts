/** What the algorithm keeps true at every iteration, ties or not. */
import { toFloat } from "../../exact/float.js";
import { compare, multiply, type Ratio } from "../../exact/ratio.js";
import type { Program } from "../program.js";
import { quotientsUpTo } from "../ratio-test.js";
import { exchange, pairsIn } from "../algorithm/basis.js";
import type { ExactStep } from "../step.js";
import { assertFor, sameList } from "./assertion.js";

/** The parts of a step that need no witness. */
export type Move = Omit<ExactStep, "multipliers" | "visits" | "nextDirection">;

/** v is feasible, J is its set of tight pairs, and H ⊆ J. */
export function checkPoint(program: Program, step: Move): void {
  const assert = assertFor("invariants", step);
  const slacks = program.slacks(step.v);
  const feasible = slacks.pairsWithSign(-1).length === 0;
  assert(feasible, "v is not feasible: a pair has a negative slack");
  assert(sameList(step.tight, program.tightPairs(step.v)), "J is not the set of tight pairs");
  const basisIsTight = pairsIn(step.basis).every((pair) => slacks.sign(pair) === 0);
  assert(basisIsTight, "a pair of H is not in J");
}

/** θ, as the multiple of the direction's numerators that the move adds to those of v. */
function thetaForNumerators({ theta, v, direction }: Move): Ratio {
  return multiply(theta, { num: v.den, den: direction.den });
}

/** θ is the least slack/rate over K, the minimisers are those that attain it, and one enters. */
export function checkRatioTest(program: Program, step: Move): void {
  const assert = assertFor("invariants", step);
  const scaledTheta = thetaForNumerators(step);
  const attaining: number[] = [];
  for (const [pair, quotient] of quotientsUpTo(
    program,
    step.v,
    step.direction,
    toFloat(step.theta),
  )) {
    const order = compare(quotient, scaledTheta);
    assert(order >= 0, "θ is longer than a constraint allows");
    if (order === 0) attaining.push(pair);
  }
  assert(attaining.length > 0, "θ is shorter than the constraints allow");
  assert(sameList(step.minimizers, attaining), "the minimisers are not the pairs that attain θ");
  assert(attaining.includes(step.entering), "the entering pair does not attain θ");
  const replaced = step.basis[program.stateOf(step.entering)];
  assert(step.leaving === replaced, "the leaving pair is not the one that H has in that state");
}

/**
 * Whether `v` is the point that the step moves to. Where H is tight at both points and has the rate 0,
 * the difference v − (last v + θ v̂) is 0 under the rows of H. B is invertible, so that difference is 0
 * in every state exactly when it is 0 outside G, and only those states need long products.
 */
export function movesTo(program: Program, move: Move, v: Move["v"]): boolean {
  const { basis, direction } = move;
  const [before, after, rates] = [
    program.slacks(move.v),
    program.slacks(v),
    program.rates(direction),
  ];
  const keepsH = pairsIn(basis).every(
    (pair) => before.sign(pair) === 0 && after.sign(pair) === 0 && rates.sign(pair) === 0,
  );
  const { num, den } = thetaForNumerators(move);
  const scale = move.v.den * den;
  const vectors = [v, move.v, direction];
  let last = -1;
  return v.nums.every((value, i) => {
    if (keepsH && basis[i] !== null) return true;
    if (last >= 0 && vectors.every(({ nums }) => nums[i] === nums[last])) return true;
    last = i;
    return value * scale === (move.v.nums[i] * den + direction.nums[i] * num) * v.den;
  });
}

/** The step begins where the one before it ended. */
export function checkSuccession(program: Program, step: Move, previous: Move): void {
  const assert = assertFor("invariants", step);
  assert(movesTo(program, previous, step.v), "v is not the last v plus θ times the last direction");
  const expectedBasis = exchange(program, previous.basis, previous.entering);
  assert(sameList(step.basis, expectedBasis), "H is not the last H with its entering pair");

  const rates = program.rates(previous.direction);
  const staying = previous.tight.filter(
    (pair) => previous.theta.num === 0n || rates.sign(pair) === 0,
  );
  const expectedTight = [...new Set([...staying, ...previous.minimizers])].sort((a, b) => a - b);
  assert(
    sameList(step.tight, expectedTight),
    "J is not the last minimisers and the pairs that stay",
  );
}

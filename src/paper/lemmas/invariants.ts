/** What Steps 1 to 6 keep true at every iteration, with ties or without. */
import { equal } from "../field.js";
import { pairsIn, type Basis, type Program } from "../3.0-program.js";
import type { Pivot, Position } from "../3.3-step.js";
import { assertFor } from "./assertion.js";

function sameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** v is feasible, J is its set of tight pairs, and H is a part of J. */
export function checkPosition<N>(program: Program<N>, position: Position<N>): void {
  const assert = assertFor("invariants", position);
  const slackSign = program.slackSigns(position.v);
  const binding = program.pairs.filter((pair) => slackSign(pair) <= 0);
  const feasible = binding.every((pair) => slackSign(pair) === 0);
  assert(feasible, "v is not feasible: a pair has a negative slack");
  assert(sameList(position.J, binding), "J is not the set of tight pairs");
  const withinJ = pairsIn(position.H).every((pair) => slackSign(pair) === 0);
  assert(withinJ, "a pair of H is not in J");
}

/** Whether a direction is that of Step 3: it is 1 outside G, and each pair of H has the rate 0. */
export function solvesStep3<N>(program: Program<N>, H: Basis, direction: readonly N[]): boolean {
  const { one, compare } = program.field;
  const rateSign = program.rateSigns(direction);
  return H.every((pair, i) => (pair === null ? compare(direction[i], one) : rateSign(pair)) === 0);
}

/**
 * θ is the least slack/rate over K, and a pair that attains it enters H. No quotient is needed to
 * see this: after the move a pair's slack is slack − θ · rate, so on K it has the sign of
 * slack/rate − θ.
 */
export function checkSteps4And5<N>(program: Program<N>, step: Pivot<N>): void {
  const assert = assertFor("invariants", step);
  assert(program.arrives(step), "the move does not end at v plus θ times the direction");

  const rateSign = program.rateSigns(step.direction);
  const signAfter = program.slackSigns(step.nextV);
  const reached = program.pairs.filter((pair) => signAfter(pair) <= 0 && rateSign(pair) > 0);
  const nonePassed = reached.every((pair) => signAfter(pair) === 0);
  assert(nonePassed, "θ is longer than a constraint allows");
  assert(reached.length > 0, "θ is shorter than the constraints allow");
  assert(sameList(step.minimizers, reached), "the minimisers are not the pairs that attain θ");

  assert(reached.includes(step.entering), "the entering pair does not attain θ");
  const replaced = step.H[program.stateOf(step.entering)];
  assert(step.leaving === replaced, "the leaving pair is not the one that H has in that state");
}

/** H after Step 5. */
export function nextH<N>(program: Program<N>, { H, entering }: Pivot<N>): Basis {
  return H.with(program.stateOf(entering), entering);
}

/** Step 6: an iteration begins where the one before it ended. */
export function checkSuccession<N>(
  program: Program<N>,
  position: Position<N>,
  previous: Pivot<N>,
): void {
  const assert = assertFor("invariants", position);
  const continues = equal(program.field, position.v, previous.nextV);
  assert(continues, "v is not the last v plus θ times the last direction");
  const exchanged = sameList(position.H, nextH(program, previous));
  assert(exchanged, "H is not the last H with its entering pair");
}

/** What Steps 1 to 6 keep true at every iteration, with ties or without. */
import { pairsIn, tightPairs, type Basis, type Program } from "../3.0-program.js";
import type { Pivot, Position } from "../3.3-step.js";
import { Assertions } from "./assertion.js";

/** The first pair that is in only one of two lists, which are in order. */
export function firstDifference(a: readonly number[], b: readonly number[]): number | undefined {
  for (let k = 0; k < Math.max(a.length, b.length); k++) {
    if (a[k] !== b[k]) return Math.min(a[k] ?? Infinity, b[k] ?? Infinity);
  }
  return undefined;
}

/** v is feasible, J is its set of tight pairs, and H is a part of J. */
export function checkPosition<N>(program: Program<N>, position: Position<N>): void {
  const assert = new Assertions(program, "invariants", position);
  const { v, J, H } = position;
  assert.slacks("v is not feasible", v, program.pairs, "≥");

  const pair = firstDifference(J, tightPairs(program, v));
  if (pair !== undefined) {
    const slack = { name: "the slack", value: program.slack(v, pair), pair };
    const relation = J.includes(pair) ? "=" : ">";
    assert.failAt("J is not the set of tight pairs", slack, relation, program.field.zero);
  }
  assert.slacks("a pair of H is not in J", v, pairsIn(H), "=");
}

/** The direction is that of Step 3: it is 1 outside G, and each pair of H has the rate 0. */
export function assertStep3<N>(
  assert: Assertions<N>,
  detail: string,
  { field }: Program<N>,
  H: Basis,
  direction: readonly N[],
): void {
  assert.entries(detail, "the direction", direction, "=", (i) =>
    H[i] === null ? field.one : undefined,
  );
  assert.rates(detail, direction, pairsIn(H), "=");
}

/** slack/rate, for a pair of K. */
export function ratioAt<N>(program: Program<N>, { v, direction }: Pivot<N>, pair: number): N {
  return program.field.divide(program.slack(v, pair), program.rate(direction, pair));
}

/** Refuses θ, and names the pair with the least ratio. */
function refuseTheta<N>(program: Program<N>, step: Pivot<N>, detail: string): never {
  const rateSign = program.rateSigns(step.direction);
  const K = program.pairs.filter((pair) => rateSign(pair) > 0);
  const { pair, ratio } = K.map((pair) => ({ pair, ratio: ratioAt(program, step, pair) })).reduce(
    (best, each) => (program.field.compare(each.ratio, best.ratio) < 0 ? each : best),
  );
  const theta = { name: "which has the least ratio, θ", value: step.theta, pair };
  return new Assertions(program, "invariants", step).failAt(detail, theta, "=", ratio);
}

/** Refuses a pair that is wrongly said to attain θ, or wrongly said not to. */
function refusePair<N>(program: Program<N>, step: Pivot<N>, detail: string, pair: number): never {
  const assert = new Assertions(program, "invariants", step);
  assert.rates(detail, step.direction, [pair], ">");
  const ratio = { name: "the ratio", value: ratioAt(program, step, pair), pair };
  const attains = program.field.compare(ratio.value, step.theta) === 0;
  return assert.failAt(detail, ratio, attains ? ">" : "=", step.theta);
}

/**
 * θ is the least slack/rate over K, and a pair that attains it enters H. No quotient is needed to
 * see this: after the move a pair's slack is slack − θ · rate, so on K it has the sign of
 * slack/rate − θ.
 */
export function checkSteps4And5<N>(program: Program<N>, step: Pivot<N>): void {
  const assert = new Assertions(program, "invariants", step);
  const { v, H, direction, theta, nextV, entering } = step;
  if (!program.arrives(step)) {
    const { add, multiply } = program.field;
    const detail = "the move does not end at v plus θ times the direction";
    assert.entries(detail, "the next v", nextV, "=", (i) =>
      add(v[i], multiply(theta, direction[i])),
    );
    assert.fail(detail);
  }

  const rateSign = program.rateSigns(direction);
  const signAfter = program.slackSigns(nextV);
  const reached = program.pairs.filter((pair) => signAfter(pair) <= 0 && rateSign(pair) > 0);
  const passed = reached.some((pair) => signAfter(pair) < 0);
  if (passed) refuseTheta(program, step, "θ is longer than a constraint allows");
  if (reached.length === 0) refuseTheta(program, step, "θ is shorter than the constraints allow");

  const stray = firstDifference(step.minimizers, reached);
  if (stray !== undefined)
    refusePair(program, step, "the minimisers are not the pairs that attain θ", stray);
  if (!reached.includes(entering))
    refusePair(program, step, "the entering pair does not attain θ", entering);
  const k = program.stateOf(entering);
  assert.samePair(
    "the leaving pair is not the one that H has in that state",
    k,
    step.leaving,
    H[k],
  );
}

/** H after Step 5. */
export function nextH<N>(program: Program<N>, { H, entering }: Pivot<N>): Basis {
  return H.with(program.stateOf(entering), entering);
}

/** Step 1: H is empty before the first iteration. */
export function checkFirst<N>(program: Program<N>, first: Position<N>): void {
  const assert = new Assertions(program, "invariants", first);
  first.H.forEach((pair, i) => assert.samePair("H is not empty at the start", i, pair, null));
}

/** Step 6: an iteration begins where the one before it ended. */
export function checkSuccession<N>(
  program: Program<N>,
  position: Position<N>,
  previous: Pivot<N>,
): void {
  const assert = new Assertions(program, "invariants", position);
  const moved = "v is not the last v plus θ times the last direction";
  assert.entries(moved, "v", position.v, "=", (i) => previous.nextV[i]);
  nextH(program, previous).forEach((pair, i) =>
    assert.samePair("H is not the last H with its entering pair", i, position.H[i], pair),
  );
}

/** Step 2: a run may end after this checked step, and the values, if given, are where it ends. */
export function checkLast<N>(program: Program<N>, last: Pivot<N>, values?: readonly N[]): void {
  const assert = new Assertions(program, "invariants", last);
  const outside = nextH(program, last).indexOf(null);
  if (outside >= 0)
    assert.fail(
      `the trace ends here, with a state still outside G: ${program.names.state(outside)}`,
    );
  const detail = "the values are not the point where this step ends";
  assert.entries(detail, "the value, as a cost,", values ?? [], "=", (i) => last.nextV[i]);
}

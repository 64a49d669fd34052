/** The primal-dual algorithm of Section 3.3, step for step. */
import { allowIteration, type WorkOptions } from "../common/work.js";
import { ONE } from "../exact/ratio.js";
import type { Vector } from "../exact/vector.js";
import type { Program } from "./program.js";
import { ratioTest } from "./ratio-test.js";
import { constantVector } from "./start.js";
import { exchange, pairsIn, solveMultipliers, solveVisits, type Basis } from "./algorithm/basis.js";
import { checkStep } from "./lemmas/index.js";
import { moveValues, pivotDirection } from "./algorithm/move.js";
import type { CheckedStep, ExactStep } from "./step.js";

/** Yields each iteration once it has been checked, and returns the optimal values, as costs. */
export function* iterate(
  program: Program,
  start: Vector,
  options: WorkOptions,
): Generator<CheckedStep, Vector> {
  const total = program.stateCount;
  // Step 1. H and G are empty, so that Step 3 first gives v̂ = 1.
  let v = start;
  let basis: Basis = new Array<null>(total).fill(null);
  let direction = constantVector(total, ONE);
  let previous: ExactStep | undefined;

  // Step 2. Once G = S, v is optimal.
  for (let iteration = 1; basis.includes(null); iteration++) {
    allowIteration(iteration, options);
    options.onProgress?.({
      phase: `states in G, at iteration ${iteration}`,
      done: pairsIn(basis).length,
      total,
    });
    const tight = program.tightPairs(v);

    // Step 4. Move as far along v̂ as the constraints allow.
    const longest = ratioTest(program, v, direction);
    const { theta, minimizers } = longest;
    const nextV = moveValues(program, basis, v, longest, direction);

    // Step 5. A minimiser enters H, and replaces its state's pair if there is one.
    const entering = minimizers[0];
    const leaving = basis[program.stateOf(entering)];
    const nextBasis = exchange(program, basis, entering);

    // Step 3, for the new H. The witness h of Lemma 5 gives it in one pivot.
    const visits = solveVisits(program, basis, direction, program.stateOf(entering));
    const nextDirection = pivotDirection(program, nextBasis, direction, visits, entering);

    const witnesses = {
      visits,
      nextDirection,
      multipliers: solveMultipliers(program, basis, direction),
    };
    const move = { direction, theta, minimizers, entering, leaving };
    const step: ExactStep = { iteration, v, tight, basis, ...move, ...witnesses };
    yield { ...step, nextV, lemmas: checkStep(program, step, previous) };

    // Step 6.
    [v, basis, direction, previous] = [nextV, nextBasis, nextDirection, step];
  }
  return v;
}

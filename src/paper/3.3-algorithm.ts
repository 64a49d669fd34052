/**
 * The primal-dual algorithm of Section 3.3. 3.0-program.ts has the notation. The public `primalDual`,
 * in ../paper-api/primal-dual.ts, runs this on a model and puts labels on the steps.
 */
import { allowIteration, type WorkOptions } from "../common/work.js";
import { checkPosition, checkStep } from "./lemmas/index.js";
import { pairsIn, type Arithmetic, type Basis, type Program } from "./3.0-program.js";
import type { Start } from "./3.0-start.js";
import type { Advance, CheckedIteration, Pivot } from "./3.3-step.js";

/** The options of a run. */
export interface RunOptions<N> extends WorkOptions {
  /** Which minimiser enters, where the paper allows any. By default it is the first. */
  readonly choose?: (advance: Advance<N>) => number;
}

/** Yields each iteration once it has been checked, and returns the optimal values. */
export function* iterate<N>(
  arithmetic: Arithmetic<N>,
  start: Start<N>,
  options: RunOptions<N> = {},
): Generator<CheckedIteration<N>, readonly N[]> {
  // Step 1. v is feasible, and G and H are empty.
  let { v, J } = start;
  let H: Basis = v.map(() => null);
  let previous: Pivot<N> | undefined;

  for (let iteration = 1; ; iteration++) {
    // Step 2. If G = S, then v is optimal: it is feasible, and each state has a tight pair.
    if (!H.includes(null)) {
      checkPosition(arithmetic, { iteration, v, J, H });
      return v;
    }
    announce(iteration, H, options);

    // Step 3. v̂ is 1 outside G, and keeps the pairs of H tight.
    const direction = arithmetic.solveDirection(H);

    // Step 4. Move v along v̂ by θ, as far as the constraints allow.
    const advance = { iteration, v, J, H, direction, ...arithmetic.longestStep(v, direction, H) };

    // Step 5. A pair that attains θ enters H, in place of its state's pair if there is one.
    const entering = options.choose?.(advance) ?? advance.minimizers[0];
    const k = arithmetic.stateOf(entering);
    const leaving = H[k];
    const nextH = H.with(k, entering);

    // Lemmas 1 to 6, with their witnesses.
    const pivot = { ...advance, entering, leaving };
    const y = arithmetic.solveMultipliers(H);
    const h = arithmetic.solveVisits(H, k);
    const step = { ...pivot, y, h, nextDirection: arithmetic.solveDirection(nextH) };
    yield { ...step, lemmas: checkStep(arithmetic, step, previous) };

    // Step 6. Return to Step 2.
    v = advance.nextV;
    J = nextJ(arithmetic, pivot);
    H = nextH;
    previous = pivot;
  }
}

/**
 * J after a move, as the proof of Lemma 1 finds it: the minimisers come in, and a pair drops out if
 * the move gave it slack. The next check compares this with the slacks themselves.
 */
function nextJ<N>(program: Program<N>, { J, direction, theta, minimizers }: Pivot<N>): number[] {
  const { compare, zero } = program.field;
  const rateSign = program.rateSigns(direction);
  const staying = compare(theta, zero) === 0 ? J : J.filter((pair) => rateSign(pair) === 0);
  return [...new Set([...staying, ...minimizers])].sort((a, b) => a - b);
}

/** Reports progress, and stops the run if it has used up its iterations. */
function announce(iteration: number, H: Basis, options: WorkOptions): void {
  allowIteration(iteration, options);
  const phase = `states in G, at iteration ${iteration}`;
  options.onProgress?.({ phase, done: pairsIn(H).length, total: H.length });
}

/** Guesses on each side of the optimal values at a discount of 1, for the certificate to prove. */
import { gapsOf, stepInFloats } from "../../certificate/float-enclosure.js";
import { range } from "../../common/data.js";
import type { WorkOptions } from "../../common/work.js";
import { largestMagnitude } from "../../exact/float.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { restingStates } from "../../model/graph.js";
import type { Table } from "../../model/table.js";
import { withStatesEnded } from "../../model/variants.js";
import { firstGuess, floatSolve } from "../../numeric/float-solve.js";
import { homewardPolicy } from "../../numeric/homeward.js";

const ACCURACY = 2 ** -48;
/** A margin starts at this many times what rounding and the guess leave, and grows by the next. */
const [FIRST_MARGIN, GROWTH, TRIES] = [4, 256, 3];
const MOST_ROUNDS = 60;

/**
 * The optimal values with every cost lowered by a margin have every slack at least that margin, and
 * those with every cost raised have a slack that far below 0 in each state.
 */
export function* bracketTotal(
  whole: Table,
  near: Float64Array | undefined,
  { onProgress }: WorkOptions,
  accuracy: number = ACCURACY,
): Generator<readonly [Float64Array, Float64Array]> {
  const resting = restingStates(whole);
  const table = withStatesEnded(
    whole,
    range(whole.stateCount).filter((state) => resting[state]),
  );
  const model = floatModelOf(table);
  const effort = { onProgress, rounds: MOST_ROUNDS, otherStart: () => homewardPolicy(table) };
  const best = firstGuess(model);
  if (near) best.values.set(near.map((value, state) => (resting[state] ? 0 : value)));
  floatSolve(model, best, accuracy, effort);

  const { lows, highs } = gapsOf(table, stepInFloats(table, best.values), best.values);
  const size = largestMagnitude(best.values);
  let margin = FIRST_MARGIN * Math.max(largestMagnitude(lows), largestMagnitude(highs));
  for (let tries = 0; tries < TRIES && margin < size / 1e3 + 1e-300; tries++, margin *= GROWTH) {
    const [under, over] = [-margin, margin].map((change) => {
      const cost = model.cost.map((x, pair) => (resting[table.state[pair]] ? 0 : x + change));
      const guess = { values: best.values.slice(), policy: best.policy.slice() };
      floatSolve({ ...model, cost }, guess, margin / (8 * size), {
        onProgress,
        rounds: MOST_ROUNDS / 10,
        otherStart: () => best.policy,
      });
      return guess.values;
    });
    yield [under, over];
  }
}

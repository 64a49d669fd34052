/** Guesses on each side of the optimal values at a discount of 1, for the certificate to prove. */
import { gapsOf, stepInFloats } from "../../certificate/float-step.js";
import { floorOf } from "../../certificate/total-enclosure.js";
import type { WorkOptions } from "../../common/work.js";
import { largestMagnitude } from "../../exact/float.js";
import { endComponents, restingStates } from "../../model/graph.js";
import type { Table } from "../../model/table.js";
import { withStatesEnded } from "../../model/variants.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { firstGuess, floatSolve } from "../../numeric/float-solve.js";
import { properPolicy } from "../../numeric/proper-policy.js";
import { actionValue } from "../../numeric/kernels/action-value.js";

const ACCURACY = 2 ** -48;
/** A margin starts at this many times what rounding and the guess leave, and grows by the next. */
const FIRST_MARGIN = 4;
const GROWTH = 256;
const TRIES = 3;
const MOST_ROUNDS = 60;

/** A value that must move goes this many margins past its need, so that it need not move again soon. */
const OVERSHOOT = 8;
/** A policy that collects more margins than this is all but improper, and its values are no place to start. */
const MOST_STEPS = 1e6;

/**
 * Moves values outwards, by sweeps, until each is on its side of Bellman's equation by `margin`: below
 * it if the margin is negative. A free pair asks for no value below the least that it leads to.
 * Without that limit, a policy that can stay among tied pairs would collect the margin at every
 * step, and on a slippery lake it can stay for 10^15 steps. Returns nothing if sweeps are too slow.
 */
function sweptOutwards(
  table: Table,
  resting: Uint8Array,
  from: Float64Array,
  margin: number,
): Float64Array | undefined {
  const { firstPair, stateCount } = table;
  const model = floatModelOf(table);
  const x = from.slice();
  // So many sweeps take about as long as the linear solves that are tried next.
  for (let sweeps = 200 + Math.ceil(40 * Math.sqrt(stateCount)); sweeps > 0; sweeps--) {
    let moved = false;
    for (let k = 0; k < stateCount; k++) {
      const state = sweeps % 2 === 0 ? k : stateCount - 1 - k;
      let needed = Infinity;
      let ample = Infinity;
      for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
        const value = actionValue(model, pair, x) + margin;
        const further = value + OVERSHOOT * margin;
        const floor = margin < 0 && further < x[state] ? floorOf(table, pair, x) : -Infinity;
        needed = Math.min(needed, Math.max(value, floor));
        ample = Math.min(ample, Math.max(further, floor));
      }
      if (resting[state] || (margin < 0 ? x[state] <= needed : x[state] >= needed)) continue;
      x[state] = ample;
      moved = true;
    }
    if (!moved) return x;
  }
  return undefined;
}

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
  const table = withStatesEnded(whole, (state) => resting[state]);
  const isFree = (pair: number): boolean =>
    table.costSize[pair] === 0 && !resting[table.state[pair]];
  const hasFreePairs = table.state.some((_, pair) => isFree(pair));
  // The certificate accepts no bracket where going on for ever is free.
  if (hasFreePairs && endComponents(table, isFree).lasting.includes(1)) return;
  const model = floatModelOf(table);
  const effort = { onProgress, rounds: MOST_ROUNDS, otherStart: () => properPolicy(table) };
  const best = firstGuess(model);
  if (near) best.values.set(near.map((value, state) => (resting[state] ? 0 : value)));
  floatSolve(model, best, accuracy, effort);

  const { lows, highs } = gapsOf(table, stepInFloats(table, best.values), best.values);
  const size = largestMagnitude(best.values);
  let margin = FIRST_MARGIN * Math.max(largestMagnitude(lows), largestMagnitude(highs));
  /** The optimum once `change` is added to every cost, after at most so many changes of policy. */
  const shifted = (change: number, rounds: number): Float64Array => {
    const cost = model.cost.map((x, pair) => (resting[table.state[pair]] ? 0 : x + change));
    const guess = { values: best.values.slice(), policy: best.policy.slice() };
    const otherStart = (): Int32Array => best.policy;
    floatSolve({ ...model, cost }, guess, margin / (8 * size), { onProgress, rounds, otherStart });
    return guess.values;
  };
  if (hasFreePairs && table.pairCount > table.stateCount) {
    // One linear solve saves most of the sweeps above, and the side below is nearly its mirror image.
    const raised = shifted(OVERSHOOT * margin, 0);
    const isNear = raised.every((x, i) => Math.abs(x - best.values[i]) < MOST_STEPS * margin);
    const over = sweptOutwards(table, resting, isNear ? raised : best.values, margin);
    const mirrored = over?.map((x, i) => 2 * best.values[i] - x);
    const under = mirrored && sweptOutwards(table, resting, mirrored, -margin);
    if (under && over) yield [under, over];
    // A policy that all but never ends keeps up values that are too good, so sweeps may never have mended a wrong start.
    if (near) return yield* bracketTotal(whole, undefined, { onProgress }, accuracy);
  }
  // A lone policy that needs a margin above its costs all but never ends, and a wider one would not help.
  const widest = table.pairCount === table.stateCount ? largestMagnitude(model.cost) : Infinity;
  const mayServe = (tries: number): boolean =>
    tries < TRIES &&
    margin < size / 1e3 + 1e-300 &&
    (margin < widest || (tries === 0 && widest === 0));
  for (let tries = 0; mayServe(tries); tries++, margin *= GROWTH)
    yield [shifted(-margin, MOST_ROUNDS / 10), shifted(margin, MOST_ROUNDS / 10)];
}

/**
 * Ever narrower bounds on optimal values, in the form that the checker can follow: one step from
 * either side stays on that side, exactly. None of this is trusted.
 */
import type { Interval } from "../../certificate/bounds.js";
import { enclose, type RoughEnclosure } from "../../certificate/enclosure.js";
import { encloseInFloats } from "../../certificate/float-enclosure.js";
import { proveBracket, type Query, type Witness } from "../../certificate/reachability.js";
import { range } from "../../common/data.js";
import type { WorkOptions } from "../../common/work.js";
import { bracketReachability } from "../../criteria/reachability/bracket.js";
import { solveQuery } from "../../criteria/reachability/solve.js";
import { fromFloat, largestMagnitude, toFloat } from "../../exact/float.js";
import { add, compare, negate, ONE, shift, subtract, ZERO, type Ratio } from "../../exact/ratio.js";
import { powerOfTen } from "../../exact/integer.js";
import { pairsOf, type Table } from "../../model/table.js";
import { solveAccelerated } from "../../numeric/accelerated.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { firstGuess, floatSolve, sweep } from "../../numeric/float-solve.js";
import { properPolicy } from "../../numeric/proper-policy.js";
import { refine } from "../../numeric/refine.js";

/** Bounds on a number for each state. Both are 0 where it is infinite. */
export interface Bracket {
  at(state: number): Interval;
  /** The same to within a few roundings. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** For each state, the place among its own of the action that attains one side. */
  readonly actions: Int32Array;
  readonly ranks?: Int32Array;
  readonly infinite?: Uint8Array;
}

/** Where to begin, and how far to go. */
export interface Effort extends WorkOptions {
  /** Costs that may be near the optimal ones. */
  readonly near?: Float64Array;
  /** Which bounds are tried before an exact solve. */
  readonly first: "none" | "floats" | "floats and more digits";
}

/** Rounds of sweeps to try in turn, before solving in floats outright. */
const SWEEP_SCHEDULE = [0, 2, 8];
const FLOAT_ACCURACY = 2 ** -48;
/** Each gains about 40 bits. */
const MOST_REFINEMENTS = 64;

/** The bounds on the negated numbers. */
export function negatedBracket(bracket: Bracket): Bracket {
  const at = (state: number): Interval => {
    const [low, high] = bracket.at(state);
    return [negate(high), negate(low)];
  };
  return { ...bracket, at, low: bracket.high.map((x) => -x), high: bracket.low.map((x) => -x) };
}

function places({ firstPair }: Table, pairs: Int32Array): Int32Array {
  return pairs.map((pair, state) => pair - firstPair[state]);
}

function exactBracket(table: Table, pairs: Int32Array, at: Bracket["at"]): Bracket {
  const [low, high] = [0, 1].map((end) => Float64Array.from(pairs, (_, i) => toFloat(at(i)[end])));
  return { at, low, high, actions: places(table, pairs) };
}

/**
 * MacQueen's bounds around a guess, as decimals of 15 digits, which the checker is quickest with. Rounding
 * moves each centre by less than a unit, so (1 + γ) / (1 − γ) more units keep one step on the right side.
 */
function floatBracket(table: Table, guess: Float64Array): Bracket | undefined {
  const enclosure = encloseInFloats(table, guess);
  if (!enclosure) return undefined;
  const { centre, q, rounding } = enclosure;
  const size = largestMagnitude(centre) + Math.max(-enclosure.low, enclosure.high);
  const decimals = 15 - Math.max(Math.ceil(Math.log10(size)), -280);
  const scale = Number(`1e${decimals}`);
  const spare = Math.ceil(3 / toFloat(subtract(ONE, table.discount)));
  const down = Math.floor(enclosure.low * scale) - spare;
  const up = Math.ceil(enclosure.high * scale) + spare;
  if (!(up - down < 2 ** 52)) return undefined;
  const units = centre.map((x) => Math.round(x * scale));
  const factor = powerOfTen(Math.max(-decimals, 0));
  const den = powerOfTen(Math.max(decimals, 0));
  const at = (state: number): Interval => [
    { num: BigInt(units[state] + down) * factor, den },
    { num: BigInt(units[state] + up) * factor, den },
  ];
  const [low, high] = [down, up].map((end) => units.map((x) => (x + end) / scale));
  // The upper bound rests on the pair whose slack is least, with its allowance for rounding.
  const actions = new Int32Array(table.stateCount).map((_, state) => {
    const most = (pair: number): number => q[pair] - centre[state] + rounding(pair);
    const first = table.firstPair[state];
    let best = first;
    for (let a = first + 1; a < table.firstPair[state + 1]; a++) if (most(a) < most(best)) best = a;
    return best - first;
  });
  return { at, low, high, actions };
}

function enclosedBracket({ table, centre, slacks, low, high }: RoughEnclosure): Bracket {
  const pairs = Int32Array.from(centre, (_, state) =>
    pairsOf(table, state).reduce((best, a) => (compare(slacks[a], slacks[best]) < 0 ? a : best)),
  );
  return exactBracket(table, pairs, (i) => [add(centre[i], low), add(centre[i], high)]);
}

function* inMoreDigits(table: Table, guess: Float64Array): Generator<Bracket> {
  const width = ({ low, high }: RoughEnclosure): Ratio => subtract(high, low);
  const start = range(guess.length).map((i) =>
    Number.isFinite(guess[i]) ? fromFloat(guess[i]) : ZERO,
  );
  let enclosure = enclose(table, start);
  for (let round = 0, stalls = 0; round < MOST_REFINEMENTS && stalls < 3; round++) {
    yield enclosedBracket(enclosure);
    if (width(enclosure).num === 0n) return;
    const refined = enclose(table, refine(enclosure));
    if (compare(shift(width(refined), 1), width(enclosure)) > 0) stalls++;
    enclosure = refined;
  }
}

/** Bounds on the least discounted cost. The last are exact. */
export function* discountedBrackets(table: Table, effort: Effort): Generator<Bracket> {
  const guess = firstGuess(table);
  if (effort.near?.every(Number.isFinite)) guess.values.set(effort.near);
  const model = floatModelOf(table);
  const inFloats = effort.first !== "none" && model.discount < 1;
  for (const rounds of inFloats ? [...SWEEP_SCHEDULE, Infinity] : []) {
    if (rounds === Infinity)
      floatSolve(model, guess, FLOAT_ACCURACY, { otherStart: () => properPolicy(table) });
    else if (rounds > 0) sweep(model, guess, rounds, FLOAT_ACCURACY);
    const bracket = floatBracket(table, guess.values);
    if (bracket) yield bracket;
  }
  if (effort.first === "floats and more digits") yield* inMoreDigits(table, guess.values);
  const { values, signs } = solveAccelerated(table, effort);
  const pairs = table.firstPair.slice(0, -1).map((first) => signs.indexOf(0, first));
  yield exactBracket(table, pairs, (state) => [values[state], values[state]]);
}

/** The same for a question of reachability, in its own sign. */
export function* reachabilityBrackets(query: Query, effort: Effort): Generator<Bracket> {
  const { table } = query;
  // A state from which the target cannot be reached has the rank −1.
  const graphOf = ({ ranks, infinite }: Witness): Pick<Bracket, "ranks" | "infinite"> => ({
    ranks: ranks.map((rank) => rank + 1),
    infinite,
  });
  const rough = effort.first !== "none" && proveBracket(query, bracketReachability(query, effort));
  if (rough) {
    const { lower, upper, policy } = rough;
    const at = (state: number): Interval => [fromFloat(lower[state]), fromFloat(upper[state])];
    yield { at, low: lower, high: upper, actions: places(table, policy), ...graphOf(rough) };
  }
  const solved = solveQuery(query, effort);
  const { values, policy } = solved;
  yield { ...exactBracket(table, policy, (i) => [values[i], values[i]]), ...graphOf(solved) };
}

/** Judging a claim at a discount of 1 by bounds in doubles. */
import { underPolicy } from "../claim/under-policy.js";
import { once, range } from "../common/data.js";
import { fromFloat, largestMagnitude, toFloat } from "../exact/float.js";
import type { Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { distancesTo, restingStates } from "../model/graph.js";
import type { ExactPair, Table } from "../model/table.js";
import { withStatesEnded } from "../model/variants.js";
import { exactSlack } from "./bellman.js";
import { verdictsOf, worstVerdict, type Findings } from "./findings.js";
import { encloseTotal, stepInFloats, type FloatEnclosure } from "./float-enclosure.js";
import { judgeInFloats } from "./float-judge.js";
import type { Question } from "./question.js";
import { above, TINY } from "./rounding.js";

/** Guesses a vector below the optimal values of a table, and one above. It is not trusted. */
export type Bracket = (
  table: Table,
  near?: Float64Array,
  accuracy?: number,
) => Iterable<readonly [Float64Array, Float64Array]>;

function enclosed(table: Table, guesses: ReturnType<Bracket>): FloatEnclosure | undefined {
  for (const [under, over] of guesses) {
    const enclosure = encloseTotal(table, under, over);
    if (enclosure) return enclosure;
  }
  return undefined;
}

/** A correction is so small that few of its digits matter. */
const ACCURACY_OF_CORRECTION = 2 ** -20;

/**
 * Long runs magnify the rounding of large values. With each cost replaced by its exact slack at the
 * centre x, a policy that ends pays x less than before, and one that does not still pays without
 * bound. So the optimum is v* − x, which is small, and so are its roundings.
 */
function refined(table: Table, rough: FloatEnclosure, bracket: Bracket): FloatEnclosure {
  const x = aligned(Array.from(rough.centre, fromFloat));
  const slack = (pair: number): Ratio => exactSlack(table, pair, x[table.state[pair]], x);
  const cost = new Float64Array(table.pairCount).map((_, pair) => {
    const exact = slack(pair);
    // An underflow must not make a pair look free.
    return exact.num === 0n ? 0 : toFloat(exact) || NaN;
  });
  const costSize = cost.map((size) => (size === 0 ? 0 : Math.abs(size) + TINY));
  const exact = (pair: number): ExactPair => ({ ...table.exact(pair), cost: slack(pair) });
  const shifted = { ...table, cost, costSize, exact };
  const fine = enclosed(shifted, bracket(shifted, undefined, ACCURACY_OF_CORRECTION));
  if (!fine) return rough;
  const centre = rough.centre.map((value, state) => value + fine.centre[state]);
  const radius = above(fine.high, fine.high + largestMagnitude(centre));
  return { ...rough, ...stepInFloats(table, centre), centre, low: -radius, high: radius };
}

/** The states from which a table of one pair each may go on for ever without reaching `resting`. */
function endlessStates(own: Table, resting: Uint8Array): number[] {
  const toEnd = distancesTo(own, (state) => resting[state] === 1 || own.stops[state] === 1);
  const toTrap = distancesTo(own, (state) => toEnd[state] < 0);
  return range(own.stateCount).filter((state) => toTrap[state] >= 0);
}

/** Returns nothing if the guesses prove nothing. */
export function judgeTotalInFloats(question: Question, bracket: Bracket): Findings | undefined {
  const { table, policy } = question;
  const optimum = enclosed(table, bracket(table, question.values?.floats));
  if (!optimum) return undefined;
  // The enclosure has proved that going on for ever costs without bound.
  const ownTable = policy && underPolicy(table, policy);
  const unboundedStates = ownTable && endlessStates(ownTable, restingStates(table));
  const finite = ownTable && withStatesEnded(ownTable, unboundedStates ?? []);
  const ofPolicy = once(() => finite && enclosed(finite, bracket(finite, optimum.centre)));
  const judged = (
    sharpen: (of: Table, rough: FloatEnclosure) => FloatEnclosure,
  ): Findings | undefined => {
    const best = sharpen(table, optimum);
    return judgeInFloats(question, best, () => {
      const rough = ofPolicy();
      if (!finite || !rough) return undefined;
      const own = sharpen(finite, rough);
      const centre = own.centre.slice();
      // No other state leads to these, and their loss is reported apart.
      for (const state of unboundedStates ?? []) centre[state] = best.centre[state];
      return { ...own, centre };
    });
  };
  const first = judged((_, rough) => rough);
  const isOpen = first && worstVerdict(verdictsOf(first)) === "undecided";
  const findings = isOpen ? judged((of, rough) => refined(of, rough, bracket)) : first;
  return (
    findings && { ...findings, unboundedStates, ...(unboundedStates?.length && { optimal: false }) }
  );
}

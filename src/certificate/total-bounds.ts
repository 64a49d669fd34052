/** Judging a claim at a discount of 1 by bounds: in doubles, and then in more and more digits. */
import { range } from "../common/data.js";
import { fromFloat, toFloat } from "../exact/float.js";
import { bitLength } from "../exact/integer.js";
import { add, compare, min, negate, ONE, shift, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { attract, restingStates } from "../model/graph.js";
import type { Table } from "../model/table.js";
import { withCosts, withStatesEnded } from "../model/variants.js";
import { reaches } from "../question/policy.js";
import type { Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { exactSlack } from "./bellman.js";
import { withInfinities } from "./bounds.js";
import { provedBy, valueBounds, type Enclosure } from "./enclosure.js";
import { verdictOf, type Findings } from "./findings.js";
import {
  floatValueBounds,
  judgeActionsInFloats,
  judgeInFloats,
  type FloatEnclosure,
} from "./float-enclosure.js";
import { judgeGreedily, type ActionFindings } from "./judge.js";
import { TINY } from "./rounding.js";
import { encloseTotal } from "./total-enclosure.js";

/** Guesses a vector below the optimal values of a table, and one above. It is not trusted. */
export type Bracket = (
  table: Table,
  near?: Float64Array,
  accuracy?: number,
) => Iterable<readonly [Float64Array, Float64Array]>;

/** The enclosure from the first guess that the certificate accepts. */
function enclosed(table: Table, guesses: ReturnType<Bracket>): FloatEnclosure | undefined {
  for (const [under, over] of guesses) {
    const enclosure = encloseTotal(table, under, over);
    if (enclosure) return enclosure;
  }
  return undefined;
}

/** An exact enclosure, with the latest one in doubles, whose action values rank each state's actions. */
interface Refined extends Enclosure {
  readonly table: Table;
  readonly floats: FloatEnclosure;
}

function madeExact(table: Table, floats: FloatEnclosure): Refined {
  const centre = aligned(Array.from(floats.centre, fromFloat));
  return { table, centre, low: fromFloat(floats.low), high: fromFloat(floats.high), floats };
}

/** A correction is so small that few of its digits matter. */
const ACCURACY_OF_CORRECTION = 2 ** -20;
/** A magnified cost is cut off here, to fit in a double. */
const CEILING = 2 ** 200;

/**
 * An enclosure at most half as wide, if one is found. With each cost replaced by its exact slack at
 * the centre x, a policy that ends pays x less than before, and one that does not still pays without
 * bound. So the optimum is v* − x. That is small, and is magnified to about 1 for doubles to enclose.
 *
 * Lowering a cost to CEILING leaves the bound from below true. The bound from above rests on pairs
 * of negative slack, and no pair that costs so much has one at values that are so much smaller.
 */
function refined({ table, centre, high }: Refined, bracket: Bracket): Refined | undefined {
  const exponent = bitLength(high.num) - bitLength(high.den);
  const slack = (pair: number): Ratio =>
    shift(exactSlack(table, pair, centre[table.state[pair]], centre), -exponent);
  const cost = new Float64Array(table.pairCount);
  const costSize = new Float64Array(table.pairCount);
  for (let pair = 0; pair < table.pairCount; pair++) {
    const exact = slack(pair);
    cost[pair] = Math.min(toFloat(exact), CEILING);
    // An underflow must not make a pair look free.
    if (exact.num !== 0n) costSize[pair] = Math.abs(cost[pair]) + TINY;
  }
  const magnified = withCosts(table, slack, cost, costSize);
  const floats = enclosed(magnified, bracket(magnified, undefined, ACCURACY_OF_CORRECTION));
  // The old radius is now between 1/2 and 2, and so v* − x, and any bracket that is kept, is below 3.
  if (!floats || floats.high > 1 / 4) return undefined;
  const reduced = (x: number): Ratio => shift(fromFloat(x), exponent);
  const radius = reduced(floats.high);
  const corrected = centre.map((value, state) => add(value, reduced(floats.centre[state])));
  return { table, centre: aligned(corrected), low: negate(radius), high: radius, floats };
}

const OPTIMAL: ActionFindings = { optimal: true, suboptimalStates: [] };

/** The binary places sought, beyond those of the tolerances. Then an error is taken to sit on one. */
const SPARE_BITS = 64;

/** Refines the enclosures of the optimum and of the policy's values until they decide, or stall. */
function judgeInMoreDigits(
  question: Question,
  rough: Findings,
  enclosures: readonly Refined[],
  bracket: Bracket,
): Findings | undefined {
  const { table, policy, tolerance, policyTolerance } = question;
  const { absolute, relative } = tolerance;
  const bits = [absolute, relative, policyTolerance.absolute].map(({ den }) => bitLength(den));
  const floor = shift(min(rough.radius, ONE), -Math.max(...bits) - SPARE_BITS);
  let findings: Findings | undefined = rough;
  while (findings && verdictOf(findings) === "undecided") {
    const finer = enclosures.map((each) => compare(each.high, floor) > 0 && refined(each, bracket));
    if (!finer.some(Boolean)) break;
    const [best, own] = (enclosures = enclosures.map((each, k) => finer[k] || each));
    const actions: ActionFindings | undefined =
      policy && (findings.optimal ? OPTIMAL : judgeActionsInFloats(table, best.floats, policy));
    findings = judgeGreedily(question, provedBy(question, best), actions, () => ({
      ...valueBounds(own),
      infinite: rough.ofPolicy?.infinite,
    }));
  }
  return findings;
}

/** 1 for each state from which a table of one pair each may go on for ever without reaching `resting`. */
function endlessStates(own: Table, resting: Uint8Array): Int8Array {
  const toEnd = attract(own, (state) => resting[state] === 1 || own.stops[state] === 1).ranks;
  const toTrap = attract(own, (state) => toEnd[state] < 0).ranks;
  return Int8Array.from(toTrap, (rank) => Number(rank >= 0));
}

/** Returns nothing if the guesses prove nothing. */
export function judgeTotalInFloats(question: Question, bracket: Bracket): Findings | undefined {
  const { table } = question;
  const optimum = enclosed(table, bracket(table, question.values?.floats.slice()));
  if (!optimum) return undefined;
  const enclosures = [{ table, floats: optimum }];
  const rough = judgeInFloats(question, optimum, (policy) => {
    // The enclosure has proved that going on for ever costs without bound. No other state leads to these.
    const own = underPolicy(table, policy);
    const infinite = endlessStates(own, restingStates(table));
    const finite = withStatesEnded(own, (state) => infinite[state]);
    const floats = enclosed(finite, bracket(finite, optimum.centre.slice()));
    if (!floats) return undefined;
    enclosures.push({ table: finite, floats });
    return withInfinities(floatValueBounds(floats), infinite);
  });
  if (!rough || verdictOf(rough) !== "undecided") return rough;
  const exact = enclosures.map((each) => madeExact(each.table, each.floats));
  return judgeInMoreDigits(question, rough, exact, bracket);
}

/** The states on a policy's way from which its total is infinite. */
export function reachedInfinities({ table, policy }: Question, { ofPolicy }: Findings): number[] {
  const infinite = ofPolicy?.infinite;
  if (!policy || !infinite) return [];
  return range(table.stateCount).filter((state) => infinite[state] && reaches(policy, state));
}

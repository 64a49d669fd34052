/** Judging a claim about reachability, against values that reachability.ts has proved. */
import { negate } from "../exact/ratio.js";
import type { Table } from "../model/table.js";
import { withNegatedCosts } from "../model/variants.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Posed, ReachabilitySetting } from "../question/problem.js";
import type { Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { judgeActions } from "./actions.js";
import { floatBounds, type Ball, type Bounds } from "./bounds.js";
import type { Optimality } from "./faulty-states.js";
import { isLoss, type Findings } from "./findings.js";
import { stepInFloats } from "./float-step.js";
import { lend } from "./gate.js";
import { judgeClaim } from "./judge.js";
import {
  leadsToInfinity,
  proveBracket,
  proveValues,
  type Bracketed,
  type ProvedValues,
  type Query,
} from "./reachability.js";
import { above, roundingBound } from "./rounding.js";
import type { Costs, ExactOptimum } from "./solved-judge.js";

/** The query that a table of costs poses. */
export function queryOf({ property, table }: ReachabilitySetting & Posed): Query {
  return { ...property, table: property.maximises ? withNegatedCosts(table) : table };
}

/** The question whose optimum is a policy's value. In the states that it leaves out, an opponent chooses. */
export function queryUnder(query: Query, policy: ExactPolicy): Query {
  const table = underPolicy(query.table, policy, true);
  return { ...query, table, maximises: !query.maximises };
}

/** For each entry that is marked, the sign of its infinite cost. */
function infiniteCosts({ maximises }: Query, marks: Uint8Array): Int8Array {
  return Int8Array.from(marks, (mark) => (maximises ? -mark : mark));
}

/** The same for the pairs of a table, given the states whose total is infinite. */
function infinitePairs(query: Query, table: Table, infinite: Uint8Array): Int8Array {
  const all = { ...query, table };
  const marks = table.stops.map((_, pair) => Number(leadsToInfinity(all, infinite, pair)));
  return infiniteCosts(query, marks);
}

/** A solver is lent the table, and gets its own copy of the target, so that it cannot change the question. */
function lent(query: Query): Query {
  return { ...query, table: lend(query.table), target: query.target.slice() };
}

/** A proved bracket as a ball of costs. A state that the graph settles has no error. */
function bracketBall({ maximises }: Query, { lower, upper }: Bracketed): Required<Ball> {
  const sign = maximises ? -1 : 1;
  const centre = lower.map((x, i) => (sign * (x + upper[i])) / 2);
  const radii = lower.map((x, i) => (x === upper[i] ? 0 : above((upper[i] - x) / 2, upper[i])));
  return { centre, offset: 0, radius: 0, radii };
}

/** One step from a ball. A pair's error is that of its own successors, so a tiny value stays well known. */
function steppedBall(table: Table, { centre, radii }: Required<Ball>): Ball {
  const { firstEntry, next, costSize } = table;
  const rounding = roundingBound(table, Infinity);
  const errors = costSize.map((size, pair) => {
    let largest = 0;
    let widest = 0;
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
      largest = Math.max(largest, Math.abs(centre[next[k]]));
      widest = Math.max(widest, radii[next[k]]);
    }
    const isZero = size === 0 && largest === 0 && widest === 0;
    return isZero ? 0 : above(widest + rounding(pair, largest));
  });
  return { centre: stepInFloats(table, centre).q, offset: 0, radius: 0, radii: errors };
}

/** Judges by the brackets that `guess` gives. Returns nothing if they are not proved. */
export function judgeReachabilityInFloats(
  question: Question<ReachabilitySetting>,
  guess: (query: Query) => Bracketed | undefined,
): Findings | undefined {
  const { table, actionTable = table, policy } = question;
  const query = queryOf(question);
  const bracketOf = (each: Query): Bracketed | undefined => {
    const guessed = guess(lent(each));
    return guessed && proveBracket(each, guessed);
  };
  const boundsOf = (bracket: Bracketed): Bounds => ({
    ...floatBounds(bracketBall(query, bracket)),
    infinite: infiniteCosts(query, bracket.infinite),
  });
  const best = bracketOf(query);
  if (!best) return undefined;
  const own = policy && bracketOf(queryUnder(query, policy));
  const actionValues = (): Bounds => ({
    ...floatBounds(steppedBall(actionTable, bracketBall(query, best))),
    infinite: infinitePairs(query, actionTable, best.infinite),
  });
  const proved = { optimum: boundsOf(best), actionValues, ofPolicy: own && boundsOf(own) };
  const findings = judgeClaim(question, proved);
  if (!policy || !findings || !isLoss(findings.loss)) return findings;
  return { ...findings, ...judgeActions(table, actionValues(), policy), optimal: false };
}

/** An exact solver. It is not trusted. */
export type ReachabilitySolver = (query: Query) => Parameters<typeof proveValues>[1];

/** What a solver finds, once it is proved. */
export function solvedBy(solver: ReachabilitySolver, query: Query): ProvedValues {
  return proveValues(query, solver(lent(query)));
}

/** For each pair: 0 if it is conserving, so that its action value is the state's optimal value, finite or not, and otherwise 1. */
export function nonConserving(query: Query, { signs, infinite }: ProvedValues): Int8Array {
  return signs.map((sign, pair) => {
    const isInfinite = leadsToInfinity(query, infinite, pair);
    return Number(infinite[query.table.state[pair]] ? !isInfinite : isInfinite || sign !== 0);
  });
}

/** Proved values as an optimum in costs. */
export function reachabilityOptimum(query: Query, best: ProvedValues): ExactOptimum {
  const { maximises, sumsPayoffs } = query;
  const signs = nonConserving(query, best);
  const optimality: Optimality = {
    conserves: (pair) => signs[pair] === 0,
    // Staying for ever earns the greatest total, which is infinite. Otherwise the target must be reached.
    mayRepeat: () => sumsPayoffs && maximises,
    mustEnd: (state) =>
      sumsPayoffs
        ? maximises === (best.infinite[state] === 1)
        : maximises && best.values[state].num > 0n,
    policy: best.policy,
  };
  const infiniteOf = (table: Table): Int8Array => infinitePairs(query, table, best.infinite);
  return { ...costsOf(query, best), signs, optimality, infinitePairs: infiniteOf };
}

/** Proved values as costs. */
export function costsOf(query: Query, { values, infinite }: ProvedValues): Costs {
  const costs = query.maximises ? values.map(negate) : values;
  return { values: costs, infinite: infiniteCosts(query, infinite) };
}

/** Judging a claim about reachability, against values that reachability.ts has proved. */
import { range } from "../common/data.js";
import { fromFloat, largestMagnitude } from "../exact/float.js";
import { negate, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import type { Table } from "../model/table.js";
import { withNegatedCosts } from "../model/variants.js";
import type { Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Aim, Setting } from "../question/problem.js";
import type { Question, Tolerance } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { exactSlack } from "./bellman.js";
import { compareAll, sizeOf } from "./exact-judge.js";
import { faultyStates, type Optimality } from "./faulty-states.js";
import type { Finding, Findings, Interval } from "./findings.js";
import { compareBalls, intervalIn, type Ball } from "./float-judge.js";
import { lend } from "./gate.js";
import {
  leadsToInfinity,
  proveBracket,
  proveValues,
  type Bracketed,
  type ProvedValues,
  type Pursuit,
} from "./reachability.js";
import { above } from "./rounding.js";

/** The question that a table of costs poses. */
export function pursuitOf({ aim }: Setting, table: Table): Pursuit {
  const own = aim as Aim;
  return { ...own, table: own.maximises ? withNegatedCosts(table) : table };
}

/** The question whose optimum is a policy's value. In the states that it leaves out, an opponent chooses. */
export function pursuitUnder(pursuit: Pursuit, policy: ExactPolicy): Pursuit {
  const table = underPolicy(pursuit.table, policy, true);
  return { ...pursuit, table, maximises: !pursuit.maximises };
}

/** What is known of a cost for each state or pair. One that is infinite stands as 0. */
interface Known {
  readonly count: number;
  readonly infinite?: Uint8Array;
  at(index: number): Interval;
  isZero(index: number): boolean;
  /** The same in doubles, where the comparison is to be made in them. */
  readonly ball?: Ball;
}

function knownExactly(count: number, cost: (index: number) => Ratio, infinite?: Uint8Array): Known {
  return { count, infinite, at: (i) => [cost(i), cost(i)], isZero: (i) => cost(i).num === 0n };
}

function knownAsClaimed({ floats, exact, infinite }: Claimed): Known {
  const centre = infinite ? floats.map((x, i) => (infinite[i] ? 0 : x)) : floats;
  return {
    ...knownExactly(floats.length, exact, infinite),
    ball: { centre, offset: 0, radius: 0 },
  };
}

/** Returns nothing if doubles overflow. */
function compareKnown(found: Known, optimal: Known, tolerance: Tolerance): Finding | undefined {
  const [only, unbounded]: number[][] = [[], []];
  for (const i of tolerance.only ?? range(found.count)) {
    const [claimed, truly] = [found.infinite?.[i] ?? 0, optimal.infinite?.[i] ?? 0];
    if (claimed !== truly) unbounded.push(i);
    // Zeros that agree are left out, since a relative tolerance leaves them no room for rounding.
    else if (!truly && !(optimal.isZero(i) && found.isZero(i))) only.push(i);
  }
  const errorAt = (i: number): Interval => {
    const [[a, b], [c, d]] = [found.at(i), optimal.at(i)];
    return sizeOf([subtract(a, d), subtract(b, c)]);
  };
  const finite =
    found.ball && optimal.ball
      ? compareBalls(found.ball, optimal.ball, { ...tolerance, only })
      : compareAll(found.count, errorAt, optimal.at, { ...tolerance, only });
  if (!finite || unbounded.length === 0) return finite;
  return { ...finite, verdict: "fail", worst: unbounded[0], unbounded };
}

/** The findings on the values and on the policy, whose own values are `own`. */
function findingsOn(question: Question, optimum: Known, own?: Known): Findings | undefined {
  const { values: claimed, tolerance, policyTolerance } = question;
  const values = claimed && compareKnown(knownAsClaimed(claimed), optimum, tolerance);
  const loss = own && compareKnown(own, optimum, policyTolerance);
  if ((claimed && !values) || (own && !loss)) return undefined;
  const finite =
    (known: Known) =>
    (state: number): Interval | undefined =>
      known.infinite?.[state] ? undefined : known.at(state);
  return {
    values,
    loss,
    unboundedStates: own && question.mayBeInfinite ? (loss?.unbounded ?? []) : undefined,
    optimum: finite(optimum),
    ofPolicy: own && finite(own),
    optimal: null,
    suboptimalStates: [],
    radius: optimum.ball?.radii ? fromFloat(largestMagnitude(optimum.ball.radii)) : ZERO,
  };
}

/** A solver is lent the table, and gets its own copy of the target, so that it cannot change the question. */
function lent(pursuit: Pursuit): Pursuit {
  return { ...pursuit, table: lend(pursuit.table), target: pursuit.target.slice() };
}

/** Judges by the brackets that `guess` gives. Returns nothing if they are not proved, or there is a Q table. */
export function judgePursuitInFloats(
  question: Question,
  guess: (pursuit: Pursuit) => Bracketed | undefined,
): Findings | undefined {
  const pursuit = pursuitOf(question, question.table);
  const sign = pursuit.maximises ? -1 : 1;
  const enclose = (each: Pursuit): Known | undefined => {
    const guessed = guess(lent(each));
    const proved = guessed && proveBracket(each, guessed);
    if (!proved) return undefined;
    const { lower, upper, infinite } = proved;
    const centre = lower.map((x, i) => (sign * (x + upper[i])) / 2);
    const radii = lower.map((x, i) => (x === upper[i] ? 0 : above((upper[i] - x) / 2, upper[i])));
    const ball = { centre, offset: 0, radius: 0, radii };
    return {
      count: centre.length,
      infinite,
      ball,
      at: (i) => intervalIn(ball, i),
      isZero: (i) => upper[i] === 0,
    };
  };
  const optimum = question.q ? undefined : enclose(pursuit);
  const own = optimum && question.policy && enclose(pursuitUnder(pursuit, question.policy));
  return optimum && (own || !question.policy) ? findingsOn(question, optimum, own) : undefined;
}

/** An exact solver. It is not trusted. */
export type PursuitSolver = (pursuit: Pursuit) => Parameters<typeof proveValues>[1];

/** What a solver finds, once it is proved. */
export function solvedBy(solver: PursuitSolver, pursuit: Pursuit): ProvedValues {
  return proveValues(pursuit, solver(lent(pursuit)));
}

/** For each pair: 0 if its action value is the state's optimal value, finite or not, and otherwise 1. */
export function strayPairs(pursuit: Pursuit, { signs, infinite }: ProvedValues): Int8Array {
  return signs.map((sign, pair) => {
    const isInfinite = leadsToInfinity(pursuit, infinite, pair);
    return Number(infinite[pursuit.table.state[pair]] ? !isInfinite : isInfinite || sign !== 0);
  });
}

/** Which policies are optimal. */
function optimalityOf(pursuit: Pursuit, best: ProvedValues): Optimality {
  const { maximises, sumsPayoffs } = pursuit;
  const strays = strayPairs(pursuit, best);
  return {
    conserves: (pair) => strays[pair] === 0,
    // Staying for ever earns the greatest total, which is infinite. Otherwise the target must be reached.
    mayRepeat: () => sumsPayoffs && maximises,
    mustEnd: (state) =>
      sumsPayoffs
        ? maximises === (best.infinite[state] === 1)
        : maximises && best.values[state].num > 0n,
    policy: best.policy,
  };
}

/** Judges against the exact optimum. */
export function judgePursuit(question: Question, solver: PursuitSolver): Findings {
  const { table, actionTable = table, q, policy, tolerance } = question;
  const pursuit = pursuitOf(question, table);
  const costsOf = ({ values }: ProvedValues): readonly Ratio[] =>
    pursuit.maximises ? values.map(negate) : values;
  const known = (proved: ProvedValues, costs: readonly Ratio[] = costsOf(proved)): Known =>
    knownExactly(costs.length, (state) => costs[state], proved.infinite);
  const best = solvedBy(solver, pursuit);
  const taken = policy && pursuitUnder(pursuit, policy);
  const [optimum, own] = [known(best), taken && known(solvedBy(solver, taken))];
  let findings = findingsOn(question, optimum, own) as Findings;

  if (q) {
    const [costs, all] = [aligned(costsOf(best)), { ...pursuit, table: actionTable }];
    const infinite = actionTable.stops.map((_, a) =>
      Number(leadsToInfinity(all, best.infinite, a)),
    );
    const stepped = (a: number): Ratio =>
      infinite[a] ? ZERO : exactSlack(actionTable, a, ZERO, costs);
    const truth = knownExactly(infinite.length, stepped, infinite);
    findings = { ...findings, q: compareKnown(knownAsClaimed(q), truth, tolerance) };
  }
  if (!policy || !taken || !own) return findings;

  const loses = (i: number): boolean =>
    own.infinite?.[i] !== best.infinite[i] || subtract(own.at(i)[0], optimum.at(i)[0]).num !== 0n;
  // From a start that is worth infinity, a policy can be optimal and yet lose in a state that it reaches.
  const { upper, unbounded } = findings.loss as Finding;
  if (upper.num === 0n && !unbounded) return findings;
  const suboptimalStates = faultyStates(table, policy, optimalityOf(pursuit, best), loses);
  return { ...findings, suboptimalStates };
}

/** Judging a claim against an exact optimum, whichever criterion's proof it has passed. */
import { range } from "../common/data.js";
import { compare, min, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import type { Test } from "../model/graph.js";
import { pairsOf, type Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { statesTaking, type ExactPolicy } from "../question/policy.js";
import type { Question } from "../question/question.js";
import { exactSlack } from "./bellman.js";
import { listBounds, withInfinities, type Bounds } from "./bounds.js";
import { actionBounds, exactly } from "./enclosure.js";
import { blameActions, type Optimality } from "./faulty-states.js";
import { isLoss, type Correction, type Findings } from "./findings.js";
import { judgeClaim, judgeGreedily, type Proved } from "./judge.js";

/** An exact cost for each state. */
export interface Costs {
  readonly values: readonly Ratio[];
  /** 1 or −1 where the cost is infinite, with that sign. `values` means nothing there. */
  readonly infinite?: Int8Array;
}

/** What a criterion has proved exactly. */
export interface ExactOptimum extends Costs {
  /** For each pair: 0 if it satisfies Bellman's equation. */
  readonly signs: Int8Array;
  /** Under the average, this is what is optimised, and the values are only relative. */
  readonly gain?: readonly Ratio[];
  /** Which policies are optimal, unless that is every one whose pairs satisfy Bellman's equation. */
  readonly optimality?: Optimality;
  /** Where values can be infinite: the sign of each infinite action value of a table. */
  infinitePairs?(table: Table): Int8Array;
}

/** The gain that g + v = min (c + P v) gives relative values, over the pairs that keep the true gain. */
function impliedGain(table: Table, values: Claimed, conserves: Test): Bounds {
  const v = aligned(range(table.stateCount).map(values.exact));
  const gains = v.map((value, state) =>
    pairsOf(table, state)
      .filter(conserves)
      .map((pair) => exactSlack(table, pair, value, v))
      .reduce(min),
  );
  return listBounds(gains);
}

/** The optimal action values of a table's pairs. */
export function optimalActionValues(table: Table, optimum: ExactOptimum): Bounds {
  const infinite = optimum.infinitePairs?.(table);
  return { ...actionBounds(table, exactly(optimum.values)), infinite };
}

/** `evaluate` gives what a policy is proved to be worth. It is not called for one that is plainly optimal. */
export function judgeSolved(
  question: Question,
  optimum: ExactOptimum,
  evaluate: (policy: ExactPolicy) => Costs,
): Findings | undefined {
  const { table, actionTable = table, policy } = question;
  const { signs, gain, infinite, optimality } = optimum;
  const best = gain ?? optimum.values;
  const proved: Proved = {
    optimum: { ...listBounds(best), infinite },
    actionValues: () => optimalActionValues(actionTable, optimum),
    impliedGain: gain && optimality && ((v) => impliedGain(table, v, optimality.conserves)),
  };
  if (!policy) return judgeClaim(question, proved);
  if (!optimality) {
    const wrong = statesTaking(table, policy, (pair) => signs[pair] !== 0);
    const correction = (state: number): Correction => ({
      right: pairsOf(table, state).filter((pair) => signs[pair] === 0),
      isSure: true,
    });
    const mend = { correction, shortfall: () => undefined };
    const actions = { optimal: wrong.length === 0, suboptimalStates: wrong, mend };
    return judgeGreedily(question, proved, actions, () => listBounds(evaluate(policy).values));
  }

  const own = evaluate(policy);
  const ofPolicy = withInfinities(listBounds(own.values), own.infinite);
  const findings = judgeClaim(question, { ...proved, ofPolicy });
  // From a start that is worth infinity, a policy can be optimal and yet lose in a state that it reaches.
  if (!findings || !isLoss(findings.loss)) return findings && { ...findings, optimal: true };
  const loses = (i: number): boolean =>
    (own.infinite?.[i] ?? 0) !== (infinite?.[i] ?? 0) || compare(own.values[i], best[i]) !== 0;
  return { ...findings, ...blameActions(table, policy, optimality, loses) };
}

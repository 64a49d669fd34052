// Exact judgement as each criterion makes it, from answers that are worked by hand.
import { proveStep } from "../../src/certificate/bellman.js";
import {
  biasOptimality,
  gainOptimality,
  proveGainAndBias,
} from "../../src/certificate/gain-and-bias.js";
import {
  costsOf,
  queryOf,
  queryUnder,
  reachabilityOptimum,
  solvedBy,
} from "../../src/certificate/reachability-judge.js";
import { judgeSolved } from "../../src/certificate/solved-judge.js";
import { reachedInfinities } from "../../src/certificate/total-bounds.js";
import { underPolicy } from "../../src/question/under-policy.js";

/** `ofPolicy` is what the claimed policy is worth. */
export function judgeDiscounted(asked, values, ofPolicy) {
  const signs = proveStep(asked.table, values, values);
  return judgeSolved(asked, { values, signs }, () => ({ values: ofPolicy }));
}

const provedOwn = (asked, policy, own) => proveGainAndBias(underPolicy(asked.table, policy), own);

/** A total's findings, with the states from which the loss is infinite. */
export const withUnbounded = (asked, found) =>
  found && { ...found, unboundedStates: reachedInfinities(asked, found) };

export function judgeTotal(asked, best, own?) {
  const proved = proveGainAndBias(asked.table, best);
  const optimality = biasOptimality(asked.table, proved);
  const found = judgeSolved(asked, { values: proved.bias, optimality }, (policy) => {
    const { gain, bias } = provedOwn(asked, policy, own);
    return { values: bias, infinite: Int8Array.from(gain, ({ num }) => Math.sign(Number(num))) };
  });
  return withUnbounded(asked, found);
}

export function judgeAverage(asked, best, own?) {
  const proved = proveGainAndBias(asked.table, best);
  const optimum = { ...proved, values: proved.bias, optimality: gainOptimality(proved) };
  return judgeSolved(asked, optimum, (policy) => ({ values: provedOwn(asked, policy, own).gain }));
}

export function judgeReachability(asked, solver) {
  const query = queryOf(asked);
  const optimum = reachabilityOptimum(query, solvedBy(solver, query));
  return judgeSolved(asked, optimum, (policy) =>
    costsOf(query, solvedBy(solver, queryUnder(query, policy))),
  );
}

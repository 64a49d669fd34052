/** Judging a claim at a discount of 1 or by its average, against a solver's gains and biases. */
import { range } from "../common/data.js";
import { compare, min, ZERO } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { pairsOf, type Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { reaches, type ExactPolicy } from "../question/policy.js";
import type { Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { exactSlack } from "./bellman.js";
import { listBounds, type Bounds } from "./bounds.js";
import { exactly, provedBy } from "./enclosure.js";
import { faultyStates, type Optimality } from "./faulty-states.js";
import type { Findings } from "./findings.js";
import {
  biasOptimality,
  gainOptimality,
  proveGainAndBias,
  type GainAndBias,
  type ProvedGainAndBias,
} from "./gain-and-bias.js";
import { refusal } from "./gate.js";
import { judgeClaim, type ActionFindings, type Proved } from "./judge.js";

/** Proves a solver's answers for the question's table, and for its policy if it has one. */
function proveBoth(
  { table, policy }: Question,
  best: GainAndBias,
  ofPolicy?: GainAndBias,
): { optimum: ProvedGainAndBias; own?: ProvedGainAndBias } {
  const optimum = proveGainAndBias(table, best);
  if (!policy) return { optimum };
  if (!ofPolicy) throw refusal("the policy was not evaluated");
  return { optimum, own: proveGainAndBias(underPolicy(table, policy), ofPolicy) };
}

/** The bounds, with these signs of infinite costs if there is any. */
export function withInfinities(bounds: Bounds, infinite: Int8Array): Bounds {
  return infinite.some((sign) => sign !== 0) ? { ...bounds, infinite } : bounds;
}

/** The findings on a total, with the states on the policy's way from which it loses without bound. */
export function withUnboundedStates(
  { table, policy }: Question,
  findings: Findings | undefined,
): Findings | undefined {
  if (!policy || !findings) return findings;
  const infinite = findings.ofPolicy?.infinite;
  const unboundedStates = infinite
    ? range(table.stateCount).filter((state) => infinite[state] && reaches(policy, state))
    : [];
  const optimal = unboundedStates.length > 0 ? false : findings.optimal;
  return { ...findings, optimal, unboundedStates };
}

/** What is found of a policy's actions, given where it is worth less than the optimum. */
function actionsOf(
  table: Table,
  policy: ExactPolicy,
  optimality: Optimality,
  loses: (state: number) => boolean,
): ActionFindings {
  const suboptimalStates = faultyStates(table, policy, optimality, loses);
  const optimal = !range(table.stateCount).some((i) => loses(i) && reaches(policy, i));
  return { optimal, suboptimalStates };
}

/** Judges by the total at a discount of 1, which is the bias where the gain is 0. */
export function judgeTotal(
  question: Question,
  best: GainAndBias,
  ofPolicy?: GainAndBias,
): Findings | undefined {
  const { table, policy } = question;
  const { optimum, own } = proveBoth(question, best, ofPolicy);
  if (optimum.gain.some(({ num }) => num !== 0n)) throw refusal("the optimal total is infinite");
  const proved = provedBy(question, exactly(optimum.bias));
  if (!policy || !own) return judgeClaim(question, proved);
  const infinite = Int8Array.from(own.gain, (gain) => compare(gain, ZERO));
  const loses = (i: number): boolean =>
    infinite[i] !== 0 || compare(own.bias[i], optimum.bias[i]) > 0;
  const findings = judgeClaim(question, {
    ...proved,
    ofPolicy: withInfinities(listBounds(own.bias), infinite),
    actions: actionsOf(table, policy, biasOptimality(table, optimum), loses),
  });
  return withUnboundedStates(question, findings);
}

/**
 * Relative values are not unique, so they are judged by the gain that g + v = min (c + P v) gives them,
 * over the pairs that keep the true gain.
 */
function impliedGain(table: Table, values: Claimed, { gainSigns }: ProvedGainAndBias): Bounds {
  const v = aligned(range(table.stateCount).map(values.exact));
  const gains = v.map((value, state) =>
    pairsOf(table, state)
      .filter((pair) => gainSigns[pair] === 0)
      .map((pair) => exactSlack(table, pair, value, v))
      .reduce(min),
  );
  return listBounds(gains);
}

/** Judges by the long-run average, so a policy loses only what its gain lacks. */
export function judgeAverage(
  question: Question,
  best: GainAndBias,
  ofPolicy?: GainAndBias,
): Findings | undefined {
  const { table, policy } = question;
  const { optimum, own } = proveBoth(question, best, ofPolicy);
  const proved: Proved = {
    optimum: listBounds(optimum.gain),
    impliedGain: (values) => impliedGain(table, values, optimum),
  };
  if (!policy || !own) return judgeClaim(question, proved);
  const loses = (i: number): boolean => compare(own.gain[i], optimum.gain[i]) > 0;
  const actions = actionsOf(table, policy, gainOptimality(optimum), loses);
  return judgeClaim(question, { ...proved, ofPolicy: listBounds(own.gain), actions });
}

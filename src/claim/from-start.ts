/**
 * A question that is asked only from a start. States that no policy can reach from there play no part,
 * and a policy matters only in the states that it reaches itself.
 */
import { once } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { indexesWhere } from "../model/column.js";
import { reachedFrom } from "../model/graph.js";
import type { Distribution } from "../model/model.js";
import { actionsAreAlike, takes, type ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";

/** 1 for each state that some policy can reach from the start, unless that is every state. */
export function reachableStates({ table, start }: Problem): Uint8Array | undefined {
  const reachable = start && reachedFrom(table, start.keys());
  return reachable?.includes(0) ? reachable : undefined;
}

/** Refuses a policy that leaves out one of these states, where the criterion gives that no meaning. */
export function requireActions(
  problem: Problem,
  { omitted }: ExactPolicy,
  needed?: Uint8Array,
): void {
  if (!omitted || problem.form.allowsGaps) return;
  const state = omitted.findIndex(
    (gap, i) => gap === 1 && needed?.[i] !== 0 && !actionsAreAlike(problem.table, i),
  );
  if (state < 0) return;
  throw new InputError(
    `the policy has no action for state ${quote(problem.model.states[state])}, which it can reach. Give one.`,
  );
}

/** For the policy of each stage: 1 for each state where it can be asked for an action. */
function reachedBy(
  { table, start, form }: Problem,
  policies: readonly ExactPolicy[],
): Uint8Array[] {
  const { firstEntry, next } = table;
  let states: Iterable<number> = (start as Distribution).keys();
  // At a discount of 0, nothing after the first step counts.
  const goesOn = table.discount.num > 0n;
  const isStaged = form.stages !== undefined;
  return policies.map((policy) => {
    const leadsOn = (pair: number): boolean => goesOn && takes(table, policy, pair);
    const reached = reachedFrom(table, states, isStaged ? () => false : leadsOn);
    if (!isStaged) return reached;
    const after = new Set<number>();
    for (const a of indexesWhere(table.pairCount, (a) => reached[table.state[a]] && leadsOn(a)))
      for (let k = firstEntry[a]; k < firstEntry[a + 1]; k++) after.add(next[k]);
    states = after;
    return reached;
  });
}

/** The policy of each stage, as it is played from the start. */
export function fromTheStart(problem: Problem, policies: readonly ExactPolicy[]): ExactPolicy[] {
  const all = once(() => reachedBy(problem, policies));
  return policies.map((policy, stage) => {
    if (policy.omitted) requireActions(problem, policy, all()[stage]);
    return { ...policy, reached: () => all()[stage] };
  });
}

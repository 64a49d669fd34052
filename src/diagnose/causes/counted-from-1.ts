import { range } from "../../common/data.js";
import { underPolicy } from "../../question/under-policy.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { chanceOfAgreeing, SMALL_CHANCE } from "../other-model.js";

/** Values that pass show that the solver works, so an agreement as likely as this then counts too. */
const CHANCE_BESIDE_VALUES = 1 / 8;

/** The audit says this too, since there an action past the last cannot be judged at all. */
export const COUNTED_FROM_1: Explanation = {
  observed: "The policy passes if its actions are counted from 1.",
  guess: "It comes from R, MATLAB or Julia.",
  advice: "Subtract 1 from each action, or pass --index-base 1.",
};

/** The policy was read with its first action as 0, and passes if the first action is 1. */
export const countedFrom1: Cause = ({ matched, question, findings, numbersFail, passes }) => {
  // The reader keeps this second reading of a policy wherever its numbers allow both.
  const policies = matched.stages.flatMap(({ policy }) =>
    policy?.fromOne ? [{ ...policy, pairs: policy.fromOne }] : [],
  );
  if (policies.length === 0) return undefined;
  const [policy, ...rest] = policies;
  // A policy that was misread is not the solver's own, so its loops say nothing.
  const supersedes = ["never-ends"] as const;
  const explain = (): Explanation => COUNTED_FROM_1;
  const found = { code: "counted-from-1", unexplained: 0, supersedes, explain } as const;

  // Under --evaluate it is the values that failed, so the test is whether they are the other reading's.
  const { actionTable, table, later } = question;
  if (actionTable) {
    const evaluation = { ...question, table: underPolicy(actionTable, policy) };
    return passes(evaluation) && { ...found, freedom: 0 };
  }

  const policyAlone = {
    ...question,
    values: undefined,
    q: undefined,
    gain: undefined,
    policy,
    later: later?.map((_, k) => ({ policy: rest[k] })),
  };
  if (findings.optimal !== false || !passes(policyAlone)) return undefined;
  // In a small model, a wrong policy can become a right one by luck when its actions are shifted.
  const chance = chanceOfAgreeing(table, range(table.stateCount)) ** policies.length;
  const valuesPass = (findings.values ?? findings.q) && !numbersFail;
  return chance < SMALL_CHANCE || (valuesPass && chance <= CHANCE_BESIDE_VALUES)
    ? found
    : undefined;
};

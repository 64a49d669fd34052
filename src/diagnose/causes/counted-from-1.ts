import { underPolicy } from "../../claim/under-policy.js";
import { range } from "../../common/data.js";
import type { Cause } from "../case.js";
import { chanceOfAgreeing, SMALL_CHANCE } from "../chance.js";

/** Beside values that are right, the policy need only be unlikely, and not nearly impossible. */
const CHANCE_BESIDE_VALUES = 1 / 8;

export const COUNTED_FROM_1 =
  "The policy passes if its actions are counted from 1. Most likely it comes from R, MATLAB or Julia. Pass --index-base 1.";

/** The policy passes if its actions are counted from 1. */
export const countedFrom1: Cause = ({ matched, question, findings, numbersFail, passes }) => {
  const policies = matched.stages.flatMap(({ policy }) =>
    policy?.fromOne ? [{ ...policy, pairs: policy.fromOne }] : [],
  );
  if (policies.length === 0) return undefined;
  const suspicion = {
    code: "counted-from-1",
    unexplained: 0,
    message: () => COUNTED_FROM_1,
  } as const;
  const { actionTable, table, later } = question;
  if (actionTable)
    return (
      passes({ ...question, table: underPolicy(actionTable, policies[0]) }) && {
        ...suspicion,
        freedom: 0,
      }
    );

  const [policy, ...rest] = policies;
  const other = {
    ...question,
    values: undefined,
    q: undefined,
    gain: undefined,
    policy,
    later: later?.map((_, k) => ({ policy: rest[k] })),
  };
  if (findings.optimal !== false || !passes(other)) return undefined;
  const valuesPass = (findings.values ?? findings.q) && !numbersFail;
  const chance = chanceOfAgreeing(table, range(table.stateCount)) ** policies.length;
  return chance < SMALL_CHANCE || (valuesPass && chance <= CHANCE_BESIDE_VALUES)
    ? suspicion
    : undefined;
};

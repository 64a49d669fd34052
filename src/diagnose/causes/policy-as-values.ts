import { Matching } from "../../claim/match.js";
import { couldBeActions, readPolicies } from "../../claim/policy.js";
import { range } from "../../common/data.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { chanceOfAgreeing, SMALL_CHANCE } from "../other-model.js";

/** What was given as values is an optimal policy. */
export const policyAsValues: Cause = ({ model, question, findings, passes }) => {
  const { values, policy, actionTable, later } = question;
  if (!values || policy || actionTable || later?.length || findings.values?.verdict !== "fail")
    return undefined;
  const entries = values.floats.map((x) => (model.objective === "minimize" ? x : 0 - x));
  if (!entries.every(Number.isInteger) || !couldBeActions(new Matching(model), entries))
    return undefined;
  // Many faults leave every value at 0, which also names the first action.
  if (entries.every((x) => x === 0)) return undefined;
  const [read] = readPolicies(new Matching(model), [entries]);
  // Values are seldom whole numbers that name actions, so less is asked here, unless they are all the same.
  const convincing =
    passes({ ...question, values: undefined, policy: read }) &&
    chanceOfAgreeing(question.table, range(entries.length)) <
      (entries.some((x) => x !== entries[0]) ? 1 / 4 : SMALL_CHANCE);
  const explain = (): Explanation => ({
    observed: "The numbers were read as values, but they pass as a policy.",
    guess: "They are actions.",
    advice: 'Name them "policy".',
    rerun: "Given with --policy, they pass.",
  });
  return convincing ? { code: "policy-as-values", unexplained: 0, explain } : undefined;
};

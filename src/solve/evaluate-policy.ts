import type Fraction from "fraction.js";
import type { Policy } from "../claim/claim.js";
import { readPolicy } from "../claim/policy.js";
import { underPolicy } from "../claim/under-policy.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { fractions } from "../exact/fraction.js";
import { slacksAt } from "../model/constraint.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { signed } from "../model/model.js";
import { solveAccelerated } from "./discounted/accelerated.js";

/** The exact values of a policy, deterministic or randomised, in the model's own sign. */
export function evaluatePolicy(mdp: Mdp, policy: Policy, options: WorkOptions = {}): Fraction[] {
  requireOptions(options, WORK_OPTIONS);
  const model = modelOf(mdp);
  const table = underPolicy(model.table, readPolicy(model, policy));
  const { values } = solveAccelerated(table, options);
  if (slacksAt(table, values).some((slack) => slack.num !== 0n)) {
    throw new Error("the policy's values do not satisfy its equations");
  }
  return fractions(values.map((value) => signed(model, value)));
}

/**
 * The evidence for a statement: bounds that are narrowed until they decide each part. They are made
 * afresh and not taken from the verdict, whose shortcuts the checker does not know.
 */
import { queryOf, queryUnder } from "../../certificate/reachability-judge.js";
import { LimitError, TooLargeToSolve } from "../../common/errors.js";
import type { WorkOptions } from "../../common/work.js";
import { withNegatedCosts } from "../../model/variants.js";
import type { ExactPolicy } from "../../question/policy.js";
import type { Question } from "../../question/question.js";
import { underPolicy } from "../../question/under-policy.js";
import {
  discountedBrackets,
  negatedBracket,
  reachabilityBrackets,
  type Bracket,
  type Effort,
} from "./brackets.js";
import { actionRanges, claimedRanges, forecast } from "./decides.js";
import type { Conclusion, Statement } from "./statement.js";

/** Bounds in costs. Without `earnings`, those on the optimum serve for the policy too. */
export interface Evidence {
  readonly optimum?: Bracket;
  readonly earnings?: Bracket;
}

function* negatedEach(brackets: Iterable<Bracket>): Generator<Bracket> {
  for (const bracket of brackets) yield negatedBracket(bracket);
}

/** Bounds on the optimum, or on what a policy earns with the worst choice where it leaves a state out. */
function bracketsOf(question: Question, effort: Effort, policy?: ExactPolicy): Iterator<Bracket> {
  const { table } = question;
  if (!("property" in question)) {
    if (!policy?.omitted)
      return discountedBrackets(policy ? underPolicy(table, policy) : table, effort);
    const opposed = withNegatedCosts(underPolicy(table, policy, true));
    return negatedEach(
      discountedBrackets(opposed, { ...effort, near: effort.near?.map((x) => -x) }),
    );
  }
  const query = queryOf(question);
  const brackets = reachabilityBrackets(policy ? queryUnder(query, policy) : query, effort);
  return query.maximises ? negatedEach(brackets) : brackets;
}

/** Whether the policy takes just the actions that a bracket rests on. */
function restsOn({ actions }: Bracket, { table, policy }: Question): boolean {
  if (!policy || policy.omitted || policy.mixtures.size > 0) return false;
  return policy.pairs.every((pair, state) => pair - table.firstPair[state] === actions[state]);
}

function decides(statement: Statement, evidence: Evidence, { part }: Conclusion): boolean {
  const { question, values, q, evaluates } = statement;
  const optimum = evidence.optimum as Bracket;
  const earnings = evidence.earnings ?? optimum;
  if (part === "policy") return forecast(earnings, optimum, question.policyTolerance) !== "open";
  const truth = evaluates ? earnings : optimum;
  const ofValues = values && forecast(claimedRanges(values), truth, question.tolerance);
  if (ofValues === "fail") return true;
  const ofQ = q && forecast(claimedRanges(q), actionRanges(question, truth), question.tolerance);
  return ofQ === "fail" || (ofValues !== "open" && ofQ !== "open");
}

function narrowed(statement: Statement, options: WorkOptions): Evidence {
  const { question, values, evaluates, conclusions, solved } = statement;
  const { absolute, relative } = question.tolerance;
  const mustBeExact =
    absolute.num === 0n &&
    relative.num === 0n &&
    conclusions.some(({ part, verdict }) => part === "values" && verdict === "pass");
  const first = !solved ? "floats and more digits" : mustBeExact ? "none" : "floats";
  const effort: Effort = { ...options, first, near: values?.floats };
  const ofOptimum = evaluates ? undefined : bracketsOf(question, effort);
  let ofPolicy: Iterator<Bracket> | undefined;
  let optimum: Bracket | undefined;
  let earnings: Bracket | undefined;
  for (;;) {
    const next = ofOptimum?.next();
    optimum = next?.value ?? optimum;
    let isLast = next?.done !== false;
    const isShared = optimum !== undefined && restsOn(optimum, question);
    if (!isShared && (evaluates || conclusions.some(({ part }) => part === "policy"))) {
      ofPolicy ??= bracketsOf(question, effort, question.policy);
      const own = ofPolicy.next();
      earnings = own.value ?? earnings;
      isLast &&= own.done === true;
    }
    const evidence = { optimum, earnings: isShared ? undefined : earnings };
    if (isLast || conclusions.every((each) => decides(statement, evidence, each))) return evidence;
  }
}

/** The evidence decides each part, which need not be as the statement has it: that is for the checker to say. */
export function evidenceFor(statement: Statement, options: WorkOptions): Evidence {
  try {
    return narrowed(statement, options);
  } catch (error) {
    if (!(error instanceof TooLargeToSolve)) throw error;
    throw new LimitError(
      `a certificate of this verdict needs the exact values, and ${error.reason} A larger tolerance would let bounds do.`,
    );
  }
}

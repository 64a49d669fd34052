/** The two questions of model checkers: the probability of reaching a target, and the expected total until it. */
import type { Findings } from "../../certificate/findings.js";
import {
  costsOf,
  judgeReachabilityInFloats,
  queryOf,
  queryUnder,
  reachabilityOptimum,
  solvedBy,
} from "../../certificate/reachability-judge.js";
import { residualOf } from "../../certificate/residual.js";
import { option, say } from "../../common/wording.js";
import { compare } from "../../exact/ratio.js";
import { gather } from "../../model/column.js";
import type { ReachabilitySetting } from "../../question/problem.js";
import type { Question } from "../../question/question.js";
import { compareSolutionAndPolicy } from "../compare-solution.js";
import type { Criterion } from "../criterion.js";
import { bracketReachability } from "./bracket.js";
import { poseReachability } from "./pose.js";
import { solveQuery } from "./solve.js";

/** A residual means nothing where a total is infinite, or is claimed to be. */
function isAllFinite(question: Question<ReachabilitySetting>, findings: Findings): boolean {
  const { table, values, q, property } = question;
  if (!property.sumsPayoffs) return true;
  const stopsShort = table.stops.some((stop, pair) => stop && !property.target[table.state[pair]]);
  return !stopsShort && !(values ?? q)?.infinite && !(findings.values ?? findings.q)?.unbounded;
}

function criterion(flag: "reach" | "until"): Criterion<ReachabilitySetting> {
  const own: Criterion<ReachabilitySetting> = {
    pose: (model, asked) =>
      asked[flag] === undefined ? undefined : poseReachability(model, asked),
    solve(problem, options) {
      const query = queryOf(problem);
      let iterations = 0;
      const proved = solvedBy((each) => ({ iterations } = solveQuery(each, options)), query);
      const { policy } = proved;
      return { ...reachabilityOptimum(query, proved), policy, method: "accelerated", iterations };
    },
    evaluate(problem, [policy], options) {
      const query = queryOf(problem);
      const proved = solvedBy((each) => solveQuery(each, options), queryUnder(query, policy));
      return costsOf(query, proved);
    },
    check(problem, solution, options) {
      const best = own.solve(problem, options);
      return compareSolutionAndPolicy(problem.model, solution, best, (policy) => {
        const { values, infinite } = own.evaluate(problem, [policy], options);
        return (i) =>
          infinite?.[i] !== best.infinite?.[i] || compare(values[i], best.values[i]) !== 0;
      });
    },
    judge: {
      byFloats: (question, options) =>
        judgeReachabilityInFloats(question, (each) => bracketReachability(each, options)),
      unboundedStates: (_, { loss }) => (flag === "until" ? (loss?.unbounded ?? []) : undefined),
      limitOfBounds:
        "bounds on reachability cover no model where a policy that is nearly optimal can take astronomically long",
    },
    residual: (question, findings) =>
      isAllFinite(question, findings) ? residualOf(question, findings) : undefined,
    canLoop: true,
    restricted: ({ criterion: name, property }, states) => ({
      criterion: name,
      property: { ...property, target: gather(property.target, states) },
    }),
    opposite: ({ criterion: name, property }) => ({
      criterion: name,
      property: { ...property, maximises: !property.maximises },
    }),
    words: {
      subject: ({ property }) => property.subject,
      flags: say`its own ${option(flag)}`,
      proof: "The values are proved optimal, and so is the policy.",
      ignoresDiscount: true,
      setsModelAside: () => true,
    },
  };
  return own;
}

/** `--reach`: the probability of reaching a target. */
export const REACHABILITY = criterion("reach");

/** `--until`: the expected total payoff until a target. */
export const UNTIL = criterion("until");

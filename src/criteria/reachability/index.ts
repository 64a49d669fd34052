/** The two questions of model checkers: the probability of reaching a target, and the expected total until it. */
import {
  costsOf,
  judgeReachability,
  judgeReachabilityInFloats,
  queryOf,
  queryUnder,
  solvedBy,
  nonConserving,
} from "../../certificate/reachability-judge.js";
import { option, say } from "../../common/wording.js";
import { compare } from "../../exact/ratio.js";
import { exactSolveIsQuick } from "../../numeric/effort.js";
import type { Aim } from "../../question/problem.js";
import { compareSolutionAndPolicy } from "../compare-solution.js";
import type { Criterion } from "../criterion.js";
import { bracketReachability } from "./bracket.js";
import { poseReachability } from "./pose.js";
import { solveQuery } from "./solve.js";

function criterion(flag: "reach" | "until"): Criterion {
  const own: Criterion = {
    pose: (model, asked) =>
      asked[flag] === undefined ? undefined : poseReachability(model, asked),
    solve(problem, options) {
      const query = queryOf(problem, problem.table);
      let iterations = 0;
      const proved = solvedBy((each) => ({ iterations } = solveQuery(each, options)), query);
      const signs = nonConserving(query, proved);
      const { policy } = proved;
      return { ...costsOf(query, proved), signs, policy, method: "accelerated", iterations };
    },
    evaluate(problem, [policy], options) {
      const query = queryOf(problem, problem.table);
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
      byExactSolve: (question, options) =>
        judgeReachability(question, (each) => solveQuery(each, options)),
      exactIsQuick: ({ table }) => exactSolveIsQuick(table),
      limitOfBounds:
        "bounds on reachability cover no Q table, and no model where a policy that is nearly optimal can take astronomically long",
    },
    words: {
      subject: ({ aim }) => (aim as Aim).subject,
      flags: say`its own ${option(flag)}`,
      proof: "The values are proved optimal, and so is the policy.",
      ignoresDiscount: true,
      statesObjective: true,
    },
  };
  return own;
}

/** `--reach`: the probability of reaching a target. */
export const REACHABILITY = criterion("reach");

/** `--until`: the expected total payoff until a target. */
export const UNTIL = criterion("until");

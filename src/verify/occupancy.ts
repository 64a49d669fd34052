/** Judging an occupancy: against the exact one of the policy that it belongs to. */
import { claimedBounds, listBounds, type Bounds } from "../certificate/bounds.js";
import { compareBounds } from "../certificate/compare.js";
import type { Finding } from "../certificate/findings.js";
import { refusal } from "../certificate/gate.js";
import { spreadOverPairs } from "../certificate/occupancy-bounds.js";
import type { Occupancy } from "../claim/occupancy.js";
import { range } from "../common/data.js";
import { InputError, LimitError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { policyOf, type JudgeOptions } from "../criteria/criterion.js";
import { criterionOf, occupancyOf } from "../criteria/index.js";
import type { PolicyChain } from "../criteria/occupancy/index.js";
import type { Diagnosis } from "../diagnose/diagnosis.js";
import { diagnoseOccupancy } from "../diagnose/occupancy.js";
import { toFloat } from "../exact/float.js";
import { multiply, type Ratio } from "../exact/ratio.js";
import type { Model } from "../model/model.js";
import { pairsOf, type Table } from "../model/table.js";
import { guessPolicy } from "../numeric/accelerated.js";
import { exactSolveIsQuick } from "../numeric/effort.js";
import type { Claimed } from "../question/numbers.js";
import { actionsAreAlike, type ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import type { Question, Tolerance } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";

/** What is found of a claimed occupancy. It covers every state, even those that a start cannot reach. */
export interface OccupancyFindings extends Occupancy {
  readonly model: Model;
  readonly chain: PolicyChain;
  readonly finding: Finding;
  /** The true occupancy of each state. */
  readonly truth: Bounds;
  readonly solved: boolean;
  readonly notes: readonly Note[];
  /** Whether other numbers of the same shape are proved to pass. */
  passes(numbers: Claimed): boolean;
}

/** The claimed occupancy of each state, in doubles. */
function totalsByState({ stateCount, state }: Table, { numbers, byPair }: Occupancy): Float64Array {
  if (!byPair) return numbers.floats.slice();
  const totals = new Float64Array(stateCount);
  numbers.floats.forEach((x, pair) => (totals[state[pair]] += x));
  return totals;
}

function againstPolicy(
  problem: Problem,
  claimed: Occupancy,
  policy: ExactPolicy,
  tolerance: Tolerance,
  options: JudgeOptions,
): OccupancyFindings {
  const { model, table } = problem;
  const meaning = occupancyOf(problem);
  const chain = { ...problem, table: underPolicy(table, policy) };
  const against = (
    truth: Bounds,
    solved: boolean,
    notes: Note[],
  ): OccupancyFindings | undefined => {
    const shaped = claimed.byPair ? spreadOverPairs(table, policy, truth) : truth;
    const compared = (numbers: Claimed): Finding | undefined =>
      compareBounds(claimedBounds(numbers), shaped, tolerance);
    const passes = (numbers: Claimed): boolean => compared(numbers)?.verdict === "pass";
    const finding = compared(claimed.numbers);
    return finding && { ...claimed, model, chain, finding, truth, solved, notes, passes };
  };

  const { method } = options;
  let found: OccupancyFindings | undefined;
  if (method === "bounds" || (method === "auto" && !exactSolveIsQuick(chain.table))) {
    // A pass needs no more than bounds. A failure deserves its true size.
    for (const truth of meaning.inFloats(chain, totalsByState(table, claimed))) {
      const finer = truth && against(truth, false, []);
      if (finer && (found?.finding.verdict !== "fail" || finer.finding.verdict === "fail"))
        found = finer;
      if (found?.finding.verdict === "pass") break;
    }
  }
  if (found && (method === "bounds" || found.finding.verdict !== "undecided")) return found;
  if (method === "bounds") {
    throw new LimitError(
      say`bounds on an occupancy need numbers that fit in doubles and, under the average, one recurrent class that is soon reached. Use ${option("method", "exact")}.`,
    );
  }
  const { occupancy, notes } = meaning.exactly(chain, options);
  const exact = against(listBounds(occupancy), true, notes);
  if (!exact) throw refusal("the occupancy was not judged");
  return exact;
}

/** An optimal policy, and whether another may spend its time elsewhere. */
function optimalPolicy(
  question: Question,
  problem: Problem,
  options: JudgeOptions,
): { policy: ExactPolicy; hasRival: boolean } {
  const { table } = problem;
  if (table.pairCount === table.stateCount)
    return {
      policy: { pairs: table.firstPair.slice(0, -1), mixtures: new Map() },
      hasRival: false,
    };
  const { judge, solve, words } = criterionOf(problem);
  if (words.greedyIsOptimal && !exactSolveIsQuick(table)) {
    // Bounds in doubles call a policy optimal only if each of its actions is strictly the best.
    const policy = { pairs: guessPolicy(table, options), mixtures: new Map() };
    const { tolerance, policyTolerance } = question;
    const asked = { ...problem, tolerance, policyTolerance, policy };
    if (judge.byFloats?.(asked, options)?.optimal) return { policy, hasRival: false };
  }
  const optimum = solve(problem, { ...options, method: "accelerated" });
  const isTied = (state: number): boolean =>
    pairsOf(table, state).filter((pair) => optimum.signs[pair] === 0).length > 1 &&
    !actionsAreAlike(table, state);
  return { policy: policyOf(table, optimum), hasRival: range(table.stateCount).some(isTied) };
}

/** Judges an occupancy as that of `policy`, or without one as that of the optimal policy. */
export function judgeOccupancy(
  problem: Problem,
  question: Question,
  claimed: Occupancy,
  policy: ExactPolicy | undefined,
  options: JudgeOptions,
): OccupancyFindings {
  const own = policy ? { policy, hasRival: false } : optimalPolicy(question, problem, options);
  const found = againstPolicy(problem, claimed, own.policy, question.tolerance, options);
  if (!own.hasRival || found.finding.verdict === "pass") return found;
  throw new InputError(
    say`the occupancy is not that of the first optimal policy, but actions tie, so it may be another's. Give it by state and action, or give its policy with ${option("policy")}.`,
  );
}

/** The likely cause of an occupancy's failure. */
export function causesOf(found: OccupancyFindings): Diagnosis[] {
  const { chain, numbers, truth, model } = found;
  const exact = (state: number): number => toFloat(truth.at(state)[0]);
  const passesTimes = (factor: Ratio): boolean =>
    found.passes({
      floats: numbers.floats.map((_, i) => toFloat(multiply(numbers.exact(i), factor))),
      exact: (i) => multiply(numbers.exact(i), factor),
    });
  return diagnoseOccupancy({
    chain,
    claimed: totalsByState(model.table, found),
    truth: truth.ball?.centre ?? Float64Array.from(range(truth.count), exact),
    passesTimes,
  });
}

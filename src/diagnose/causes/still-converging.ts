/**
 * Whatever its start, an iteration soon has an error that is made of the few slowest eigenvectors of its
 * iteration matrix. Mostly one is left, and each sweep then repeats the last one's change times a factor.
 * With a few, each change is a combination of the few before it. Other faults leave no such pattern.
 */
import { once } from "../../common/data.js";
import { largestMagnitude } from "../../exact/float.js";
import { ZERO } from "../../exact/ratio.js";
import { actionValue } from "../../numeric/kernels/action-value.js";
import { greedyPolicy } from "../../question/numbers.js";
import { truthOf } from "../../question/question.js";
import { factorText, roughText, type Case, type Cause, type Fit } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { bestMultiple, LOOSEST_RULE, MOST_UNEXPLAINED, type Evidence } from "../evidence.js";
import { subjectOf } from "../other-model.js";

/** How a sweep reads the numbers. In place, each state reads the new numbers of those before it. */
const SWEEPS = [
  { inPlace: false, backwards: false, words: "" },
  { inPlace: true, backwards: false, words: " in place" },
  { inPlace: true, backwards: true, words: " in place from the last state to the first" },
] as const;

type Sweep = (typeof SWEEPS)[number];

/** The share of a change that may be left unexplained by the one before it, by the two before it, and so on. */
const MOST_MISFIT = [MOST_UNEXPLAINED, 1e-3, 1e-4, 1e-5];
/** The claim must follow the pattern this many times more closely than residuals of other kinds do. */
const CLOSER_THAN_OTHERS = 30;

/** The changes that further sweeps make to numbers with this residual, while the best actions stay as they are. */
function changesFrom(
  { operator, byPair }: Evidence,
  greedy: Int32Array,
  { inPlace, backwards }: Sweep,
  residual: Float64Array,
  sweeps: number,
): Float64Array[] {
  const { firstEntry, next, probability, discount } = operator;
  const count = residual.length;
  const changes: Float64Array[] = [];
  let before = new Float64Array(count);
  while (changes.length < sweeps) {
    // This is the total of all changes so far.
    const after = before.slice();
    const read = inPlace ? after : before;
    for (let step = 0; step < count; step++) {
      const index = backwards ? count - 1 - step : step;
      const pair = byPair ? index : greedy[index];
      let expected = 0;
      for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
        expected += probability[k] * read[byPair ? greedy[next[k]] : next[k]];
      after[index] = residual[index] + discount * expected;
    }
    changes.push(lessMultiple(after, 1, before));
    before = after;
  }
  return changes;
}

/** a − factor · b. */
function lessMultiple(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const difference = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) difference[i] = a[i] - factor * b[i];
  return difference;
}

/** For each change after the first, the share of it that is no combination of those before it (Gram-Schmidt). */
function misfitsOf(changes: readonly Float64Array[]): number[] {
  const basis: Float64Array[] = [];
  for (const change of changes) {
    const rest = basis.reduce(
      (left, each) => lessMultiple(left, bestMultiple(left, each) || 0, each),
      change,
    );
    basis.push(rest);
  }
  return basis.map((rest, k) => largestMagnitude(rest) / largestMagnitude(changes[k])).slice(1);
}

function explanation(
  failure: Case,
  { words }: Sweep,
  changes: readonly Float64Array[],
  terms: number,
): Explanation {
  const pattern =
    terms === 1
      ? `a second repeats each change times ${factorText(bestMultiple(changes[1], changes[0]))}`
      : `the changes of further sweeps die away as a sum of just ${terms} geometric series`;
  return {
    observed:
      `${subjectOf(failure)} on their way to the ${truthOf(failure.question)} ones: one more sweep${words} changes them by up to ` +
      `${roughText(largestMagnitude(changes[0]))}, and ${pattern}.`,
    guess:
      "An iteration was stopped too soon, in value iteration or in the evaluation of a policy.",
    advice: "Let it run longer, or evaluate the final policy with a linear solve.",
  };
}

/** Further sweeps, plain or in place, would carry on a pattern that only earlier sweeps leave. */
export const stillConverging: Cause = (failure) => {
  const { evidence } = failure;
  if (!evidence || evidence.looksChosen()) return undefined;
  const { residual, claimed, error, radius, operator, size, table, byPair } = evidence;
  const floats = byPair
    ? claimed
    : operator.cost.map((_, pair) => actionValue(operator, pair, claimed));
  const greedy = greedyPolicy(table, { floats, exact: () => ZERO }).pairs;
  const found = SWEEPS.flatMap((sweep): Fit[] => {
    const changes = changesFrom(evidence, greedy, sweep, residual, MOST_MISFIT.length + 1);
    const [first, second] = changes.map(largestMagnitude);
    // At a discount of 1, sweeps can settle on another solution of Bellman's equation.
    const arrives = operator.discount < 1 || first / (1 - second / first) >= (error - radius) / 2;
    // Where states seldom change, any residual has the pattern. Where the values lie close together,
    // so has one in proportion to them, which is what lost probability leaves.
    const others = once(() =>
      [residual.map((x, i) => x * (1.5 + Math.sin(i * i))), claimed].map((other) =>
        misfitsOf(changesFrom(evidence, greedy, sweep, other, MOST_MISFIT.length + 2)),
      ),
    );
    return misfitsOf(changes).flatMap((misfit, k): Fit | [] => {
      const mayFit =
        k === 0 ? bestMultiple(changes[1], changes[0]) > 0 : first <= LOOSEST_RULE * size;
      if (!arrives || !mayFit || !(misfit <= MOST_MISFIT[k])) return [];
      // Short cycles give any residual a few terms, so the others are then allowed more terms than the claim.
      const floor = CLOSER_THAN_OTHERS * Math.max(misfit, 1e-10);
      if (!others().every((misfits) => misfits[k === 0 ? 0 : misfits.length - 1] > floor))
        return k === 0 ? { code: "stopped-early", unexplained: MOST_UNEXPLAINED, freedom: 1 } : [];
      return {
        code: "stopped-early",
        // Several factors fit many things closely, so any cause that fits the numbers themselves comes first.
        unexplained: k === 0 ? misfit : MOST_UNEXPLAINED,
        freedom: k === 0 ? 1 : k + 1,
        goesWith: ["constant-offset"],
        explain: () => explanation(failure, sweep, changes, k + 1),
      };
    });
  });
  return found.sort((a, b) => a.unexplained - b.unexplained);
};

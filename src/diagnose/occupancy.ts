/** Why a claimed occupancy fails. As elsewhere, what is observed is computed, and only its origin is guessed. */
import { stepInFloats } from "../certificate/float-step.js";
import { imbalanceOf } from "../certificate/occupancy-bounds.js";
import { endsOf } from "../certificate/occupancy.js";
import { counted, quote, someOf } from "../common/text.js";
import { occupancyOf } from "../criteria/index.js";
import { sourceInFloats, type PolicyChain } from "../criteria/occupancy/index.js";
import { fromFloat, largestMagnitude, totalOf } from "../exact/float.js";
import type { Ratio } from "../exact/ratio.js";
import { withoutCosts } from "../model/variants.js";
import { passSize } from "../numeric/effort.js";
import { roughText } from "./case.js";
import { diagnosisOf, type Diagnosis } from "./diagnosis.js";
import { distinctCount, largestGap } from "./evidence.js";

/** A failing occupancy, summed by state. */
export interface OccupancyCase {
  readonly chain: PolicyChain;
  readonly claimed: Float64Array;
  readonly truth: Float64Array;
  /** Whether the claim passes once every entry is multiplied by a factor. */
  passesTimes(factor: Ratio): boolean;
}

interface Evidence extends OccupancyCase {
  readonly isShare: boolean;
  /** The largest error, and a distance that is nothing beside it. */
  readonly error: number;
  readonly trifle: number;
  /** The most steps that a cause may replay. */
  readonly budget: number;
  /** One step of the power iteration: μ + γ Pᵀx, with no μ under the average. */
  step(x: Float64Array): Float64Array;
}

type Cause = (evidence: Evidence) => Diagnosis | undefined;

/** A fit may leave this share of the error unexplained. */
const UNEXPLAINED = 1e-6;
/** A replay may touch this many transitions, or make this many steps if that is more. */
const REPLAY_WORK = 2e7;
const LEAST_STEPS = 20;

function isNear(x: number, y: number): boolean {
  return Math.abs(x - y) <= 1e-6 * Math.abs(y);
}

/** The usual ways to scale a vector, each with what it makes equal to 1. */
function normalisationOf(x: Float64Array): string | undefined {
  const measures = [
    [totalOf(x), "sum to 1"],
    [totalOf(x) / 100, "sum to 100"],
    [
      Math.sqrt(totalOf(x.map((each) => each * each))),
      "have a Euclidean length of 1, as an eigenvector does",
    ],
    [largestMagnitude(x), "have a largest size of 1"],
  ] as const;
  return measures.find(([measure]) => isNear(measure, 1))?.[1];
}

const scaled: Cause = ({ claimed, truth, error, isShare, passesTimes }) => {
  const factor = totalOf(claimed) / totalOf(truth);
  if (!Number.isFinite(1 / factor + factor) || truth.filter((x) => x !== 0).length < 2)
    return undefined;
  const fitted = truth.map((x) => factor * x);
  if (largestGap(claimed, fitted) > 1e-3 * error || !passesTimes(fromFloat(1 / factor)))
    return undefined;
  const usual = normalisationOf(claimed);
  return diagnosisOf("scaled", {
    observed: `The numbers pass once they are divided by ${roughText(factor, 9)}.${usual ? ` They ${usual}.` : ""}`,
    guess: "The solver has another normalisation.",
    advice: isShare
      ? "Divide them by their sum."
      : `Scale them to sum to ${roughText(totalOf(truth), 9)}: the start has a weight of 1 in each state, or of 1 in all if one is named.`,
  });
};

const oneClass: Cause = ({ chain, claimed, isShare, trifle, step }) => {
  if (!isShare || !isNear(totalOf(claimed), 1) || largestGap(step(claimed), claimed) > trifle)
    return undefined;
  const { classes } = endsOf(chain.table);
  const held = classes.filter((members) => members.some((i) => Math.abs(claimed[i]) > trifle));
  if (classes.length < 2 || held.length !== 1) return undefined;
  const names = someOf(held[0], (i) => quote(chain.model.states[i]), 4);
  return diagnosisOf("one-class", {
    observed: `The numbers are the stationary distribution of the recurrent class {${names}} alone, and the chain has ${classes.length} such classes.`,
    guess: "The solver took one eigenvector of the eigenvalue 1, where there are several.",
    advice:
      "Weigh each class's distribution by the probability of reaching that class from the start.",
  });
};

const nearlySplit: Cause = ({ chain, claimed, isShare, error, trifle, step }) => {
  const residual = largestGap(step(claimed), claimed);
  if (!isShare || !isNear(totalOf(claimed), 1) || residual > trifle) return undefined;
  if (endsOf(chain.table).classes.length !== 1) return undefined;
  return diagnosisOf("nearly-split", {
    observed: `One step changes the numbers by only ${roughText(residual, 2)}, yet they are wrong by ${roughText(error, 3)}. The chain nearly splits into parts that it seldom moves between.`,
    advice:
      "A small residual proves nothing here. Use a method that never subtracts, such as that of Grassmann, Taksar and Heyman, or take the exact answer from solve.",
  });
};

const rightEigenvector: Cause = ({ chain, claimed, isShare, trifle }) => {
  const { q } = stepInFloats(withoutCosts(chain.table), claimed);
  const source = sourceInFloats(chain);
  const stepped = isShare ? q : q.map((x, i) => x + source[i]);
  if (largestMagnitude(claimed) === 0 || largestGap(stepped, claimed) > trifle) return undefined;
  return diagnosisOf("right-eigenvector", {
    observed: isShare
      ? "The numbers satisfy Px = x, where a stationary distribution satisfies xP = x."
      : "The numbers satisfy x = μ + γPx, where the visits satisfy x = μ + γxP.",
    guess: "The solver did not transpose the matrix.",
    advice: "Solve with the transpose of P.",
  });
};

const oscillates: Cause = ({ claimed, isShare, error, trifle, budget, step }) => {
  let x = step(claimed);
  if (!isShare || !isNear(totalOf(claimed), 1) || largestGap(x, claimed) < 1e-3 * error)
    return undefined;
  for (let period = 2; period <= Math.min(budget, claimed.length); period++) {
    x = step(x);
    if (largestGap(x, claimed) > trifle) continue;
    return diagnosisOf("oscillates", {
      observed: `One step of the chain changes the numbers, and ${period} steps bring them back, so the chain is periodic.`,
      guess: "They come from a power iteration, which never settles on such a chain.",
      advice: `Average ${period} iterates in a row, or iterate with (I + P)/2.`,
    });
  }
  return undefined;
};

function stoppedAfter(observed: string): Diagnosis {
  return diagnosisOf("stopped-early", {
    observed,
    guess: "A cap on the steps, or a loose stopping rule, ended it.",
    advice: "Let it run longer, or solve the linear equations.",
  });
}

const replayed: Cause = ({ chain, claimed, truth, isShare, error, trifle, budget, step }) => {
  const { states } = chain.model;
  const starts: [string, Float64Array][] = isShare
    ? [
        ["from equal shares", claimed.map(() => 1 / claimed.length)],
        [`from state ${quote(states[0])}`, claimed.map((_, i) => Number(i === 0))],
      ]
    : [["from zero", claimed.map(() => 0)]];
  if (isShare && chain.start) starts.push(["from the start", sourceInFloats(chain)]);
  for (const [name, first] of starts) {
    let x = first;
    for (let steps = 1; steps <= budget && largestGap(x, truth) > error / 10; steps++) {
      x = step(x);
      if (largestGap(x, claimed) <= trifle)
        return stoppedAfter(
          `The numbers are those of ${counted(steps, "step")} of the power iteration ${name}.`,
        );
    }
  }
  return undefined;
};

/** With few states any vector of the right sum shrinks towards the truth by one factor, so that shows nothing. */
const converging: Cause = ({ claimed, truth, error, step }) => {
  const errors = claimed.map((x, i) => x - truth[i]);
  const after = step(claimed).map((x, i) => x - truth[i]);
  const worst = errors.findIndex((x) => Math.abs(x) === error);
  const factor = after[worst] / errors[worst];
  const change = (1 - Math.abs(factor)) * error;
  const isShrunk =
    largestGap(
      after,
      errors.map((x) => factor * x),
    ) <=
    0.01 * Math.min(change, Math.abs(factor) * error);
  if (distinctCount(errors, 4) < 4 || !(change > 0) || !isShrunk) return undefined;
  return stoppedAfter(
    `The numbers are on their way to the right ones: one more step multiplies every error by ${roughText(factor, 3)}.`,
  );
};

/** Each rules out chance by itself, and an earlier one accounts for a later. */
const CAUSES = [scaled, oneClass, nearlySplit, rightEigenvector, oscillates, replayed, converging];

/** The likely cause, if there is one. */
export function diagnoseOccupancy(failure: OccupancyCase): Diagnosis[] {
  const { chain, claimed, truth } = failure;
  const { isShare } = occupancyOf(chain);
  const source = isShare ? undefined : sourceInFloats(chain);
  const error = largestGap(claimed, truth);
  const step = (x: Float64Array): Float64Array =>
    imbalanceOf(chain.table, x, source).residual.map((change, i) => x[i] + change);
  const budget = Math.max(LEAST_STEPS, Math.min(REPLAY_WORK / passSize(chain.table), 10_000));
  const evidence = { ...failure, isShare, error, trifle: UNEXPLAINED * error, budget, step };
  if (!(error > 0 && error < Infinity)) return [];
  for (const cause of CAUSES) {
    const found = cause(evidence);
    if (found) return [found];
  }
  return [];
}

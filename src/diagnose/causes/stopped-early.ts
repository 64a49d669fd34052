import { counted } from "../../common/text.js";
import { fromFloat, largestMagnitude, toFloat } from "../../exact/float.js";
import type { ReachabilitySetting } from "../../question/problem.js";
import { numbersAlone, roughText, type Case, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import {
  allowanceOf,
  bestMultiple,
  largestGap,
  LOOSEST_RULE,
  MOST_UNEXPLAINED,
  type Evidence,
} from "../evidence.js";
import { subjectOf } from "../other-model.js";
import { Replay } from "../sweeps.js";

/**
 * Some sweep has about the error of any claim. To count as that sweep, the claim must be this many times
 * nearer to it than the sweep before is.
 */
const NEARER_THAN_LAST = 300;

/** A model checker's answer is replayed only if its model has no more transitions than this. */
const MOST_REPLAYED = 10_000;
/** If values are wrong at random, so many would all rise together about once in a thousand times. */
const LEAST_RISING = 10;

/** With payoffs of one sign, every sweep from zero moves every value the same way, and so must the next. */
function contradictsSweeps({ operator, residual, largestResidual }: Evidence): boolean {
  const noise = MOST_UNEXPLAINED * largestResidual;
  return [1, -1].some(
    (sign) => operator.cost.every((c) => sign * c >= 0) && residual.some((r) => sign * r < -noise),
  );
}

/** Runs the replay up to the sweep whose values are the claim's, and returns whether there is one. */
function replayTo(claimed: Float64Array, error: number, replay: Replay): boolean {
  const matches = (): boolean => {
    const allowed = Math.min(replay.change / NEARER_THAN_LAST, MOST_UNEXPLAINED * error);
    return claimed.every((x, i) => Math.abs(x - replay.values[i]) <= allowed);
  };
  while (replay.error > error / 2 && replay.sweep() && replay.change > 0) {
    if (matches()) return true;
    if (replay.rate === undefined) continue;
    replay.skip(Math.max(Math.round(replay.sweepsTo(error)), 0));
    return matches();
  }
  return false;
}

/**
 * Late in a run the error has one shape, whatever the start, and about one run in 150 comes as near to
 * some sweep from zero as is asked above. Its error is then that sweep's times a factor, and not plus noise.
 */
function startedElsewhere(
  claimed: Float64Array,
  optimum: Float64Array,
  radius: number,
  { values, change }: Replay,
): boolean {
  const gap = largestGap(claimed, values);
  if (gap <= 1e-5 * change + radius) return false;
  const own = claimed.map((x, i) => x - optimum[i]);
  const replayed = values.map((x, i) => x - optimum[i]);
  const factor = bestMultiple(own, replayed);
  return (
    largestGap(
      own,
      replayed.map((x) => factor * x),
    ) <
    gap / 1000
  );
}

/** How many sweeps bring the values within the tolerance, if the values of that sweep are proved to pass. */
function sweepsNeeded(
  { question, findings, passes }: Case,
  replay: Replay,
  optimum: Float64Array,
): number | undefined {
  const allowed = allowanceOf(question.tolerance);
  if (toFloat(findings.radius) > allowed(largestMagnitude(optimum))) return undefined;
  // A little inside the tolerance, so that a solver's own rounding does not matter.
  const share = (x: number, i: number): number => (replay.values[i] - x) / (0.98 * allowed(x)) || 0;
  const excess = (): number => largestMagnitude(optimum.map(share));
  while (excess() > 1 && replay.rate === undefined)
    if (!replay.sweep() || replay.change === 0) return undefined;
  if (!Number.isFinite(excess())) return undefined;
  if (excess() > 1) replay.skip(Math.ceil(replay.sweepsTo(replay.error / excess())));
  const values = {
    floats: replay.values,
    exact: (i: number) => fromFloat(replay.values[i]),
    infinite: question.values?.infinite,
  };
  return passes({ ...numbersAlone(question), values, q: undefined }) && replay.count;
}

/** The claim is some sweep of value iteration from zero. */
export const stoppedEarly: Cause = (failure) => {
  const { evidence, question } = failure;
  if (!evidence || contradictsSweeps(evidence)) return undefined;
  if ("property" in question && evidence.table.next.length > MOST_REPLAYED) {
    failure.ranOut();
    return undefined;
  }
  const claimed = evidence.byState(evidence.claimed);
  const optimum = evidence.byState(evidence.optimum);
  const error = largestGap(claimed, optimum);
  // The replay has only values, so it cannot explain an error that lies in the actions that are not best.
  if (error < evidence.error / 2) return undefined;

  for (const inPlace of [false, true]) {
    const replay = new Replay(evidence.table, optimum, evidence.radius, inPlace);
    const isReached = replayTo(claimed, error, replay);
    if (!isReached && replay.isSpent) failure.ranOut();
    if (!isReached || startedElsewhere(claimed, optimum, evidence.radius, replay)) continue;
    // The replay's first sweep only gives the target its probability of 1, which a model checker starts with.
    const head = Number(question.criterion === "reachability" && !inPlace);
    const sweeps = `${counted(replay.count - head, "sweep")} of value iteration${inPlace ? " in place" : ""}`;
    const explain = (): Explanation => {
      const needed = sweepsNeeded(failure, replay, optimum);
      return {
        observed: `${subjectOf(failure)} those of ${sweeps} from zero.`,
        guess: "A cap on the sweeps, or a loose stopping rule, ended it.",
        advice: needed
          ? `This tolerance needs ${counted(needed - head, "sweep")}.`
          : "Let it run longer.",
      };
    };
    // One sweep from zero is also the optimum at a discount of 0.
    return {
      code: "stopped-early",
      unexplained: largestGap(claimed, replay.values) / error,
      freedom: 1,
      supersedes: ["other-discount", "scaled"],
      explain,
    };
  }
  return undefined;
};

/**
 * A model checker fixes some values by a graph search and sweeps in an order of its own, so its run often
 * cannot be replayed. It still leaves values that are all too low, and that are still creeping up.
 */
export const stillRising: Cause<ReachabilitySetting> = ({ evidence, question }) => {
  if (!evidence) return undefined;
  const { claimed, optimum, residual, radius, error, largestResidual } = evidence;
  const sign = question.property.maximises ? -1 : 1;
  let rising = 0;
  for (let i = 0; i < claimed.length; i++) {
    const rise = sign * residual[i];
    const rounding = 2 ** -44 * Math.abs(claimed[i]);
    if (rise < -rounding || sign * (claimed[i] - optimum[i]) > radius + rounding) return undefined;
    if (rise > rounding) rising++;
  }
  if (rising < LEAST_RISING || largestResidual > LOOSEST_RULE * evidence.size) return undefined;
  const explain = (): Explanation => ({
    observed: `No value is too high, and ${rising.toLocaleString("en-US")} would still rise in another sweep, by at most ${roughText(largestResidual)}. The error is ${roughText(error)}.`,
    guess:
      "Value iteration stopped because its changes were small, which does not bound the error.",
    advice: "Tighten its stopping rule, or use interval iteration, which does bound it.",
  });
  // This fits no numbers, so any cause that does fit them comes first.
  return { code: "stopped-early", unexplained: MOST_UNEXPLAINED, explain };
};

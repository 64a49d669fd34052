/**
 * Judging a claim about the average by bounds in doubles. For any vector h, let δ = Th − h. Then
 * h + N · min δ ≤ Tᴺh ≤ h + N · max δ, so the optimal gain of every state lies between min δ and
 * max δ. If a row can stop, 0 counts among the δ. A policy's gain is bounded by its own table.
 */
import { fromFloat, largestMagnitude } from "../exact/float.js";
import { endComponents } from "../model/graph.js";
import type { Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import type { Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import type { Finding, Findings } from "./findings.js";
import { gapsOf, stepInFloats } from "./float-enclosure.js";
import { compareBalls, intervalIn, pointBall, type Ball } from "./float-judge.js";
import { ownCopy, requireUnchanged } from "./gate.js";
import { above } from "./rounding.js";

/** A ball around each entry of δ. Its radius is NaN or infinite if anything overflowed. */
function gapBall(table: Table, h: Float64Array): Ball {
  const { lows, highs } = gapsOf(table, stepInFloats(table, h), h);
  const centre = lows.map((low, i) => (low + highs[i]) / 2);
  const widest = largestMagnitude(highs.map((high, i) => high - lows[i]));
  return { centre, offset: 0, radius: above(widest / 2, widest + largestMagnitude(centre)) };
}

/** A ball that holds the optimal gain of every state, from any h. The table's discount is 1. */
export function encloseGain(table: Table, h: Float64Array): Ball | undefined {
  requireUnchanged(table);
  const { centre, radius } = gapBall(table, ownCopy(table, h));
  const first = table.mayStop ? 0 : centre[0];
  const low = centre.reduce((a, b) => Math.min(a, b), first);
  const high = centre.reduce((a, b) => Math.max(a, b), first);
  const size = Math.abs(low) + Math.abs(high) + radius;
  if (!(size < 1e300)) return undefined;
  return {
    centre: centre.fill((low + high) / 2),
    offset: 0,
    radius: above((high - low) / 2 + radius, size),
  };
}

/**
 * Whether every state has the same optimal gain, whatever the costs. That is so if there is only one
 * place to end up: one end component, or stopping. Bounds cannot show it, however narrow they are.
 */
function hasOneGain(table: Table): boolean {
  return endComponents(table, () => true).classes.length + Number(table.stops.includes(1)) === 1;
}

/** The residual of g + v = Tv. Where there is one gain every pair keeps it, so this is δ − g at h = v. */
function compareRelativeValues(
  { table, tolerance }: Question,
  values: Claimed,
  gain: Ball,
): Finding | undefined {
  const gaps = gapBall(table, values.floats);
  const finding = compareBalls(gaps, gain, tolerance);
  const wanted = values.floats.map((v, i) => v + gaps.centre[i] - gain.centre[i]);
  return (
    finding && {
      ...finding,
      optimal: (i) => fromFloat(wanted[i]),
      optimalFloats: () => wanted,
    }
  );
}

/**
 * A function that judges the claim by guesses of the relative values, of the optimum and of the
 * claimed policy, and gives nothing if they overflow. There is none if the claim has relative values
 * and the gain may differ by state, since they are then judged over the pairs that keep it exactly.
 */
export function averageJudge(
  question: Question,
): ((h: Float64Array, ofPolicy: Float64Array) => Findings | undefined) | undefined {
  const { table, values, gain, policy, tolerance, policyTolerance } = question;
  if (values && !hasOneGain(table)) return undefined;
  const ownTable = policy && underPolicy(table, policy);
  return (h, ofPolicy) => {
    const best = encloseGain(table, h);
    if (!best) return undefined;
    const own = ownTable && encloseGain(ownTable, ofPolicy);
    const found = {
      gain: gain && compareBalls(pointBall(gain), best, tolerance),
      values: values && compareRelativeValues(question, values, best),
      loss: own && compareBalls(own, best, policyTolerance),
    };
    if ((gain && !found.gain) || (values && !found.values) || (policy && !found.loss))
      return undefined;
    const loses = found.loss && found.loss.lower.num > 0n;
    return {
      ...found,
      optimal: loses ? false : null,
      // An action is at fault only if an optimal policy would repeat its state, which bounds cannot show.
      suboptimalStates: [],
      optimum: (state) => intervalIn(best, state),
      radius: fromFloat(best.radius),
    };
  };
}

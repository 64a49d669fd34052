/**
 * Judging a claim about the average by bounds in doubles. For any vector h, let δ = Th − h. Then
 * h + N · min δ ≤ Tᴺh ≤ h + N · max δ, so the optimal gain of every state lies between min δ and
 * max δ. If a row can stop, 0 counts among the δ. A policy's gain is bounded by its own table.
 */
import { largestMagnitude } from "../exact/float.js";
import { endComponents } from "../model/graph.js";
import type { Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import type { Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { floatBounds, type Ball, type Bounds } from "./bounds.js";
import type { Findings } from "./findings.js";
import { gapsOf, stepInFloats } from "./float-step.js";
import { ownCopy, requireUnchanged } from "./gate.js";
import { judgeClaim } from "./judge.js";
import { above } from "./rounding.js";

/** A ball around each entry of δ. Its radius is NaN or infinite if anything overflowed. */
function gapBall(table: Table, h: Float64Array): Ball {
  const { lows, highs } = gapsOf(table, stepInFloats(table, h), h);
  const centre = lows.map((low, i) => (low + highs[i]) / 2);
  const widest = largestMagnitude(highs.map((high, i) => high - lows[i]));
  return { centre, offset: 0, radius: above(widest / 2, widest + largestMagnitude(centre)) };
}

/** Bounds on the optimal gain of every state, from any h. The table's discount is 1. */
export function encloseGain(table: Table, h: Float64Array): Bounds | undefined {
  requireUnchanged(table);
  const { centre, radius } = gapBall(table, ownCopy(table, h));
  const first = table.mayStop ? 0 : centre[0];
  const low = centre.reduce((a, b) => Math.min(a, b), first);
  const high = centre.reduce((a, b) => Math.max(a, b), first);
  const size = Math.abs(low) + Math.abs(high) + radius;
  if (!(size < 1e300)) return undefined;
  return floatBounds({
    centre: centre.fill((low + high) / 2),
    offset: 0,
    radius: above((high - low) / 2 + radius, size),
  });
}

/**
 * Whether every state has the same optimal gain, whatever the costs. That is so if there is only one
 * place to end up: one end component, or stopping. Bounds cannot show it, however narrow they are.
 */
function hasOneGain(table: Table): boolean {
  return endComponents(table, () => true).classes.length + Number(table.stops.includes(1)) === 1;
}

/**
 * A function that judges the claim by guesses of the relative values, of the optimum and of the
 * claimed policy, and gives nothing if they overflow. There is none if the claim has relative values
 * and the gain may differ by state, since they are then judged over the pairs that keep it exactly.
 */
export function averageJudge(
  question: Question,
): ((h: Float64Array, ofPolicy: Float64Array) => Findings | undefined) | undefined {
  const { table, values, policy } = question;
  if (values && !hasOneGain(table)) return undefined;
  const own = policy && underPolicy(table, policy);
  // Where there is one gain every pair keeps it, so relative values imply δ at h = v.
  const impliedGain = ({ floats }: Claimed): Bounds => floatBounds(gapBall(table, floats));
  // No action is blamed. It is at fault only if optimal policies repeat its state, which bounds cannot show.
  return (h, ownH) => {
    const optimum = encloseGain(table, h);
    const ofPolicy = optimum && own && encloseGain(own, ownH);
    return optimum && judgeClaim(question, { optimum, impliedGain, ofPolicy });
  };
}

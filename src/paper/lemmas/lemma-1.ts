/**
 * Lemma 1: the objective of the DRP falls strictly at every pivot. H fixes the direction, so no H
 * comes twice, and the run ends.
 */
import { sum } from "../../exact/integer.js";
import { compare } from "../../exact/ratio.js";
import type { ExactStep } from "../step.js";
import { assertFor } from "./assertion.js";

export function checkLemma1(step: ExactStep): void {
  const [now, next] = [step.direction, step.nextDirection].map(({ nums, den }) => ({
    num: sum(nums),
    den,
  }));
  assertFor("1", step)(compare(next, now) < 0, "the sum of the direction does not fall");
}

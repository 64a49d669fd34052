/** Step 1: a feasible point to start from. */
import { InputError, oneOf } from "../common/errors.js";
import { briefText } from "../exact/print.js";
import { lowestTerms, ZERO, type Ratio } from "../exact/ratio.js";
import type { Vector } from "../exact/vector.js";
import type { Program } from "./program.js";

/** "zero" is the paper's start. "auto" is the same if every cost is positive, and else lower. */
export type Start = "auto" | "zero";

export function constantVector(size: number, value: Ratio): Vector {
  const { num, den } = lowestTerms(value);
  return { nums: new Array<bigint>(size).fill(num), den };
}

export function startingPoint(program: Program, start: Start = "auto"): Vector {
  if (oneOf("start", start, ["auto", "zero"]) === "auto") {
    return constantVector(program.stateCount, program.interiorLevel());
  }
  const least = program.leastCost();
  if (least.num >= 0n) return constantVector(program.stateCount, ZERO);
  throw new InputError(
    `v = 0 is not feasible, because the least cost is ${briefText(least)} (a reward counts as a ` +
      "negative cost). Use --start auto.",
  );
}

/** A claim as it is read for the whole model, once its parts are seen to suit the question. */
import type { Claim } from "../claim/claim.js";
import { matchClaim, type ClaimOptions, type MatchedClaim } from "../claim/match-claim.js";
import { asFields } from "../common/data.js";
import { givenTwice, InputError } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import { occupancyOf, requirePayoffs } from "../criteria/index.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import { impliedPolicy } from "./implied-policy.js";

type Options = ClaimOptions & Pick<Claim, "occupancy">;

function withOccupancy(claim: unknown, { occupancy }: Options): unknown {
  if (occupancy === undefined) return claim;
  const fields = new Map(asFields(claim, "the other parts of the claim, or none"));
  if (fields.has("occupancy")) throw givenTwice("the occupancy");
  return fields.set("occupancy", occupancy);
}

/** The claim, and the policy that its occupancy is for if it gives or implies one. */
export function readWhole(
  problem: Problem,
  given: unknown,
  options: Options,
): { read: MatchedClaim; spender?: ExactPolicy } {
  const { model } = problem;
  if (options.startValue !== undefined && !problem.start) {
    throw new InputError(
      say`${option("startValue")} is the value at a start. Name that with ${option("from")}, or pass ${option("fromStart", true)}.`,
    );
  }
  const claim = withOccupancy(given, options);
  const read = matchClaim(model, problem, claim, options, true);
  const [stage] = read.stages;
  const hasOccupancy = read.occupancy !== undefined || read.diverged?.part === "occupancy";
  if (!hasOccupancy || (stage.values ?? stage.q ?? read.gain ?? read.startValue))
    requirePayoffs(problem);
  if (hasOccupancy) occupancyOf(problem);
  if (hasOccupancy && read.illegal) throw read.illegal.refusal;
  if (!read.occupancy || stage.policy) return { read, spender: stage.policy };

  const judged = options.judge === undefined;
  if (read.skipped.includes("policy")) {
    const [own] = matchClaim(model, problem, claim, { ...options, judge: "policy" }).stages;
    return { read, spender: own.policy };
  }
  if (!read.occupancy.byPair) return { read };
  const { policy, notes } = impliedPolicy(problem, read.occupancy.numbers);
  const stages = judged && !model.lacksPayoffs ? [{ ...stage, policy }] : read.stages;
  return { read: { ...read, stages, notes: [...read.notes, ...notes] }, spender: policy };
}

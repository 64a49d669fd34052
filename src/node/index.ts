/** `exact-mdp/node`: reading models and claims from files. */
import type { Claim } from "../claim/claim.js";
import { parseClaim, type ClaimFileOptions } from "../formats/parse-claim.js";
import { parseModel, type ParseOptions } from "../formats/parse-model.js";
import type { Mdp } from "../model/mdp.js";
import { nameOf, readBytes } from "./input.js";

/** Reads a model in any supported format. The path "-" is standard input. */
export function readModel(path: string | URL, options: ParseOptions = {}): Mdp {
  return parseModel(readBytes(path), { name: nameOf(path), ...options });
}

/** Reads a solver's values, policy or action values. The path "-" is standard input. */
export function readClaim(path: string | URL, options: ClaimFileOptions = {}): Claim {
  return parseClaim(readBytes(path), { name: nameOf(path), ...options });
}

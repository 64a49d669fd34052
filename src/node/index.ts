/** `exact-mdp/node`: reading models and claims from files. */
import { nameOf, readBytes } from "./input.js";
import type { SourceOptions } from "../formats/contents.js";
import { parseClaim } from "../formats/parse-claim.js";
import { parseModel, type ParseOptions } from "../formats/parse-model.js";
import type { Claim } from "../claim/claim.js";
import type { Mdp } from "../model/mdp.js";

/** Reads a model in any supported format. The path "-" is standard input. */
export function readModel(path: string | URL, options: ParseOptions = {}): Mdp {
  return parseModel(readBytes(path), { name: nameOf(path), ...options });
}

/** Reads a solver's values, policy or action values. The path "-" is standard input. */
export function readClaim(path: string | URL, options: SourceOptions = {}): Claim {
  return parseClaim(readBytes(path), { name: nameOf(path), ...options });
}

/** `exact-mdp/node`: reading models and claims from files. */
import type { Claim } from "../claim/claim.js";
import { parseClaim, type ClaimFileOptions } from "../formats/parse-claim.js";
import { parseModel, type ParseOptions } from "../formats/parse-model.js";
import type { Mdp } from "../model/mdp.js";
import { companionsOf, payoffsAt } from "./companions.js";
import { nameOf, readUnpacked } from "./input.js";

/**
 * Reads a model in any supported format. The path "-" is standard input. A .tra file is read with the
 * .lab, .srew and .trew files beside it. If the option `payoffs` is text, it is a path here.
 */
export function readModel(path: string | URL, options: ParseOptions = {}): Mdp {
  const name = nameOf(path);
  const bytes = readUnpacked(path);
  const found = options.companions ?? companionsOf(name);
  const companions = found && Object.keys(found).length > 0 ? found : undefined;
  return parseModel(bytes, { name, ...options, ...payoffsAt(options.payoffs), companions });
}

/** Reads a solver's values, policy or action values. The path "-" is standard input. */
export function readClaim(path: string | URL, options: ClaimFileOptions = {}): Claim {
  return parseClaim(readUnpacked(path), { name: nameOf(path), ...options });
}

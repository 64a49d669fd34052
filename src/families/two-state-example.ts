import { requireOptions } from "../common/work.js";
import { ratio } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { builderFor, surely } from "./parameters.js";

/** The model of the paper's Examples 1 and 2: swap at a cost of 1 or 2, or stay at 3 or 4. */
export function twoStateExample(options: { readonly discount?: Numeric } = {}): Mdp {
  requireOptions(options, ["discount"]);
  const { discount = "9/10" } = options;
  const builder = builderFor(2, 2);
  for (const state of [0, 1]) {
    builder.add(state, 0, ratio(BigInt(1 + state)), surely(1 - state));
    builder.add(state, 1, ratio(BigInt(3 + state)), surely(state));
  }
  return builder.finish({ discount, objective: "minimize" });
}

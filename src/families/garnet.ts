import { requireOptions } from "../common/work.js";
import { ratio } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { builderFor, seededDraws, wholeParameter } from "./parameters.js";

/** The options of `garnet`. */
export interface GarnetOptions {
  readonly states: number;
  /** The default is 4. */
  readonly actions?: number;
  /** The distinct successors of each pair. The default is 5, or every state if there are fewer. */
  readonly successors?: number;
  /** The default is 0.95. */
  readonly discount?: Numeric;
  /** The default is 1. */
  readonly seed?: number;
}

/** Random successors, probabilities in thousandths, and whole costs from 1 to 1,000. */
export function garnet(options: GarnetOptions): Mdp {
  requireOptions(options, ["states", "actions", "successors", "discount", "seed"]);
  const { states, actions = 4, discount = "0.95", seed = 1 } = options;
  const builder = builderFor(
    wholeParameter("states", states, 1),
    wholeParameter("actions", actions, 1),
  );
  const count = wholeParameter(
    "successors",
    options.successors ?? Math.min(5, states),
    1,
    Math.min(states, 1000),
  );
  const draw = seededDraws(seed);
  const distinct = (size: number, least: number, most: number): number[] => {
    const chosen = new Set<number>();
    while (chosen.size < size) chosen.add(draw(least, most));
    return [...chosen].sort((a, b) => a - b);
  };
  for (let pair = 0; pair < states * actions; pair++) {
    const cuts = [0, ...distinct(count - 1, 1, 999), 1000];
    const outcomes = distinct(count, 0, states - 1).map((next, k) => ({
      next,
      probability: ratio(BigInt(cuts[k + 1] - cuts[k]), 1000n),
    }));
    builder.add(Math.floor(pair / actions), pair % actions, ratio(BigInt(draw(1, 1000))), outcomes);
  }
  return builder.finish({ discount, objective: "minimize" });
}

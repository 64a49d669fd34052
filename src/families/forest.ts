import { range } from "../common/data.js";
import { within } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import { ONE, subtract, ZERO } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { builderFor, probabilityParameter, surely, wholeParameter } from "./parameters.js";

/** The options of `forest`. */
export interface ForestOptions {
  /** The age classes. The default is 3. */
  readonly states?: number;
  /** The chance that a fire resets the forest. The default is 0.1. */
  readonly fire?: Numeric;
  /** The rewards for waiting and for cutting in the oldest class. The defaults are 4 and 2. */
  readonly waitReward?: Numeric;
  readonly cutReward?: Numeric;
  /** The default is 0.96. */
  readonly discount?: Numeric;
}

/** The forest management problem of the MDP toolboxes. Cutting at any middle age pays 1. */
export function forest(options: ForestOptions = {}): Mdp {
  requireOptions(options, ["states", "fire", "waitReward", "cutReward", "discount"]);
  const { states = 3, waitReward = 4, cutReward = 2, discount = "0.96" } = options;
  const builder = builderFor(wholeParameter("states", states, 2), ["wait", "cut"]);
  const fire = probabilityParameter("fire", options.fire ?? "0.1");
  const wait = within("waitReward", () => readRatio(waitReward));
  const cut = within("cutReward", () => readRatio(cutReward));
  const oldest = states - 1;
  for (const age of range(states)) {
    builder.add(age, 0, age === oldest ? wait : ZERO, [
      { next: 0, probability: fire },
      { next: Math.min(age + 1, oldest), probability: subtract(ONE, fire) },
    ]);
    builder.add(age, 1, age === oldest ? cut : age === 0 ? ZERO : ONE, surely(0));
  }
  return builder.finish({ discount, objective: "maximize" });
}

/** Families of models in exact numbers. A seed gives the same model on every machine. */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { range } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { quote } from "../common/text.js";
import { requireOptions } from "../common/work.js";
import { briefText } from "../exact/print.js";
import { add, divide, multiply, ONE, ratio, shift, subtract, ZERO } from "../exact/ratio.js";
import type { Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import { ModelBuilder, type Outcome } from "../model/build/builder.js";
import { Labels, type Label } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import { readDiscount } from "../model/options.js";

function whole(name: string, value: number, least: number, most: number = 2 ** 31 - 1): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${name} is ${quote(value)}. Give a whole number from ${least} to ${most}.`);
}

function probability(name: string, value: Numeric): Ratio {
  const p = within(name, () => readRatio(value));
  if (p.num >= 0n && p.num <= p.den) return p;
  throw new InputError(`${name} is ${briefText(p)}. Give a probability from 0 to 1.`);
}

/** Draws whole numbers from `least` to `most`. */
function generator(seed: number): (least: number, most: number) => number {
  const source = xoroshiro128plus(whole("seed", seed, 0));
  // Nearby seeds begin alike, until the state is mixed.
  source.jump();
  return (least, most) => uniformInt(source, least, most);
}

function builderFor(states: number, actions: number | readonly Label[]): ModelBuilder {
  const labels =
    typeof actions === "number"
      ? Labels.counted("action", actions)
      : Labels.listed("action", actions);
  requireWithinLimit("state-action pairs", states * labels.size);
  return new ModelBuilder(Labels.counted("state", states), labels, {});
}

function surely(next: number): Outcome[] {
  return [{ next, probability: ONE }];
}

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
  const builder = builderFor(whole("states", states, 1), whole("actions", actions, 1));
  const count = whole(
    "successors",
    options.successors ?? Math.min(5, states),
    1,
    Math.min(states, 1000),
  );
  const draw = generator(seed);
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

export interface SlipperyGridOptions {
  readonly width: number;
  /** The default is the width. */
  readonly height?: number;
  /** The chance of going sideways, half to each side. The default is 0.2. */
  readonly slip?: Numeric;
  /** The default is 0.95. */
  readonly discount?: Numeric;
  /** The default is 1. */
  readonly seed?: number;
}

/** Cells row by row, moves that a wall leaves in place, and random whole costs from 1 to 100. */
export function slipperyGrid(options: SlipperyGridOptions): Mdp {
  requireOptions(options, ["width", "height", "slip", "discount", "seed"]);
  const { width, height = width, discount = "0.95", seed = 1 } = options;
  const states = whole("width", width, 1) * whole("height", height, 1);
  const builder = builderFor(states, ["north", "east", "south", "west"]);
  const slip = probability("slip", options.slip ?? "0.2");
  const [ahead, aside] = [subtract(ONE, slip), shift(slip, -1)];
  const draw = generator(seed);
  for (let cell = 0; cell < states; cell++) {
    const neighbours = [
      cell >= width ? cell - width : cell,
      cell % width < width - 1 ? cell + 1 : cell,
      cell + width < states ? cell + width : cell,
      cell % width > 0 ? cell - 1 : cell,
    ];
    neighbours.forEach((next, heading) => {
      builder.add(cell, heading, ratio(BigInt(draw(1, 100))), [
        { next, probability: ahead },
        { next: neighbours[(heading + 1) % 4], probability: aside },
        { next: neighbours[(heading + 3) % 4], probability: aside },
      ]);
    });
  }
  return builder.finish({ discount, objective: "minimize" });
}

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
  const builder = builderFor(whole("states", states, 2), ["wait", "cut"]);
  const fire = probability("fire", options.fire ?? "0.1");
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

export interface StoppingTrapOptions {
  /** The threshold of the stopping rule to defeat. The default is 1e-6. */
  readonly threshold?: Numeric;
  /** The default is 0.9999. */
  readonly discount?: Numeric;
}

/**
 * Defeats value iteration from 0 that stops when a sweep changes no value by more than
 * `threshold`. State 1 earns half of that for ever, so the rule stops after two sweeps with an
 * error near threshold / (2(1 − γ)), and cashes in at state 0 for about half of what waiting earns.
 */
export function stoppingTrap(options: StoppingTrapOptions = {}): Mdp {
  requireOptions(options, ["threshold", "discount"]);
  const { threshold = "1e-6", discount = "0.9999" } = options;
  const gamma = readDiscount(discount);
  const trickle = shift(
    within("threshold", () => readRatio(threshold)),
    -1,
  );
  if (trickle.num <= 0n || gamma.num === 0n) {
    throw new InputError("there is no such trap. Give a threshold and a discount above 0.");
  }
  const waiting = divide(multiply(gamma, trickle), subtract(ONE, gamma));
  const twoSweeps = multiply(multiply(gamma, trickle), add(ONE, gamma));
  const builder = builderFor(3, ["cash", "wait"]);
  builder.add(0, 0, shift(add(waiting, twoSweeps), -1), surely(2));
  builder.add(0, 1, ZERO, surely(1));
  builder.add(1, 1, trickle, surely(1));
  builder.add(2, 1, ZERO, surely(2));
  return builder.finish({ discount, objective: "maximize" });
}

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

/** What the families share. A seed gives the same model on every machine. */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { InputError, within } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import { quote } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { ONE, type Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import { ModelBuilder } from "../model/build/builder.js";
import type { Outcome } from "../model/build/written.js";
import { Labels, type Label } from "../model/labels.js";

/** An option that must be a whole number. */
export function wholeParameter(
  name: string,
  value: number,
  least: number,
  most: number = 2 ** 31 - 1,
): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${name} is ${quote(value)}. Give a whole number from ${least} to ${most}.`);
}

/** An option that must lie between 0 and 1. */
export function probabilityParameter(name: string, value: Numeric): Ratio {
  const p = within(name, () => readRatio(value));
  if (p.num >= 0n && p.num <= p.den) return p;
  throw new InputError(`${name} is ${briefText(p)}. Give a probability from 0 to 1.`);
}

/** Draws whole numbers from `least` to `most`. */
export function seededDraws(seed: number): (least: number, most: number) => number {
  const source = xoroshiro128plus(wholeParameter("seed", seed, 0));
  // Nearby seeds begin alike, until the state is mixed.
  source.jump();
  return (least, most) => uniformInt(source, least, most);
}

/** A builder for a family's model. */
export function builderFor(states: number, actions: number | readonly Label[]): ModelBuilder {
  const labels =
    typeof actions === "number"
      ? Labels.counted("action", actions)
      : Labels.listed("action", actions);
  requireWithinLimit("state-action pairs", states * labels.size);
  return new ModelBuilder(Labels.counted("state", states), labels, {});
}

/** The outcomes of a pair that has one successor. */
export function surely(next: number): Outcome[] {
  return [{ next, probability: ONE }];
}

/** Reading the options that say how far a number may be from the truth. */
import { InputError, within } from "../common/errors.js";
import { briefText } from "../exact/print.js";
import type { Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import type { Tolerance } from "./question.js";

/** The options that make a `Tolerance`. */
export interface ToleranceOptions {
  /** A number passes within tolerance + relativeTolerance × |exact|. The default is 1e-6. */
  readonly tolerance?: Numeric;
  /** The default is 0. */
  readonly relativeTolerance?: Numeric;
}

/** One tolerance, which `name` names in an error. */
export function readTolerance(name: string, value: Numeric): Ratio {
  const tolerance = within(name, () => readRatio(value));
  if (tolerance.num >= 0n) return tolerance;
  throw new InputError(`${name} is ${briefText(tolerance)}. Give one of 0 or more.`);
}

/** The tolerance that the options give, with the defaults. */
export function toleranceOf({ tolerance, relativeTolerance }: ToleranceOptions): Tolerance {
  return {
    absolute: readTolerance("the tolerance", tolerance ?? "1e-6"),
    relative: readTolerance("the relative tolerance", relativeTolerance ?? 0),
  };
}

import { requireOptions } from "../common/work.js";
import { ONE, ratio, shift, subtract } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { builderFor, probabilityParameter, seededDraws, wholeParameter } from "./parameters.js";

/** The options of `slipperyGrid`. */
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
  const states = wholeParameter("width", width, 1) * wholeParameter("height", height, 1);
  const builder = builderFor(states, ["north", "east", "south", "west"]);
  const slip = probabilityParameter("slip", options.slip ?? "0.2");
  const ahead = subtract(ONE, slip);
  const aside = shift(slip, -1);
  const draw = seededDraws(seed);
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

/** The optimum of a discounted model in decimals. Floats find it, and the certificate bounds its error. */
import { ballAround } from "../certificate/bounds.js";
import { encloseInFloats } from "../certificate/float-enclosure.js";
import { steppedBounds } from "../certificate/float-step.js";
import { above } from "../certificate/rounding.js";
import { LimitError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import type { WorkOptions } from "../common/work.js";
import { fromFloat, largestMagnitude } from "../exact/float.js";
import { decimalText } from "../exact/print.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel } from "../model/model.js";
import { pairsOf } from "../model/table.js";
import { floatModelOf } from "../numeric/float-model.js";
import { firstGuess, floatSolve } from "../numeric/float-solve.js";
import { properPolicy } from "../numeric/proper-policy.js";

const ACCURACY = 2 ** -48;

/** What `approximate` finds. Lists are in the order of `states`. */
export interface Approximation {
  readonly states: readonly Label[];
  /** In the model's own sign, and cut to the digits that mean something. */
  readonly values: readonly number[];
  /** No value is further than this from the optimal one. */
  readonly error: number;
  /** The actions that are not proved worse than another. Every optimal action is among them. */
  readonly possibleActions: readonly (readonly Label[])[];
  readonly notes: readonly Note[];
}

/** x without the digits that are far smaller than `radius`. */
function rounded(x: number, radius: number): number {
  if (Math.abs(x) <= radius) return 0;
  return Number(x.toPrecision(Math.min(Math.ceil(Math.log10(Math.abs(x) / radius)) + 1, 17)));
}

/** The model's discount must be below 1. */
export function approximate(mdp: Mdp, { onProgress }: WorkOptions): Approximation {
  const model = modelOf(mdp);
  const { table } = model;
  const floats = floatModelOf(table);
  const guess = firstGuess(floats);
  if (floats.discount < 1)
    floatSolve(floats, guess, ACCURACY, { onProgress, otherStart: () => properPolicy(table) });
  const enclosure = floats.discount < 1 && encloseInFloats(table, guess.values);
  if (!enclosure) {
    throw new LimitError(
      "doubles cannot bound these values, since they are too large or the discount is too near 1. Use solve.",
    );
  }

  const { centre, offset, radius } = ballAround(enclosure.centre, enclosure.low, enclosure.high);
  const costs = centre.map((x) => rounded(x + offset, radius));
  const moved = largestMagnitude(costs.map((x, i) => x - centre[i] - offset));
  // The allowance covers the subtractions above, and printing a double as its shortest decimal.
  const error = above(radius + moved, radius + moved + largestMagnitude(centre) + Math.abs(offset));

  const q = steppedBounds(table, enclosure, enclosure.low, enclosure.high);
  const possibleActions = model.states.map((_, state) => {
    const pairs = pairsOf(table, state);
    const best = pairs.reduce((a, b) => (enclosure.q[b] < enclosure.q[a] ? b : a));
    return pairs.flatMap((pair) =>
      q.order(pair, best) > 0 ? [] : (actionLabel(model, pair) ?? []),
    );
  });
  return {
    states: model.states,
    values: Array.from(costs, (x) => (model.objective === "maximize" ? 0 - x : x)),
    error: Number(decimalText(fromFloat(error), 2, "up")),
    possibleActions,
    notes: model.notes,
  };
}

import { largestMagnitude } from "../../exact/float.js";
import { MOST_UNEXPLAINED, roughText, type Cause } from "../case.js";
import { beatsConstant } from "../evidence.js";

/** The numbers are a multiple of the optimal ones. */
export const scaled: Cause = ({ evidence }) => {
  if (!evidence) return undefined;
  const { claimed, optimum, operator } = evidence;
  const dot = (x: Float64Array): number =>
    x.reduce((total, value, i) => total + value * optimum[i], 0);
  const factor = dot(claimed) / dot(optimum);
  const unexplained = evidence.leftBy(optimum.map((x) => factor * x));
  // Any numbers that are small enough lie near 0 times the optimum.
  const ofClaim = (unexplained * evidence.error) / largestMagnitude(claimed);
  if (!beatsConstant(evidence, unexplained) || !(ofClaim <= MOST_UNEXPLAINED)) return undefined;

  const gamma = operator.discount;
  const known = [
    [gamma, "γ", "the payoff of each step is discounted too"],
    [1 - gamma, "1 − γ", "they are normalised to the payoff of one step"],
    [1 / gamma, "1/γ", "the discount starts a step late"],
  ] as const;
  const [, name, cause = "the payoffs are in other units, or are counted more than once"] =
    known.find(
      ([value]) =>
        Math.abs(factor - value) <= 1e-4 * Math.min(Math.abs(value), Math.abs(1 - value)),
    ) ?? [];
  const digits = Math.min(6 + Math.max(Math.ceil(-Math.log10(Math.abs(1 - factor))) - 2, 0), 17);
  const message = (): string =>
    `The values are ${roughText(factor, digits)} times the optimal ones${name ? `, which is ${name}` : ""}. ` +
    `Most likely ${cause}. Check where the payoff enters the update.`;
  return { code: "scaled", unexplained, freedom: 1, message };
};

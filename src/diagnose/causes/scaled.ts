import { largestMagnitude } from "../../exact/float.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { truthOf } from "../../question/question.js";
import { factorText, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { bestMultiple, distinctCount, fitNumber, MOST_UNEXPLAINED } from "../evidence.js";
import { subjectOf } from "../other-model.js";
import { isShort } from "../short-numbers.js";
import { applied, bellman } from "../update.js";

/** The numbers are a multiple of the optimal ones. */
export const scaled: Cause = (failure) => {
  const { evidence } = failure;
  if (!evidence) return undefined;
  const { claimed, optimum, operator } = evidence;
  const search = { start: bestMultiple(claimed, optimum), low: -Infinity, high: Infinity };
  const factor = evidence.isRough
    ? evidence.fit((x) => evidence.timesFactor(x), search)?.value
    : search.start;
  if (factor === undefined) return undefined;
  const unexplained = evidence.leftByMultiple(factor);
  // Any numbers that are small enough lie near 0 times the optimum, so the fit must be close for their size too.
  const ofClaim = (unexplained * evidence.error) / largestMagnitude(claimed);
  if (!evidence.beatsConstant(unexplained) || !(ofClaim <= MOST_UNEXPLAINED)) return undefined;

  const gamma = operator.discount;
  const known = [
    [gamma, "the discount", "The payoff of each step is discounted too."],
    [1 - gamma, "1 minus the discount", "They are normalised to the payoff of one step."],
    [1 / gamma, "1 over the discount", "The discounting starts a step late."],
  ] as const;
  const [, name, guess = "The payoffs are in other units, or are counted more than once."] =
    known.find(
      ([value]) => Math.abs(factor / value - 1) <= 1e-4 * Math.min(1, Math.abs(1 / value - 1)),
    ) ?? [];
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} ${factorText(factor)} times the ${truthOf(failure.question)} ones${name ? `, and that factor is ${name}` : ""}.`,
    guess,
    advice: "Check where the payoff enters the update.",
  });
  // Lost probability, or a run that stopped early, can leave a factor near 1 that nobody chose.
  const isChosen = name !== undefined || Math.abs(factor - 1) > 0.1 || isShort(factor - 1);
  return { code: "scaled", unexplained, freedom: 1, ...(isChosen && { explain }) };
};

/** Under the average criterion, the relative values satisfy their equation once they are divided by a factor. */
export const scaledRelativeValues: Cause = ({ question, findings, failing }) => {
  if (failing?.part !== "values") return undefined;
  const { numbers, optimum, finding } = failing;
  const claimed = numbers.floats;
  const update = bellman(floatModelOf(question.table));
  const updated = applied(update, claimed, false);
  const gainIn = (state: number): number => updated(state) - optimum[state];
  const residualAt = (x: number): ((state: number) => number) => {
    const lookAhead = (pair: number): number => update.lookAhead(pair, (next) => x * claimed[next]);
    const scaledUpdate = applied({ ...update, lookAhead }, claimed, false);
    return (state) => scaledUpdate(state) - x * claimed[state] - gainIn(state);
  };
  const indexes = { count: claimed.length, worst: finding.worst };
  const x = fitNumber(residualAt, indexes, { start: 1, low: 1e-4, high: 1e4 });
  const residual = residualAt(x);
  // The residual is measured in the claim's own units, or a multiplier near 0 would fit anything.
  const share = (state: number): number =>
    Math.abs(residual(state)) / (Math.min(x, 1) * finding.approximate(finding.worst));
  // Only the differences between relative values count. With few of them, any claim is some multiple.
  const beyondChance =
    distinctCount(
      claimed.map((value) => value - claimed[0]),
      3,
    ) === 3 ||
    ([x, 1 / x].some(isShort) && findings.gain?.verdict === "pass");
  if (!beyondChance || !claimed.every((_, state) => share(state) <= MOST_UNEXPLAINED))
    return undefined;
  const explain = (): Explanation => ({
    observed: `The relative values are ${factorText(1 / x)} times ones that satisfy the optimality equation.`,
    guess:
      "The solver mixed a chance of staying put into every transition, to make the model aperiodic. That keeps the gain but stretches the relative values.",
    advice: `Multiply them by ${factorText(x)}.`,
  });
  return {
    code: "scaled",
    unexplained: largestMagnitude(claimed.map((_, i) => share(i))),
    explain,
  };
};

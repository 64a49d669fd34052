/** A verdict in words and tables, for the terminal, the page and the matchers alike. */
import type { Comparison } from "../certificate/findings.js";
import { counted } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import { fraction, ratioOf } from "../exact/fraction.js";
import { briefText, decimalText } from "../exact/print.js";
import type { Ratio } from "../exact/ratio.js";
import { actionLabel, signed } from "../model/model.js";
import type { Bounds, Examination, PolicyVerdict, ValuesVerdict } from "../verify/verify.js";
import { fractionText, labelText, someOf, type Grid } from "./words.js";

function boundsText({ lower, upper }: Bounds): string {
  if (lower.equals(upper)) {
    const [rounded, exact] = [decimalText(ratioOf(upper), 6), fractionText(upper)];
    return exact === rounded || exact.includes("…") ? rounded : `${rounded} (exactly ${exact})`;
  }
  const [low, high] = [
    decimalText(ratioOf(lower), 6, "down"),
    decimalText(ratioOf(upper), 6, "up"),
  ];
  return lower.n === 0n ? `at most ${high}` : `between ${low} and ${high}`;
}

export function valuesSentence({ error, worstState, worstAction }: ValuesVerdict): string {
  const action = worstAction === undefined ? "" : `, action ${labelText(worstAction)}`;
  const place = `state ${labelText(worstState)}${action}`;
  if (!error) return `The number for ${place} is not finite.`;
  if (error.upper.n === 0n) return "Every value is exactly right.";
  return `The largest error is ${boundsText(error)}. The worst is ${place}.`;
}

export function policySentence({
  optimal,
  loss,
  worstState,
  suboptimalStates,
}: PolicyVerdict): string {
  if (optimal) return "The policy is optimal.";
  const lost = `The largest loss is ${boundsText(loss)}.`;
  if (optimal === null) return `${lost} The bounds cannot tell whether it is 0.`;
  const where =
    suboptimalStates.length === 0
      ? ""
      : ` Its action is not optimal in ${counted(suboptimalStates.length, "state")}: ${someOf(suboptimalStates, labelText, 8)}.`;
  return `${lost} The worst is state ${labelText(worstState)}.${where}`;
}

export function headline({ question: { tolerance }, result }: Examination): string {
  const relative =
    tolerance.relative.num === 0n ? "" : ` + ${briefText(tolerance.relative)} × |optimal|`;
  const limit = `the tolerance of ${briefText(tolerance.absolute)}${relative}`;
  if (result.verdict === "pass") return `The claim is within ${limit}.`;
  if (result.verdict === "fail") return `The claim is not within ${limit}.`;
  return `The bounds straddle ${limit}. Use --method exact.`;
}

export function basisSentence({ result }: Examination): string {
  return result.method === "exact"
    ? "Judged against the exact optimum."
    : "Judged by proved bounds, without an exact solve.";
}

/** The indexes with the largest errors, the worst first. Those with none are left out. */
function worstOf(comparison: Comparison, count: number, most: number): number[] {
  let kept: { index: number; size: number }[] = [];
  let floor = -1;
  const prune = (): void => {
    kept = kept.sort((a, b) => b.size - a.size).slice(0, most);
    floor = kept[most - 1]?.size ?? -1;
  };
  for (let index = 0; index < count; index++) {
    const size = index === comparison.worst ? Infinity : comparison.approximate(index);
    if (size > floor && size > 0) kept.push({ index, size });
    if (kept.length > 4 * most) prune();
  }
  prune();
  return kept.map(({ index }) => index);
}

/** The claimed values with the largest errors, beside the optimal ones. */
export function valuesGrid(
  { model, question, findings, result }: Examination,
  most: number,
): Grid | undefined {
  const byPair = result.values?.worstAction !== undefined;
  const [claimed, comparison] = byPair
    ? [question.q, findings.q]
    : [question.values, findings.values];
  if (!claimed || !comparison || comparison.upper.num === 0n) return undefined;
  const shown = (cost: Ratio): string => decimalText(signed(model, cost), 17);
  const mark = result.method === "exact" ? "" : " (estimate)";
  const rows = worstOf(comparison, claimed.floats.length, most).map((i) => [
    byPair
      ? `${labelText(model.states[model.table.state[i]])}, ${labelText(actionLabel(model, i))}`
      : labelText(model.states[i]),
    shown(claimed.exact(i)),
    shown(comparison.optimal(i)),
    decimalText(comparison.estimate(i), 6),
  ]);
  return {
    headings: [byPair ? "state, action" : "state", "claimed", `optimal${mark}`, `error${mark}`],
    numeric: [1, 2, 3],
    rows,
  };
}

/** The states from which the policy loses most. */
export function lossGrid(
  { model, question: { policy }, findings, result }: Examination,
  most: number,
): Grid | undefined {
  const { loss } = findings;
  if (!policy || !loss || result.policy?.optimal !== false) return undefined;
  const mark = result.method === "exact" ? "" : " (estimate)";
  const suboptimal = new Set(findings.suboptimalStates);
  const rows = worstOf(loss, model.states.length, most).map((i) => [
    labelText(model.states[i]),
    (policy.mixtures.has(i) ? "a mixture" : labelText(actionLabel(model, policy.pairs[i]))) +
      (suboptimal.has(i) ? " (not optimal)" : ""),
    decimalText(loss.estimate(i), 6),
  ]);
  return {
    headings: ["state", "action taken", `loss${mark}`],
    numeric: [2],
    rows,
  };
}

/** The error that a state may have, as a double. */
export function allowanceAt(
  { question: { tolerance } }: Examination,
  comparison: Comparison,
  index: number,
): number {
  const { absolute, relative } = tolerance;
  return (
    toFloat(absolute) +
    (relative.num === 0n ? 0 : toFloat(relative) * Math.abs(toFloat(comparison.optimal(index))))
  );
}

/** The optimal value where the claim is worst, if it is known exactly. */
export function exactValueSentence({ model, findings, result }: Examination): string | undefined {
  const byPair = result.values?.worstAction !== undefined;
  const comparison =
    result.values?.verdict === "fail" ? findings[byPair ? "q" : "values"] : findings.loss;
  if (result.method !== "exact" || comparison?.verdict !== "fail") return undefined;
  const state = comparison === findings.q ? model.table.state[comparison.worst] : comparison.worst;
  const value = fractionText(fraction(signed(model, comparison.optimal(comparison.worst))));
  const subject = comparison === findings.q ? "that action in state" : "state";
  return `The optimal value of ${subject} ${labelText(model.states[state])} is exactly ${value}.`;
}

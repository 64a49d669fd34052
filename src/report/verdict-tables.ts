/** The worst states of a verdict, for the terminal, the page and the matchers alike. */
import type { Finding } from "../certificate/findings.js";
import { termsOf } from "../criteria/index.js";
import { isRoughlyKnown } from "../diagnose/observations.js";
import { fraction } from "../exact/fraction.js";
import { decimalText } from "../exact/print.js";
import type { Ratio } from "../exact/ratio.js";
import { actionLabel, signed, type Model } from "../model/model.js";
import type { Claimed } from "../question/numbers.js";
import { isEvaluation, stageOf, truthOf } from "../question/question.js";
import type { Verification } from "../verify/verification.js";
import type { FullVerification } from "../verify/verify.js";
import { fractionText, labelText, type Grid } from "./words.js";

/** The indexes with the largest errors, the worst first. Those with none are left out. */
function worstOf(finding: Finding, count: number, most: number): number[] {
  let kept: { index: number; size: number }[] = [];
  let floor = -1;
  const prune = (): void => {
    kept = kept.sort((a, b) => b.size - a.size).slice(0, most);
    floor = kept[most - 1]?.size ?? -1;
  };
  for (let index = 0; index < count; index++) {
    const size = index === finding.worst ? Infinity : finding.approximate(index);
    if (size > floor && size > 0) kept.push({ index, size });
    if (kept.length > 4 * most) prune();
  }
  prune();
  return kept.map(({ index }) => index);
}

function marked(heading: string, { method }: Pick<Verification, "method">): string {
  return method === "exact" ? heading : `${heading} (estimate)`;
}

/** `headings` are those of the right number and the error. `shown` gives a number its sign for users. */
function errorsGrid(
  model: Model,
  { numbers, byPair, finding }: { numbers: Claimed; byPair: boolean; finding: Finding },
  headings: readonly string[],
  shown: (x: Ratio) => Ratio,
  most: number,
): Grid {
  const rows = worstOf(finding, numbers.floats.length, most).map((i) => [
    byPair
      ? `${labelText(model.states[model.table.state[i]])}, ${labelText(actionLabel(model, i))}`
      : labelText(model.states[i]),
    decimalText(shown(numbers.exact(i)), 17),
    decimalText(shown(finding.optimal(i)), 17),
    decimalText(finding.estimate(i), 6),
  ]);
  const place = byPair ? "state, action" : "state";
  return { headings: [place, "claimed", ...headings], numeric: [1, 2, 3], rows };
}

/** The claimed values with the largest errors, beside the optimal ones. */
export function valuesGrid(
  { model, question, findings, result }: FullVerification,
  most: number,
): Grid | undefined {
  const byPair = result.values?.worstAction !== undefined;
  const finding = findings[byPair ? "q" : "values"];
  const claimed = stageOf(question, finding?.stage)[byPair ? "q" : "values"];
  const { reference = truthOf(question), measure } = termsOf(question);
  if (!claimed || !finding || finding.upper.num === 0n || finding.unbounded) return undefined;
  if (isRoughlyKnown(finding)) return undefined;
  const shown = (cost: Ratio): Ratio => signed(model, cost);
  const headings = [reference, measure].map((heading) => marked(heading, result));
  return errorsGrid(model, { numbers: claimed, byPair, finding }, headings, shown, most);
}

/** The same for an occupancy. */
export function occupancyGrid({ occupancy }: FullVerification, most: number): Grid | undefined {
  if (!occupancy || occupancy.finding.upper.num === 0n) return undefined;
  const method = occupancy.solved ? "exact" : "bounds";
  const headings = ["true", "error"].map((heading) => marked(heading, { method }));
  return errorsGrid(occupancy.model, occupancy, headings, (x) => x, most);
}

/** The optimal value where the claim is worst, if it is known exactly. `place` stands for one that was just named. */
export function exactValueSentence(full: FullVerification, place?: string): string | undefined {
  const { model, question, findings, result } = full;
  const byPair = result.values?.worstAction !== undefined;
  const [part] = question.form.parts;
  const numbers = findings[part === "gain" ? part : byPair ? "q" : "values"];
  const finding = numbers?.verdict === "fail" ? numbers : findings.loss;
  if (result.method !== "exact" || finding?.verdict !== "fail" || finding.unbounded)
    return undefined;
  if (question.start && finding === findings.loss) return undefined;
  const state = finding === findings.q ? model.table.state[finding.worst] : finding.worst;
  const value = fractionText(fraction(signed(model, finding.optimal(finding.worst))));
  if (!value) return undefined;
  const subject = finding === findings.q ? "that action in state" : "state";
  const stage = finding.stage === undefined ? "" : ` at stage ${finding.stage}`;
  const whose = isEvaluation(question) ? "policy's" : "optimal";
  const where = place ?? `of ${subject} ${labelText(model.states[state])}${stage}`;
  return `The ${whose} ${termsOf(question).quantity} ${where} is exactly ${value}.`;
}

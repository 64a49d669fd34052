/** What a policy should do instead, for the terminal, the page and the matchers alike. */
import type { Shortfall } from "../certificate/findings.js";
import { counted, someOf } from "../common/text.js";
import { actionLabel, type Model } from "../model/model.js";
import { stageOf } from "../question/question.js";
import { correctionAt, worstBlamed, type IndexedCorrection } from "../verify/corrections.js";
import { ends } from "../verify/ends.js";
import type { FullVerification } from "../verify/verify.js";
import { boundsText, labelText, listed, sentences, type Grid } from "./words.js";

const MOST_ACTIONS = 6;

const SHORTFALLS: Readonly<Record<Shortfall, string>> = {
  bounds:
    "The bounds leave some actions in doubt, so more may be wrong. Use --method exact to see all.",
  loop: "Optimal actions can still loop for ever, so among them choose one that leads on.",
  stages: "A state can be wrong at later stages too, so verify again after these changes.",
  start: "These changes can lead to states that were not judged, so verify again after them.",
};

/** The corrections of the states from which the policy loses most, the worst first. */
function worstCorrections(
  { question, findings }: FullVerification,
  most: number,
): IndexedCorrection[] {
  return worstBlamed(findings, most).map((state) => correctionAt(question, findings, state));
}

function actionText(model: Model, pair: number): string {
  return labelText(actionLabel(model, pair));
}

function takenText({ model, question }: FullVerification, correction: IndexedCorrection): string {
  const { state, stage, claimed } = correction;
  if (claimed === undefined) return "no action";
  const isMixed = stageOf(question, stage).policy?.mixtures.has(state);
  return `${actionText(model, claimed)}${isMixed ? " at times" : ""}`;
}

function rightText(model: Model, { right }: IndexedCorrection): string {
  return someOf(right, (pair) => actionText(model, pair), MOST_ACTIONS);
}

function rightSentence(model: Model, correction: IndexedCorrection): string {
  const { right, isSure } = correction;
  const all = rightText(model, correction);
  if (!isSure) return `The optimal action is among ${all}, and the bounds cannot tell which.`;
  if (right.length === 1) return `The optimal action is ${all}.`;
  return `The optimal actions are ${right.length > MOST_ACTIONS ? all : listed(right.map((pair) => actionText(model, pair)))}.`;
}

function lossText({ lost }: IndexedCorrection): string {
  return lost ? boundsText(ends({ lower: lost[0], upper: lost[1] })) : "without bound";
}

function whereText(model: Model, { state, stage }: IndexedCorrection): string {
  return `${labelText(model.states[state])}${stage === undefined ? "" : ` at stage ${stage}`}`;
}

/** The worst correction, with the place that it is about. There is none if no state is blamed. */
export function mendOf(
  verification: FullVerification,
): { state: number; stage?: number; sentence: string } | undefined {
  const { model, findings, result } = verification;
  const worst = worstCorrections(verification, 1).at(0);
  if (!worst) return undefined;
  const others = findings.suboptimalStates.length - 1;
  const shortfall = result.policy?.moreNeeded;
  const sentence = sentences(
    `In state ${whereText(model, worst)} the policy takes ${takenText(verification, worst)}, and loses ${lossText(worst)}.`,
    rightSentence(model, worst),
    others > 0 && `The policy needs another action in ${counted(others, "more state")}.`,
    shortfall && SHORTFALLS[shortfall],
  );
  return { state: worst.state, stage: worst.stage, sentence };
}

/** The corrections of the states from which the policy loses most. */
export function correctionsGrid(verification: FullVerification, most: number): Grid | undefined {
  const { model } = verification;
  const rows = worstCorrections(verification, most).map((correction) => [
    whereText(model, correction),
    takenText(verification, correction),
    `${correction.isSure ? "" : "one of "}${rightText(model, correction)}`,
    lossText(correction),
  ]);
  if (rows.length === 0) return undefined;
  return { headings: ["state", "action taken", "optimal", "loss"], numeric: [3], rows };
}

/** A verdict on the model's own grid or diagram: where the policy goes wrong, and where the numbers do. */
import { middle } from "../../certificate/compare.js";
import type { Finding } from "../../certificate/findings.js";
import { remembering } from "../../common/data.js";
import { termsOf } from "../../criteria/index.js";
import { toFloat } from "../../exact/float.js";
import type { Ratio } from "../../exact/ratio.js";
import { signed, type Model } from "../../model/model.js";
import { pairsOf } from "../../model/table.js";
import { reaches, supportOf } from "../../question/policy.js";
import { stageOf, truthOf } from "../../question/question.js";
import { correctionAt, worstBlamed } from "../../verify/corrections.js";
import type { FullVerification } from "../../verify/verify.js";
import { gridLayout, layoutOfPart, type Drawing } from "./grid-layout.js";
import type { Heat } from "./heat-map.js";
import { cellText, type Mark } from "./marks.js";
import type { Markup } from "./markup.js";
import { picture } from "./picture.js";

/** The policy's actions in a state. Where one is wrong, the right ones stand beside it. */
function policyMarks({ question, findings }: FullVerification): (state: number) => Mark[] {
  const blamed = new Set(findings.suboptimalStates);
  const takenAt = (state: number, stage?: number): number[] => {
    const { policy } = stageOf(question, stage);
    if (!policy || policy.omitted?.[state]) return [];
    return supportOf(question.table.firstPair[state], state, policy);
  };
  return remembering((state: number): Mark[] => {
    if (!blamed.has(state))
      return takenAt(state, findings.loss?.stage).map((pair) => ({ pair, role: "chosen" }));
    const { claimed, right, isSure, stage } = correctionAt(question, findings, state);
    const wrong = takenAt(state, stage).filter((pair) => pair === claimed || !right.includes(pair));
    const others = right.filter((pair) => !wrong.includes(pair));
    return [
      ...wrong.map((pair): Mark => ({ pair, role: "wrong" })),
      ...others.map((pair): Mark => ({ pair, role: isSure ? "right" : "possible" })),
    ];
  });
}

/** What there is to show where nothing is wrong. */
function optimumHeat({ model, question, findings: { optimum } }: FullVerification): Heat {
  const valueAt = (state: number): Ratio => signed(model, middle(optimum.at(state)));
  return {
    title: `${truthOf(question)} ${termsOf(question).quantity}`,
    size: (state) => (optimum.infinite?.[state] ? NaN : toFloat(valueAt(state))),
    text: (state) => (optimum.infinite?.[state] ? "infinite" : cellText(valueAt(state))),
    marks: () => [],
    meanings: {},
  };
}

/** Bounds from doubles leave about this much noise, as a share of the largest error or loss. */
const NOISE = 1e-9;

function sizeText(finding: Finding, index: number): string {
  const size = finding.approximate(index);
  const isNoise =
    size > 0 && size < NOISE * toFloat(finding.upper) && finding.bounds(index)[0].num <= 0n;
  return isNoise ? "≈0" : cellText(finding.estimate(index));
}

/** The policy's actions on its losses, or on the optimal values if it loses nothing. */
function policyHeat(full: FullVerification): Heat | undefined {
  const { question, findings } = full;
  const { loss, optimum, ofPolicy } = findings;
  const { policy } = stageOf(question, loss?.stage);
  if (!loss || !policy) return undefined;
  const hasStages = (question.later?.length ?? 0) > 0;
  const when = hasStages ? ` at stage ${loss.stage ?? 0}` : "";
  const ofMarks = policyMarks(full);
  // From a start, nothing is judged where the policy does not go.
  const marks = (state: number): Mark[] =>
    hasStages || reaches(policy, state) ? ofMarks(state) : [];
  const meanings = {
    chosen: `the policy's action${when}`,
    wrong: hasStages ? "a state's first wrong action" : "a wrong action",
    right: "an optimal one",
    possible: "one that the bounds cannot rule out",
  };
  if (findings.optimal && !loss.stage) return { ...optimumHeat(full), marks, meanings };
  const isInfinite = (state: number): boolean =>
    (ofPolicy?.infinite?.[state] ?? 0) !== (optimum.infinite?.[state] ?? 0);
  return {
    title: `loss${when}`,
    size: (state) => {
      if (!reaches(policy, state)) return NaN;
      return isInfinite(state) ? Infinity : loss.approximate(state);
    },
    text: (state) => {
      if (!reaches(policy, state)) return "";
      return isInfinite(state) ? "infinite" : sizeText(loss, state);
    },
    worst: worstBlamed(findings, 1).at(0) ?? loss.worst,
    marks,
    meanings,
  };
}

/** A Q table's error in a state is that of its worst action there. */
function errorHeat(full: FullVerification, finding: Finding, title: string): Heat {
  const { table } = full.model;
  const byPair = finding === full.findings.q;
  const unbounded = new Set(finding.unbounded);
  const sizeAt = (index: number): number =>
    unbounded.has(index) ? Infinity : finding.approximate(index);
  const worstIn = (state: number): number =>
    byPair ? pairsOf(table, state).reduce((a, b) => (sizeAt(b) > sizeAt(a) ? b : a)) : state;
  return {
    title: finding.stage === undefined ? title : `${title} at stage ${finding.stage}`,
    size: (state) => sizeAt(worstIn(state)),
    text: (state) => {
      const index = worstIn(state);
      return unbounded.has(index) ? "infinite" : sizeText(finding, index);
    },
    worst: byPair ? table.state[finding.worst] : finding.worst,
    marks: () => [],
    meanings: {},
  };
}

/** The policy's picture, and the errors'. A diagram is too large to show twice, so there is at most one. */
export function claimPictures(whole: Model, full: FullVerification, drawing: Drawing): Markup[] {
  const { model, question, findings, result } = full;
  const ofWhole = gridLayout(whole, drawing);
  const layout = ofWhole && layoutOfPart(ofWhole, whole, model);
  const errors = result.values?.worstAction === undefined ? findings.values : findings.q;
  // Errors that pass are rounding, which a heat map would blow up into a pattern.
  const isOpen = (finding?: Finding): finding is Finding => !!finding && finding.verdict !== "pass";
  const heats = [
    policyHeat(full),
    isOpen(findings.gain) && errorHeat(full, findings.gain, "error of the gain"),
    isOpen(errors) && errorHeat(full, errors, termsOf(question).measure),
  ].flatMap((heat) => heat || []);
  if (heats.length === 0 && (result.values ?? result.gain)) heats.push(optimumHeat(full));
  const mark = result.method === "exact" ? "" : " (estimate)";
  return (layout ? heats : heats.slice(0, 1)).flatMap(
    (heat) => picture(model, layout, { ...heat, title: heat.title + mark }) ?? [],
  );
}

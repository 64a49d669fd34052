/** A verdict on the model's own grid or diagram: where the policy goes wrong, and where the numbers do. */
import type { Finding } from "../../certificate/findings.js";
import { termsOf } from "../../criteria/index.js";
import { pairsOf } from "../../model/table.js";
import { reaches, supportOf } from "../../question/policy.js";
import { stageOf } from "../../question/question.js";
import type { FullVerification } from "../../verify/verify.js";
import { gridLayout, type Drawing } from "./grid-layout.js";
import { heatFigures, type Heat } from "./heat-map.js";
import { cellText, type Mark } from "./marks.js";
import type { Content } from "./markup.js";
import { picture } from "./picture.js";

function policyHeat({ model, question, findings }: FullVerification): Heat | undefined {
  const { table } = model;
  const { loss } = findings;
  const { policy } = stageOf(question, loss?.stage);
  if (!loss || !policy) return undefined;
  const wrong = new Set(findings.suboptimalStates);
  const unbounded = new Set(findings.unboundedStates);
  const marks = (state: number): Mark[] => {
    if (policy.omitted?.[state] || !reaches(policy, state)) return [];
    const taken = supportOf(table.firstPair[state], state, policy);
    return taken.map((pair) => ({ pair, role: wrong.has(state) ? "wrong" : "chosen" }));
  };
  return {
    title: "loss",
    size: (state) => (unbounded.has(state) ? Infinity : loss.approximate(state)),
    text: (state) => (unbounded.has(state) ? "∞" : cellText(loss.estimate(state))),
    worst: findings.unboundedStates?.[0] ?? loss.worst,
    marks,
    meanings: { chosen: "the policy's action", wrong: "a wrong action", right: "the right one" },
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
    title,
    size: (state) => sizeAt(worstIn(state)),
    text: (state) =>
      unbounded.has(worstIn(state)) ? "∞" : cellText(finding.estimate(worstIn(state))),
    worst: byPair ? table.state[finding.worst] : finding.worst,
    marks: () => [],
    meanings: {},
  };
}

/** The policy's picture, and on a grid a heat map of the errors too, unless there are none. */
export function claimPictures(full: FullVerification, drawing: Drawing): Content {
  const { model, question, findings, result } = full;
  const layout = gridLayout(model, drawing);
  const ofPolicy = policyHeat(full);
  const errors = result.values?.worstAction === undefined ? findings.values : findings.q;
  const ofNumbers = [
    findings.gain && errorHeat(full, findings.gain, "error of the gain"),
    errors && errorHeat(full, errors, termsOf(question).measure),
  ];
  return [
    ofPolicy && picture(model, layout, ofPolicy),
    ofNumbers.map((heat) => layout && heat && heatFigures(model, layout, heat)),
  ];
}

import type { Finding } from "../../certificate/findings.js";
import { range } from "../../common/data.js";
import { termsOf } from "../../criteria/index.js";
import { allowanceOf, evidenceOf } from "../../diagnose/evidence.js";
import { toFloat } from "../../exact/float.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import type { Model } from "../../model/model.js";
import type { FullVerification } from "../../verify/verify.js";
import { correctionsGrid } from "../mend.js";
import { occupancyGrid, valuesGrid } from "../verdict-tables.js";
import {
  basisSentence,
  headline,
  partLines,
  partName,
  remarksOn,
  type ReportedPart,
} from "../verdict.js";
import { capitalised, describeModel, labelText, sentences } from "../words.js";
import { Chart, indexAxis, logAxis, type Point } from "./chart.js";
import { claimPictures } from "./claim-pictures.js";
import { diagnosisMarkup } from "./diagnosis.js";
import type { Drawing } from "./grid-layout.js";
import { figure, gridMarkup, markup, page, type Content, type Markup } from "./markup.js";

const MOST_DOTS = 300;
const MOST_ROWS = 10;
const MOST_CORRECTIONS = 20;

/** In each of at most MOST_DOTS runs of indexes, the one with the largest error. */
function worstOfEachRun(finding: Pick<Finding, "worst" | "approximate">, count: number): number[] {
  const runs = Math.min(count, MOST_DOTS);
  return range(runs).map((run) => {
    const [from, to] = [run, run + 1].map((k) => Math.floor((k * count) / runs));
    let worst = from;
    let largest = -1;
    for (let i = from; i < to; i++) {
      const size = i === finding.worst ? Infinity : finding.approximate(i);
      if (size > largest) {
        worst = i;
        largest = size;
      }
    }
    return worst;
  });
}

/** A dot for the size at each state or pair, and a line for the size that is `allowed`, if one is. */
function sizesFigure(
  { states, table }: Model,
  { title, byPair, caption }: { title: string; byPair: boolean; caption: string },
  finding: Pick<Finding, "worst" | "approximate">,
  allowed?: (index: number) => number,
): Markup {
  const count = byPair ? table.pairCount : states.length;
  const shown = worstOfEachRun(finding, count);
  const sizes = shown.map(finding.approximate);
  const limits = allowed ? shown.map(allowed) : [];
  const x = indexAxis("state", count, (i) => labelText(states[byPair ? table.state[i] : i]));
  const y = logAxis(title, [...sizes, ...limits]);
  const chart = new Chart(x, y);
  const pointOf = (size: number, k: number): Point => [(shown[k] + 0.5) / count, y.place(size)];
  const dots = chart.dots(
    sizes.map(pointOf),
    allowed && ((k) => (sizes[k] > limits[k] ? "fail" : "pass")),
  );
  const limit = limits.map(pointOf);
  const ends: Point[] = allowed
    ? [[0, limit[0][1]], ...limit, [1, limit[limit.length - 1][1]]]
    : [];
  const line = allowed && chart.line(ends, "line thin dashed ink");
  const summary =
    count > shown.length &&
    ` Each dot is the worst of about ${Math.round(count / shown.length)} neighbours.`;
  return figure(chart.svg(`The ${title} of each state`, [line, dots]), [caption, summary]);
}

function errorFigure(
  { model, question, findings }: FullVerification,
  finding: Finding,
  title: string,
): Markup {
  const about = {
    title,
    byPair: finding === findings.q,
    caption: "The dashed line is the tolerance.",
  };
  const allowed = allowanceOf(
    question[finding === findings.loss ? "policyTolerance" : "tolerance"],
  );
  return sizesFigure(model, about, finding, (i) => allowed(toFloat(finding.optimal(i))));
}

function occupancyFigure({ occupancy, question }: FullVerification): Markup | undefined {
  if (!occupancy) return undefined;
  const { model, byPair, finding } = occupancy;
  const about = { title: "error", byPair, caption: "The dashed line is the tolerance." };
  const allowed = allowanceOf(question.tolerance);
  return sizesFigure(model, about, finding, (i) => allowed(toFloat(finding.optimal(i))));
}

/** The error spreads from a fault, and the residual stays there. */
function residualFigure({ model, question, findings }: FullVerification): Markup | undefined {
  const evidence = evidenceOf({ question, findings });
  if (!evidence) return undefined;
  const { byPair, residual } = evidence;
  const caption =
    "The residual is by how much Bellman's equation fails in a state. An error spreads to other states, while the residual stays where the fault is.";
  const sizes = { worst: -1, approximate: (i: number) => Math.abs(residual[i]) };
  return sizesFigure(model, { title: "residual", byPair, caption }, sizes);
}

/** A verdict as a page: the worst place with its mend, the pictures, the cause, and then each part. */
export function verificationPage(
  mdp: Mdp,
  verification: FullVerification,
  drawing: Drawing = {},
): string {
  const { question, findings, result } = verification;
  const { verdict, values, policy, diagnoses, notes } = result;
  const errors = values?.worstAction === undefined ? findings.values : findings.q;
  const pictures = claimPictures(modelOf(mdp), verification, drawing);
  const grids = {
    gain: undefined,
    startValue: undefined,
    occupancy: occupancyGrid(verification, MOST_ROWS),
    values: valuesGrid(verification, MOST_ROWS),
    policy: correctionsGrid(verification, MOST_CORRECTIONS),
  };
  const figures: Record<ReportedPart, Content> = {
    startValue: undefined,
    occupancy: occupancyFigure(verification),
    gain: findings.gain && errorFigure(verification, findings.gain, "error"),
    values: [
      errors && errorFigure(verification, errors, termsOf(question).measure),
      residualFigure(verification),
    ],
    policy:
      findings.loss &&
      !policy?.optimal &&
      !question.start &&
      pictures.length === 0 &&
      errorFigure(verification, findings.loss, "loss"),
  };
  const lines = partLines(verification).filter((line) => line.verdict);
  const nameOf = (part: ReportedPart): string => capitalised(partName(part));
  const faults = lines.map(
    ({ part, verdict: own, sentence }) =>
      own !== "pass" && markup`<p><b>${nameOf(part)}:</b> ${sentence}</p>`,
  );
  const sections = lines.map(({ part, verdict: own, sentence }) => {
    const grid = grids[part];
    return (
      (own === "pass" || figures[part] || grid) &&
      markup`<h2>${nameOf(part)}: <span class="${own}">${own}</span></h2>${own === "pass" && markup`<p>${sentence}</p>`}
      <div class="columns">${grid && gridMarkup(grid)}${figures[part]}</div>`
    );
  });
  const { details, next } = remarksOn(verification);
  const body = markup`<h1 class="${verdict}">${verdict.toUpperCase()}</h1><p class="lead">${headline(verification)}</p>
    ${faults}<div class="columns">${pictures}</div>
    ${diagnoses.map((each) => diagnosisMarkup(each))}
    ${next.map((sentence) => markup`<p><b>Next:</b> ${sentence}</p>`)}
    ${sections}<h2>Details</h2><p>${describeModel(mdp, question)}. ${sentences(basisSentence(verification), ...details)}</p>`;
  return page({ title: `Verdict: ${verdict}`, body, notes });
}

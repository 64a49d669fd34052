import type { Finding } from "../../certificate/findings.js";
import type { JudgedPart } from "../../claim/choose-parts.js";
import { range } from "../../common/data.js";
import { evidenceOf } from "../../diagnose/evidence.js";
import type { Mdp } from "../../model/mdp.js";
import type { FullVerification } from "../../verify/verify.js";
import { allowanceAt, lossGrid, valuesGrid } from "../verdict-tables.js";
import { basisSentence, headline, partLines, remarksOn } from "../verdict.js";
import { describeModel, labelText } from "../words.js";
import { Chart, indexAxis, type Axis, type Point } from "./chart.js";
import { gridMarkup, markup, page, type Content, type Markup } from "./markup.js";

const MOST_DOTS = 300;
const MOST_ROWS = 10;

/** In each of at most MOST_DOTS runs of indexes, the one with the largest error. */
function worstOfEachRun(finding: Pick<Finding, "worst" | "approximate">, count: number): number[] {
  const runs = Math.min(count, MOST_DOTS);
  return range(runs).map((run) => {
    const [from, to] = [run, run + 1].map((k) => Math.floor((k * count) / runs));
    let [worst, largest] = [from, -1];
    for (let i = from; i < to; i++) {
      const size = i === finding.worst ? Infinity : finding.approximate(i);
      if (size > largest) [worst, largest] = [i, size];
    }
    return worst;
  });
}

/** Powers of ten, with 0 on a line of its own at the bottom. */
function logAxis(title: string, sizes: readonly number[]): Axis & { place(size: number): number } {
  const logOf = (size: number): number => Math.min(Math.log10(size), 309);
  const logs = sizes.filter((size) => size > 0).map(logOf);
  const low = Math.floor(Math.min(...logs, logs[0] ?? 0) - 0.2);
  const step = Math.ceil((Math.max(...logs, low) + 0.2 - low) / 5);
  const count = Math.ceil((Math.max(...logs, low) + 0.2 - low) / step);
  const placeLog = (log: number): number => 0.14 + (0.86 * (log - low)) / (count * step);
  const ticks = range(count + 1).map((k) => ({
    at: placeLog(low + k * step),
    label: `1e${low + k * step}`,
  }));
  return {
    title,
    ticks: [{ at: 0.02, label: "0" }, ...ticks],
    place: (size) => (size > 0 ? placeLog(logOf(size)) : 0.02),
  };
}

function errorFigure(verification: FullVerification, finding: Finding, title: string): Markup {
  const { states, table } = verification.model;
  const byPair = finding === verification.findings.q;
  const count = byPair ? table.pairCount : states.length;
  const shown = worstOfEachRun(finding, count);
  const errors = shown.map((i) => finding.approximate(i));
  const allowed = shown.map((i) => allowanceAt(verification, finding, i));
  const y = logAxis(title, [...errors, ...allowed]);
  const chart = new Chart(
    indexAxis("state", count, (i) => labelText(states[byPair ? table.state[i] : i])),
    y,
  );
  const limit = shown.map((i, k): Point => [(i + 0.5) / count, y.place(allowed[k])]);
  const ends: Point[] = [[0, limit[0][1]], ...limit, [1, limit[limit.length - 1][1]]];
  const dots = errors.map((error, k) =>
    chart.dot(
      [limit[k][0], y.place(error)],
      shown.length > 60 ? 2 : 4,
      `dot ${error > allowed[k] ? "fail" : "pass"}`,
    ),
  );
  const summary =
    count > shown.length &&
    ` Each dot is the worst of about ${Math.round(count / shown.length)} neighbours.`;
  return markup`<figure>${chart.svg(`The ${title} of each state against the tolerance`, [chart.line(ends, "line thin dashed ink"), dots])}
    <figcaption>The dashed line is the tolerance.${summary}</figcaption></figure>`;
}

/** The error spreads from a fault, and the residual stays there. */
function residualFigure({ model, question, findings }: FullVerification): Markup | undefined {
  const evidence = evidenceOf({ question, findings });
  if (!evidence) return undefined;
  const sizes = evidence.residual.map(Math.abs);
  const shown = worstOfEachRun({ worst: -1, approximate: (i) => sizes[i] }, sizes.length);
  const y = logAxis(
    "residual",
    shown.map((i) => sizes[i]),
  );
  const chart = new Chart(
    indexAxis("state", sizes.length, (i) => labelText(model.states[evidence.stateOf(i)])),
    y,
  );
  const dots = shown.map((i) =>
    chart.dot([(i + 0.5) / sizes.length, y.place(sizes[i])], shown.length > 60 ? 2 : 4, "dot c0"),
  );
  return markup`<figure>${chart.svg("The residual of each state", dots)}
    <figcaption>The residual is by how much Bellman's equation fails in a state. An error spreads to other states, while the residual stays where the fault is.</figcaption></figure>`;
}

/** A verdict as a page, with a plot of the errors. */
export function verificationPage(mdp: Mdp, verification: FullVerification): string {
  const { question, findings, result } = verification;
  const { verdict, values, policy, diagnoses, notes } = result;
  const errors = values?.worstAction === undefined ? findings.values : findings.q;
  const grids = {
    gain: undefined,
    values: valuesGrid(verification, MOST_ROWS),
    policy: lossGrid(verification, MOST_ROWS),
  };
  const figures: Record<JudgedPart, Content> = {
    gain: findings.gain && errorFigure(verification, findings.gain, "error"),
    values: [
      errors && errorFigure(verification, errors, question.hasGain ? "residual" : "error"),
      residualFigure(verification),
    ],
    policy:
      findings.loss &&
      !policy?.optimal &&
      !question.start &&
      errorFigure(verification, findings.loss, "loss"),
  };
  const sections = partLines(verification).map(({ part, verdict: own, sentence }) => {
    const grid = grids[part];
    return (
      own &&
      markup`<h2>${part[0].toUpperCase()}${part.slice(1)}: <span class="${own}">${own}</span></h2><p>${sentence}</p>
      <div class="columns">${figures[part]}${grid && gridMarkup(grid)}</div>`
    );
  });
  const { details, next } = remarksOn(verification);
  const body = markup`<h1 class="${verdict}">${verdict.toUpperCase()}</h1><p class="lead">${headline(verification)}</p>
    <p class="faint">${describeModel(mdp, question)}. ${basisSentence(verification)}</p>
    ${diagnoses.map(({ code, message }) => markup`<p class="why"><b>${code}</b><br>${message}</p>`)}
    ${next.map((sentence) => markup`<p><b>Next:</b> ${sentence}</p>`)}
    ${sections}${details.length > 0 && markup`<h2>Details</h2><p>${details.join(" ")}</p>`}`;
  return page({ title: `Verdict: ${verdict}`, body, notes });
}

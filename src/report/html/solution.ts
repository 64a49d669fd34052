import type { Setting } from "../../claim/problem.js";
import { ratioOf } from "../../exact/fraction.js";
import type { Mdp } from "../../model/mdp.js";
import type { Solution } from "../../solve/solve.js";
import { describeMethod, describeModel, labelText, solutionGrid, stagesGrid } from "../words.js";
import { axisFor, Chart, coarse, indexAxis, spread } from "./chart.js";
import { gridMarkup, markup, page } from "./markup.js";

const MOST_ROWS = 240;
const MOST_DOTS = 600;

export function solutionPage(mdp: Mdp, solution: Solution, setting: Setting): string {
  const { states, values, notes } = solution;
  const shown = spread(states.length, MOST_DOTS);
  const heights = shown.map((i) => coarse(ratioOf(values[i])));
  const y = axisFor(solution.gain ? "bias" : "optimal value", heights);
  const chart = new Chart(
    indexAxis("state", states.length, (i) => labelText(states[i])),
    y,
  );
  const dots = shown.map((i, k) =>
    chart.dot(
      [(i + 0.5) / states.length, y.place(heights[k])],
      shown.length > 60 ? 1.8 : 4,
      "dot c0",
    ),
  );
  const stages = stagesGrid(solution, MOST_ROWS);
  const sampled = shown.length < states.length;
  const body = markup`<h1>Solved exactly</h1>
    <p>${describeModel(mdp, setting)}.</p><p class="faint">${describeMethod(solution, setting)}</p>
    <figure>${chart.svg("The optimal value of each state", dots)}
    ${sampled && markup`<figcaption>${MOST_DOTS} evenly spaced states.</figcaption>`}</figure>
    ${gridMarkup(solutionGrid(solution, setting, MOST_ROWS))}
    ${states.length > MOST_ROWS && markup`<p class="faint">The first and last states. Use --json for all of them.</p>`}
    ${stages && markup`<h2>The policy by stage</h2><p class="faint">The values above are the first stage's.</p>${gridMarkup(stages)}`}`;
  return page({ title: "Solved exactly", body, notes });
}

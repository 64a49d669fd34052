import type Fraction from "fraction.js";
import { counted } from "../../common/text.js";
import { ratioOf } from "../../exact/fraction.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { signed } from "../../model/model.js";
import type { Pair, Step } from "../../criteria/discounted/paper/primal-dual.js";
import type { Trace } from "../../criteria/discounted/paper/trace.js";
import {
  describeLemmas,
  describeModel,
  labelText,
  pairText,
  shortText,
  someOf,
  valueCells,
  valueText,
} from "../words.js";
import { termsFor } from "../text/trace.js";
import { axisFor, Chart, coarse, indexAxis, spread, type Point } from "./chart.js";
import { gridMarkup, markup, page, type Markup } from "./markup.js";
import { polygonChart } from "./polygon.js";

const MOST_STEPS = 150;
const MOST_STATES = 12;
const MOST_LINES = 6;
const MOST_PAIRS = 16;

/** Every step is in the page already. This shows one at a time. */
const STEPPER = `
const [back, slider, forth] = document.querySelector("nav").children;
function show(wanted) {
  slider.value = wanted;
  for (const part of document.querySelectorAll("[data-step]")) {
    part.toggleAttribute("hidden", part.dataset.step !== slider.value);
  }
  back.disabled = slider.value === slider.min;
  forth.disabled = slider.value === slider.max;
}
const move = (by) => show(slider.valueAsNumber + by);
back.onclick = () => move(-1);
forth.onclick = () => move(1);
slider.oninput = () => move(0);
addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1, Home: -slider.max, End: +slider.max }[event.key];
  if (!by || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  move(by);
});
show(0);
`;

function stepSection({ states }: Mdp, step: Step, position: number, total: number): Markup {
  const set = (pairs: readonly Pair[]): string => someOf(pairs, pairText, MOST_PAIRS) || "empty";
  const shown = new Set([...spread(states.length, MOST_STATES), states.indexOf(step.entering[0])]);
  const rows = [...shown]
    .sort((a, b) => a - b)
    .map((i) => [labelText(states[i]), shortText(step.v[i]), shortText(step.direction[i])]);
  const facts = [
    ["θ", valueText(step.theta, 6)],
    ["entering", pairText(step.entering)],
    ["leaving", pairText(step.leaving)],
    ["pairs that attain θ", set(step.minimizers)],
    ["H", set(step.H)],
    ["J", set(step.J)],
  ];
  const badges = Object.entries(step.lemmas).map(
    ([lemma, outcome]) =>
      markup`<span class="badge ${outcome === "holds" ? "pass" : "undecided"}">Lemma ${lemma} ${outcome}</span>`,
  );
  return markup`<section data-step="${position}"><h2>Step ${step.iteration} of ${total}</h2><p>${badges}</p>
    <dl>${facts.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>
    ${gridMarkup({ headings: ["state", "v", "direction"], numeric: [1, 2], rows })}</section>`;
}

function endSection({ states }: Mdp, values: readonly Fraction[], position: number): Markup {
  const rows = spread(states.length, MOST_STATES).map((i) => [
    labelText(states[i]),
    ...valueCells(values[i]),
  ]);
  return markup`<section data-step="${position}"><h2>The optimum</h2><p>Every state has a pair in H, so v is optimal.</p>
    ${gridMarkup({ headings: ["state", "value", "exactly"], numeric: [1], rows })}</section>`;
}

function historyFigure(mdp: Mdp, { iterations, values }: Trace, shown: readonly Step[]): Markup {
  const lines = spread(mdp.states.length, MOST_LINES);
  const heights = lines.map((i) =>
    [...shown.map(({ v }) => ratioOf(v[i])), signed(modelOf(mdp), ratioOf(values[i]))].map(coarse),
  );
  const across = [...shown.map(({ iteration }) => iteration - 1), iterations].map(
    (k) => (k + 0.5) / (iterations + 1),
  );
  const y = axisFor("v", heights.flat());
  const chart = new Chart(indexAxis("iterations done", iterations + 1, String), y);
  const marks = [
    heights.map((line, k) =>
      chart.line(
        line.map((value, at): Point => [across[at], y.place(value)]),
        `line c${k}`,
      ),
    ),
    across.map(
      (x, k) =>
        markup`<g data-step="${k}">${chart.line(
          [
            [x, 0],
            [x, 1],
          ],
          "line thin dashed ink",
        )}</g>`,
    ),
  ];
  const keys = lines.map(
    (i, k) => markup`<span class="key c${k}">━ state ${labelText(mdp.states[i])}</span> `,
  );
  return markup`<figure>${chart.svg("v by iteration", marks)}<figcaption>${keys}</figcaption></figure>`;
}

/** A page that steps through a run of the algorithm. */
export function tracePage(mdp: Mdp, trace: Trace): string {
  const { steps, iterations, values } = trace;
  const nearest = (k: number): Step => steps.find(({ iteration }) => iteration > k) as Step;
  const shown = [...new Set(spread(iterations, MOST_STEPS).map(nearest))];
  const title = `Optimal after ${counted(iterations, "iteration")}`;
  const remarks = [
    describeLemmas(trace.lemmas),
    mdp.objective === "maximize" && "The steps are in costs, which are the rewards negated.",
    shown.length < iterations && `This page has ${shown.length} of the steps, evenly spaced.`,
    mdp.states.length > MOST_STATES &&
      `Each table shows ${MOST_STATES} of the states, and the state of the entering pair.`,
    "Use the arrow keys, Home and End.",
  ];
  const polygon =
    mdp.states.length === 2 &&
    markup`<figure>${polygonChart(mdp, { ...trace, steps: shown }, true)}
      <figcaption>The shaded region holds every v that satisfies all the constraints.</figcaption></figure>`;
  const terms = termsFor(trace.lemmas).map(
    ([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`,
  );
  const body = markup`<h1>${title}</h1><p>${describeModel(mdp)}.</p><p class="faint">${remarks.filter(Boolean).join(" ")}</p>
    <nav><button>← Back</button><input type="range" aria-label="Step" min="0" max="${shown.length}" value="0"><button>Next →</button></nav>
    <div class="columns"><div aria-live="polite">${shown.map((step, k) => stepSection(mdp, step, k, iterations))}
    ${endSection(mdp, values, shown.length)}</div><div>${polygon}${historyFigure(mdp, trace, shown)}</div></div>
    <h2>What the terms mean</h2><dl>${terms}</dl>`;
  return page({ title, body, notes: mdp.notes, script: STEPPER });
}

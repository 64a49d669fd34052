import { counted, someOf } from "../../common/text.js";
import { ratioOf } from "../../exact/fraction.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { signed } from "../../model/model.js";
import type { Pair } from "../../paper-api/labels.js";
import type { Step } from "../../paper-api/primal-dual.js";
import type { Trace } from "../../paper-api/trace.js";
import { applies, LEMMAS } from "../../paper/3.3-step.js";
import {
  describeModel,
  labelText,
  pairText,
  sentences,
  shortText,
  valuesTable,
  valueText,
} from "../words.js";
import { describeRun, termsFor } from "../text/trace.js";
import { coarse, curvesFigure, indexAxis, spread } from "./chart.js";
import { gridMarkup, markup, page, termList, type Markup } from "./markup.js";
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
  const badges = LEMMAS.map((lemma) => {
    if (applies(lemma, step)) return markup`<span class="badge pass">Lemma ${lemma} holds</span>`;
    const outcome = step.lemmas[lemma] === "degenerate" ? "degenerate" : "does not apply";
    return markup`<span class="badge undecided">Lemma ${lemma} ${outcome}</span>`;
  });
  return markup`<section data-step="${position}"><h2>Step ${step.iteration} of ${total}</h2><p>${badges}</p>
    ${termList(facts)}
    ${gridMarkup({ headings: ["state", "v", "direction"], numeric: [1, 2], rows })}</section>`;
}

function endSection(mdp: Mdp, { values }: Trace, position: number): Markup {
  return markup`<section data-step="${position}"><h2>The optimum</h2><p>Every state has a pair in H, so v is optimal.</p>
    ${gridMarkup(valuesTable(mdp.states, values, spread(values.length, MOST_STATES)))}</section>`;
}

function historyFigure(mdp: Mdp, { iterations, values }: Trace, shown: readonly Step[]): Markup {
  const curves = spread(mdp.states.length, MOST_LINES).map((i) => {
    const last = signed(modelOf(mdp), ratioOf(values[i]));
    return {
      label: mdp.states[i],
      heights: [...shown.map(({ v }) => ratioOf(v[i])), last].map(coarse),
    };
  });
  const done = [...shown.map(({ iteration }) => iteration - 1), iterations];
  const across = done.map((k) => (k + 0.5) / (iterations + 1));
  const caption = sentences(
    curves.length < mdp.states.length && `${curves.length} of the ${mdp.states.length} states.`,
  );
  const x = indexAxis("iterations done", iterations + 1, String);
  return curvesFigure({ x, across, title: "v", caption }, curves, (chart) =>
    across.map(
      (at, k) => markup`<g data-step="${k}">${chart.upright(at, "line thin dashed ink")}</g>`,
    ),
  );
}

/** A page that steps through a run of the algorithm. */
export function tracePage(mdp: Mdp, trace: Trace): string {
  const { steps, iterations } = trace;
  const nearest = (k: number): Step => steps.find(({ iteration }) => iteration > k) as Step;
  const shown = [...new Set(spread(iterations, MOST_STEPS).map(nearest))];
  const title = `Optimal after ${counted(iterations, "iteration")}`;
  const remarks = sentences(
    describeRun(mdp, trace),
    shown.length < iterations && `This page has ${shown.length} of the steps, spread over the run.`,
    mdp.states.length > MOST_STATES &&
      `Each table shows ${MOST_STATES} of the states, and the state of the entering pair.`,
    "Use the arrow keys, Home and End.",
  );
  const polygon =
    mdp.states.length === 2 &&
    markup`<figure>${polygonChart(mdp, { ...trace, steps: shown }, true)}
      <figcaption>In the shaded region, v satisfies all the constraints.</figcaption></figure>`;
  const body = markup`<h1>${title}</h1><p>${describeModel(mdp)}.</p><p class="faint">${remarks}</p>
    <nav><button>← Back</button><input type="range" aria-label="Step" min="0" max="${shown.length}" value="0"><button>Next →</button></nav>
    <div class="columns"><div aria-live="polite">${shown.map((step, k) => stepSection(mdp, step, k, iterations))}
    ${endSection(mdp, trace, shown.length)}</div><div>${polygon}${historyFigure(mdp, trace, shown)}</div></div>
    <h2>What the terms mean</h2>${termList(termsFor(trace.lemmas))}`;
  return page({ title, body, notes: mdp.notes, script: STEPPER });
}

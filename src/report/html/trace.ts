import { counted, someOf } from "../../common/text.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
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
import { describeRun, termsFor, vectorText } from "../text/trace.js";
import { spread } from "./chart.js";
import type { Drawing } from "./grid-layout.js";
import { gridMarkup, markup, page, termList, type Markup } from "./markup.js";
import { polygonChart } from "./polygon.js";
import { atSteps, STEPPER, stepperControls } from "./stepper.js";
import { progressFigures, runPicture } from "./trace-figures.js";

const MOST_STEPS = 150;
const MOST_STATES = 12;
const MOST_ENTRIES = 4;
const MOST_PAIRS = 16;

/** The step in words, in the order in which the paper tells its Example 2. */
function account({ J, H, direction, theta, entering, leaving }: Step): string {
  const rises =
    direction.length <= MOST_ENTRIES ? `The direction is ${vectorText(direction)}, and v` : "v";
  return sentences(
    J.length === 0 && "J is empty, so v can rise alike in every state.",
    H.length > 0 &&
      `${H.length === 1 ? `The pair ${pairText(H[0])}` : `The ${H.length} pairs`} of H must stay tight.`,
    theta.n === 0n
      ? `The pair ${pairText(entering)} is tight already, so θ is 0 and v stays.`
      : `${rises} moves by θ = ${valueText(theta, 6)}, until ${pairText(entering)} becomes tight.`,
    leaving ? `It enters H in place of ${pairText(leaving)}.` : "It enters H.",
  );
}

/** A pair that no line breaks in the middle. */
function unbroken(pair: Pair): string {
  return pairText(pair).replace(", ", ",\u00a0");
}

function stepSection({ states }: Mdp, step: Step, position: number, total: number): Markup {
  const set = (pairs: readonly Pair[]): string => someOf(pairs, unbroken, MOST_PAIRS) || "empty";
  const shown = new Set([...spread(states.length, MOST_STATES), states.indexOf(step.entering[0])]);
  const rows = [...shown]
    .sort((a, b) => a - b)
    .map((i) => [labelText(states[i]), shortText(step.v[i]), shortText(step.direction[i])]);
  const facts = [
    ["J", set(step.J)],
    ["H", set(step.H)],
    ...(step.minimizers.length > 1 ? [["tied for θ", set(step.minimizers)]] : []),
  ];
  const badges = LEMMAS.map((lemma) => {
    if (applies(lemma, step)) return markup`<span class="badge pass">Lemma ${lemma} holds</span>`;
    const outcome = step.lemmas[lemma] === "degenerate" ? "degenerate" : "does not apply";
    return markup`<span class="badge undecided">Lemma ${lemma} ${outcome}</span>`;
  });
  return markup`<section${atSteps([position])}><h2>Step ${step.iteration} of ${total}</h2><p>${account(step)}</p>
    ${termList(facts)}<p>${badges}</p>
    ${gridMarkup({ headings: ["state", "v", "direction"], numeric: [1, 2], rows })}</section>`;
}

function endSection(mdp: Mdp, { values }: Trace, position: number): Markup {
  return markup`<section${atSteps([position])}><h2>The optimum</h2><p>Every state has a pair in H, so v is optimal.</p>
    ${gridMarkup(valuesTable(mdp.states, values, spread(values.length, MOST_STATES)))}</section>`;
}

/** A page that steps through a run of the algorithm. */
export function tracePage(mdp: Mdp, trace: Trace, drawing: Drawing = {}): string {
  const { steps, iterations } = trace;
  const nearest = (k: number): Step => steps.find(({ iteration }) => iteration > k) as Step;
  const shown = [...new Set(spread(iterations, MOST_STEPS).map(nearest))];
  const title = `Optimal after ${counted(iterations, "iteration")}`;
  const remarks = sentences(
    describeRun(mdp, trace),
    shown.length < iterations && `This page has ${shown.length} of the steps, spread over the run.`,
    mdp.states.length > MOST_STATES &&
      `Each table shows ${MOST_STATES} of the states, and the state of the entering pair.`,
  );
  const run = { ...trace, steps: shown };
  const polygon =
    mdp.states.length === 2 &&
    markup`<figure>${polygonChart(mdp, run, true)}
      <figcaption>In the shaded region, v satisfies all the constraints.</figcaption></figure>`;
  const picture = runPicture(modelOf(mdp), run, drawing);
  const body = markup`<h1>${title}</h1><p>${describeModel(mdp)}.${mdp.objective === "maximize" && " v is in costs."}</p><p class="faint">Step through the run with the buttons, or with the arrow keys, Home and End.</p>
    ${stepperControls(shown.length)}
    <div class="run">${picture}<div aria-live="polite">${shown.map((step, k) => stepSection(mdp, step, k, iterations))}
    ${endSection(mdp, trace, shown.length)}</div><div>${polygon}${progressFigures(modelOf(mdp), run)}</div></div>
    <h2>The whole run</h2><p>${remarks}</p>
    <h2>What the terms mean</h2>${termList(termsFor(trace.lemmas))}`;
  return page({ title, body, notes: mdp.notes, script: STEPPER });
}

import { toFloat } from "../../exact/float.js";
import { isFraction, ratioOf } from "../../exact/fraction.js";
import { actionLabel } from "../../model/model.js";
import { isTerminal, pairsOf } from "../../model/table.js";
import type { Listing } from "../listing.js";
import { labelText } from "../words.js";
import { axisFor, Chart, coarse, indexAxis, spread, type Point } from "./chart.js";
import { gridLayout, type Drawing } from "./grid-layout.js";
import type { Heat } from "./heat-map.js";
import { cellText, type Mark } from "./marks.js";
import { figure, gridMarkup, LONGEST_FRACTION, markup, page, type Markup } from "./markup.js";
import { picture } from "./picture.js";

const MOST_ROWS = 240;
const MOST_DOTS = 600;

function valuesFigure({ states, values, quantity }: Listing): Markup | false {
  const shown = spread(states.length, MOST_DOTS).flatMap((state) => {
    const value = values[state];
    return isFraction(value) ? { state, height: coarse(ratioOf(value)) } : [];
  });
  if (shown.length === 0) return false;
  const heights = shown.map(({ height }) => height);
  const y = axisFor(quantity, heights);
  const x = indexAxis("state", states.length, (i) => labelText(states[i]));
  const chart = new Chart(x, y);
  const points = shown.map(({ state }, k): Point => [
    (state + 0.5) / states.length,
    y.place(heights[k]),
  ]);
  const caption = states.length > MOST_DOTS && `${MOST_DOTS} evenly spaced states.`;
  return figure(chart.svg(`The ${quantity} of each state`, chart.dots(points)), caption);
}

/** The values and actions by the model's own states. From a start, a listing has only some of those. */
function heatOf({ model, states, values, quantity, actionsAt, whose }: Listing): Heat {
  const rows =
    states.length === model.states.length
      ? undefined
      : new Map(states.map((label, row) => [label, row]));
  const rowOf = (state: number): number => (rows ? (rows.get(model.states[state]) ?? -1) : state);
  const marks = (state: number): Mark[] => {
    const actions = values[rowOf(state)] ? (actionsAt?.(rowOf(state)) ?? []) : [];
    return pairsOf(model.table, state)
      .filter(
        (pair) => isTerminal(model.table, state) || actions.includes(actionLabel(model, pair)),
      )
      .map((pair) => ({ pair, role: "chosen" }));
  };
  return {
    title: quantity,
    size: (state) => {
      const value = values[rowOf(state)];
      return isFraction(value) ? toFloat(ratioOf(value)) : NaN;
    },
    text: (state) => {
      const value = values[rowOf(state)];
      return isFraction(value) ? cellText(ratioOf(value)) : (value?.replace("Infinity", "∞") ?? "");
    },
    marks,
    meanings: { chosen: whose === "optimal" ? "an optimal action" : "the policy's action" },
  };
}

/** The report of `solve` or `evaluate` as a page. */
export function listingPage(listing: Listing, drawing: Drawing = {}): string {
  const { title, subject, lead, method, model, states, grid, stages, q, notes } = listing;
  const drawn = picture(model, gridLayout(model, drawing), heatOf(listing));
  const body = markup`<h1>${title}</h1>${lead && markup`<p class="lead">${lead}</p>`}
    <p>${subject}.${stages && " The values and actions are the first stage's."}</p>
    ${drawn ?? valuesFigure(listing)}${gridMarkup(grid(MOST_ROWS, LONGEST_FRACTION))}
    ${states.length > MOST_ROWS && markup`<p class="faint">These are the first and last states. Use --json for all of them.</p>`}
    ${stages && markup`<h2>The policy by stage</h2>${gridMarkup(stages(MOST_ROWS))}`}
    ${q && markup`<h2>The Q table</h2><p>${q.meaning}</p>${gridMarkup(q.grid(MOST_ROWS, LONGEST_FRACTION))}`}
    ${method && markup`<h2>Method</h2><p>${method}</p>`}`;
  return page({ title, body, notes });
}

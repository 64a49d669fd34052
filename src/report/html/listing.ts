import { isFraction, ratioOf } from "../../exact/fraction.js";
import type { Listing } from "../listing.js";
import { labelText } from "../words.js";
import { axisFor, Chart, coarse, indexAxis, spread, type Point } from "./chart.js";
import type { Drawing } from "./grid-layout.js";
import { figure, gridMarkup, markup, page, type Markup } from "./markup.js";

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

/** The report of `solve` or `evaluate` as a page. */
export function listingPage(listing: Listing, drawing: Drawing = {}): string {
  void drawing;
  const { title, subject, lead, method, states, grid, stages, notes } = listing;
  const body = markup`<h1>${title}</h1>${lead && markup`<p>${lead}</p>`}
    <p>${subject}.</p>${method && markup`<p class="faint">${method}</p>`}
    ${valuesFigure(listing)}
    ${gridMarkup(grid(MOST_ROWS))}
    ${states.length > MOST_ROWS && markup`<p class="faint">These are the first and last states. Use --json for all of them.</p>`}
    ${stages && markup`<h2>The policy by stage</h2><p class="faint">The values above are the first stage's.</p>${gridMarkup(stages(MOST_ROWS))}`}`;
  return page({ title, body, notes });
}

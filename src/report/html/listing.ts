import { isFraction, ratioOf } from "../../exact/fraction.js";
import type { Listing } from "../listing.js";
import { labelText } from "../words.js";
import { axisFor, Chart, coarse, indexAxis, spread } from "./chart.js";
import { gridMarkup, markup, page, type Markup } from "./markup.js";

const MOST_ROWS = 240;
const MOST_DOTS = 600;

function valuesFigure({ states, values, quantity }: Listing): Markup | false {
  const shown = spread(states.length, MOST_DOTS).flatMap((state) => {
    const value = values[state];
    return isFraction(value) ? { state, height: coarse(ratioOf(value)) } : [];
  });
  if (shown.length === 0) return false;
  const y = axisFor(
    quantity,
    shown.map(({ height }) => height),
  );
  const chart = new Chart(
    indexAxis("state", states.length, (i) => labelText(states[i])),
    y,
  );
  const dots = shown.map(({ state, height }) =>
    chart.dot(
      [(state + 0.5) / states.length, y.place(height)],
      shown.length > 60 ? 1.8 : 4,
      "dot c0",
    ),
  );
  return markup`<figure>${chart.svg(`The ${quantity} of each state`, dots)}
    ${states.length > MOST_DOTS && markup`<figcaption>${MOST_DOTS} evenly spaced states.</figcaption>`}</figure>`;
}

/** The report of `solve` or `evaluate` as a page. */
export function listingPage(listing: Listing): string {
  const { title, subject, lead, method, states, grid, stages, notes } = listing;
  const body = markup`<h1>${title}</h1>${lead && markup`<p>${lead}</p>`}
    <p>${subject}.</p>${method && markup`<p class="faint">${method}</p>`}
    ${valuesFigure(listing)}
    ${gridMarkup(grid(MOST_ROWS))}
    ${states.length > MOST_ROWS && markup`<p class="faint">These are the first and last states. Use --json for all of them.</p>`}
    ${stages && markup`<h2>The policy by stage</h2><p class="faint">The values above are the first stage's.</p>${gridMarkup(stages(MOST_ROWS))}`}`;
  return page({ title, body, notes });
}

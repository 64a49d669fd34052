/** Every step of a run is in its page already. The stepper shows one at a time. */
import { markup, type Content, type Markup } from "./markup.js";

/** The attribute by which an element shows only at these positions, which rise. Runs of them are written as "3-7". */
export function atSteps(steps: readonly number[] | undefined): Content {
  if (!steps) return undefined;
  const firsts = steps.filter((step, k) => steps[k - 1] !== step - 1);
  const lasts = steps.filter((step, k) => steps[k + 1] !== step + 1);
  const runs = firsts.map((first, k) => (first === lasts[k] ? first : `${first}-${lasts[k]}`));
  return markup` data-step="${runs.join(" ")}"`;
}

/** The buttons and the slider, for the positions from 0 to `last`. */
export function stepperControls(last: number): Markup {
  return markup`<nav><button>← Back</button><input type="range" aria-label="Step" min="0" max="${last}" value="0"><button>Next →</button></nav>`;
}

/** The page's script. It scrolls a large diagram to the pair that enters. One that has the focus and is wider than the window keeps the keys, to scroll with. */
export const STEPPER = `
const [back, slider, forth] = document.querySelector("nav").children;
function centre(part, box) {
  const own = part.getBoundingClientRect();
  const { x, y, width, height } = box.getBoundingClientRect();
  box.scrollBy(own.x - x - width / 2, own.y - y - height / 2);
}
function show(wanted) {
  slider.value = wanted;
  const step = slider.valueAsNumber;
  const holds = ([first, last = first]) => +first <= step && step <= +last;
  for (const part of document.querySelectorAll("[data-step]")) {
    const runs = part.dataset.step.split(" ");
    part.toggleAttribute("hidden", !runs.some((run) => holds(run.split("-"))));
  }
  const entering = document.querySelector(".scroll .entering:not([hidden]) .sign");
  if (entering) centre(entering, entering.closest(".scroll"));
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
  if (event.target.matches(".scroll") && event.target.scrollWidth > event.target.clientWidth) return;
  event.preventDefault();
  move(by);
});
show(0);
`;

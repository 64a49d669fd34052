import { range } from "../../common/data.js";
import { toFloat } from "../../exact/float.js";
import type { Mdp } from "../../model/mdp.js";
import type { RunHistory } from "../../paper-api/replay.js";
import type { CheckedResult } from "../../verify/check-result.js";
import { checkSentence } from "../text/check.js";
import { describeSize, sentences } from "../words.js";
import { Chart, indexAxis, linesFigure, logAxis, type Curve, type Point } from "./chart.js";
import { markup, page, type Markup } from "./markup.js";

const MOST_POINTS = 300;

/** The steps in at most MOST_POINTS runs, with the step that `isWorse` than the others of each. */
function worstSteps(
  sizes: readonly (number | null)[],
  isWorse: (a: number, b: number) => boolean,
): { step: number; size: number }[] {
  const length = Math.ceil(sizes.length / MOST_POINTS);
  return range(Math.ceil(sizes.length / length) || 0).flatMap((run) => {
    const own = sizes
      .slice(run * length, (run + 1) * length)
      .flatMap((size, k) => (size === null ? [] : { step: run * length + k, size }));
    return own.length > 0 ? own.reduce((a, b) => (isWorse(b.size, a.size) ? b : a)) : [];
  });
}

/** A run takes a wrong pair once its error, or its epsilon, is as large as the gap that it must resolve. */
function driftFigure({ errors, gaps, steps, tolerance }: RunHistory, wrong?: number): Markup {
  const lines = {
    "drift: the step's largest error": worstSteps(errors, (a, b) => a > b),
    "gap between its two least ratios": worstSteps(gaps, (a, b) => a < b),
  };
  const allowed = toFloat(tolerance.absolute);
  const count = Math.max(errors.length, wrong ?? 1);
  const sizes = Object.values(lines).flatMap((points) => points.map(({ size }) => size));
  const y = logAxis("size", [allowed, ...sizes.filter(Number.isFinite)]);
  const x = indexAxis("step", count, (k) => String(k + 1));
  const chart = new Chart(x, y);
  const across = (step: number): number => (step + 0.5) / count;
  const curves: Curve[] = Object.entries(lines).map(([name, points]) => ({
    name,
    points: points.map(({ step, size }) => [across(step), Math.min(y.place(size), 1)]),
  }));
  const dots = curves.map(
    ({ points }, k) => points.length <= 60 && chart.dots(points, () => `c${k}`),
  );
  const level = [0, 1].map((end): Point => [end, y.place(allowed)]);
  const at = wrong === undefined ? undefined : across(wrong - 1);
  const fault = at !== undefined && [
    chart.upright(at, "line fail"),
    chart.text([at, 1], [4, -10], "end", `wrong step: ${wrong}`, "own fail"),
  ];
  const caption = sentences(
    tolerance.relative.num > 0n && "The relative tolerance is allowed on top of the one drawn.",
    errors.length > MOST_POINTS && "Each point is the worst of its neighbours.",
    count < steps && `The run has ${steps} steps, and those after the wrong one are not judged.`,
  );
  const named = [...curves, { name: "tolerance", points: level }];
  return linesFigure(chart, "The drift of the run at each step", named, [fault, dots], caption);
}

/** The report of `check` as a page. That of a run in floating point plots its drift. */
export function checkPage(mdp: Mdp, check: CheckedResult): string {
  const { verdict, history, step, notes } = check;
  const body = markup`<h1 class="${verdict}">${verdict.toUpperCase()}</h1><p class="lead">${checkSentence(check)}</p>
    <p class="faint">${describeSize(mdp)}.</p>
    ${history && markup`<h2>Drift</h2><p>The exact algorithm was replayed along the run's own choices. The drift is how far the run's numbers are from the replay's. Where the gap is no larger than the drift, or than the run's epsilon, the wrong pair can enter.</p>${driftFigure(history, step)}`}`;
  return page({ title: `Check: ${verdict}`, body, notes });
}

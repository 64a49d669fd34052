/** The pictures of a run of the primal-dual algorithm. Each follows the page's stepper. */
import { toFloat } from "../../exact/float.js";
import { ratioOf } from "../../exact/fraction.js";
import { subtract, type Ratio } from "../../exact/ratio.js";
import { signed, type Model } from "../../model/model.js";
import { pairWith, type Pair } from "../../paper-api/labels.js";
import type { Trace } from "../../paper-api/trace.js";
import {
  axisFor,
  Chart,
  coarse,
  curvesFigure,
  indexAxis,
  linesFigure,
  logAxis,
  spread,
  type Axis,
  type Curve,
} from "./chart.js";
import { diagramFigure, MOST_DRAWN_STATES } from "./diagram.js";
import { gridLayout, type Drawing } from "./grid-layout.js";
import { heatFigures, MOST_MARKED } from "./heat-map.js";
import { cellText, smallText, type Mark, type Role } from "./marks.js";
import { markup, type Content, type Markup } from "./markup.js";
import { atSteps } from "./stepper.js";

/** Up to so many states, v itself is plotted and is written in the diagram. */
const FEW_STATES = 12;
const MOST_LINES = 6;

const MEANINGS = { chosen: "in H, and so in J", tight: "in J only", entering: "enters H" };
const SIGNS = { chosen: "H", tight: "J", entering: "+" };

/** v at each position of the stepper. The last is the optimum. */
function pathOf(model: Model, { steps, values }: Trace): Ratio[][] {
  const optimum = values.map((value) => signed(model, ratioOf(value)));
  return [...steps.map(({ v }) => v.map(ratioOf)), optimum];
}

/** Each pair in each role that it has, with the positions where it has it. The end shows H alone. */
function marksOf(model: Model, { steps }: Trace): Mark[] {
  const numbered = (pairs: readonly Pair[]): number[] =>
    pairs.map((pair) => pairWith(model, pair) as number);
  const positions = steps.map(({ J, H, entering }) => {
    const chosen = numbered(H);
    const tight = numbered(J).filter((pair) => !chosen.includes(pair));
    const [enters] = numbered([entering]);
    return { tight: tight.filter((pair) => pair !== enters), chosen, entering: [enters] };
  });
  const { chosen, entering } = positions[positions.length - 1];
  const { state } = model.table;
  const kept = chosen.filter((pair) => state[pair] !== state[entering[0]]);
  positions.push({ tight: [], chosen: [...kept, ...entering], entering: [] });

  return (["tight", "chosen", "entering"] satisfies Role[]).flatMap((role) => {
    const stepsOf = new Map<number, number[]>();
    positions.forEach((position, k) => {
      for (const pair of position[role]) stepsOf.set(pair, [...(stepsOf.get(pair) ?? []), k]);
    });
    return [...stepsOf].map(([pair, steps]) => ({ pair, role, steps }));
  });
}

/** J, H and the entering pair on the model's grid or diagram, unless it is too large for both. */
export function runPicture(model: Model, run: Trace, drawing: Drawing): Markup | undefined {
  const layout = gridLayout(model, drawing);
  if (layout && Math.max(layout.rows, layout.columns) <= MOST_MARKED) {
    const marks = marksOf(model, run);
    return heatFigures(model, layout, {
      title: "optimal value",
      size: (state) => toFloat(ratioOf(run.values[state])),
      text: (state) => cellText(ratioOf(run.values[state])),
      marks: (state) => marks.filter(({ pair }) => model.table.state[pair] === state),
      meanings: MEANINGS,
    });
  }
  if (model.states.length > MOST_DRAWN_STATES) return undefined;
  const path = model.states.length <= FEW_STATES ? pathOf(model, run) : [];
  return diagramFigure(model, {
    marks: marksOf(model, run),
    meanings: MEANINGS,
    signs: SIGNS,
    title: path.length > 0 ? "v" : undefined,
    amounts: (state) => path.map((v) => smallText(v[state])),
  });
}

/** The axis of iterations, with the place of each of the stepper's positions on it. */
interface Timeline {
  readonly x: Axis;
  readonly across: number[];
}

function cursors({ across }: Timeline, chart: Chart): Markup[] {
  return across.map(
    (at, k) => markup`<g${atSteps([k])}>${chart.upright(at, "line thin dashed ink")}</g>`,
  );
}

function curve({ across }: Timeline, name: string, heights: readonly number[]): Curve {
  return { name, points: heights.map((height, k) => [across[k], height]) };
}

function valuesFigure({ states }: Model, path: readonly Ratio[][], timeline: Timeline): Markup {
  const curves = spread(states.length, MOST_LINES).map((i) => ({
    label: states[i],
    heights: path.map((v) => coarse(v[i])),
  }));
  const caption =
    curves.length < states.length ? `${curves.length} of the ${states.length} states.` : undefined;
  return curvesFigure({ ...timeline, title: "v", caption }, curves, (chart) =>
    cursors(timeline, chart),
  );
}

/** v starts far below the optimum and rises in all states together, so only its distance tells the states apart. */
function distanceFigure(path: readonly Ratio[][], timeline: Timeline): Markup {
  const optimum = path[path.length - 1];
  const sorted = path.map((v) =>
    v.map((entry, i) => toFloat(subtract(optimum[i], entry))).sort((a, b) => b - a),
  );
  const ranks = { "farthest state": 0, median: 0.5, "nearest state": 1 };
  const lines = Object.values(ranks).map((share) =>
    sorted.map((distances) => distances[Math.floor(share * (distances.length - 1))]),
  );
  const y = logAxis("distance of v from the optimum", lines.flat());
  const chart = new Chart(timeline.x, y);
  const curves = Object.keys(ranks).map((name, k) => curve(timeline, name, lines[k].map(y.place)));
  return linesFigure(chart, `The ${y.title} at each step`, curves, cursors(timeline, chart));
}

function sizesFigure({ states }: Model, { steps }: Trace, timeline: Timeline): Markup {
  const sizes = {
    H: [...steps.map(({ H }) => H.length), states.length],
    J: steps.map(({ J }) => J.length),
  };
  const whole = (count: number): Ratio => ({ num: BigInt(count), den: 1n });
  const y = axisFor("pairs", [0, ...sizes.H, ...sizes.J].map(whole));
  const chart = new Chart(timeline.x, y);
  const curves = Object.entries(sizes).map(([name, counts]) =>
    curve(timeline, `pairs in ${name}`, counts.map(whole).map(y.place)),
  );
  const caption = `The run ends when H has a pair for each of the ${states.length} states. It is level where a pair replaces another.`;
  return linesFigure(
    chart,
    "The sizes of H and J at each step",
    curves,
    cursors(timeline, chart),
    caption,
  );
}

/** How the run approaches the optimum. */
export function progressFigures(model: Model, run: Trace): Content {
  const { steps, iterations } = run;
  const done = [...steps.map(({ iteration }) => iteration - 1), iterations];
  const timeline = {
    x: indexAxis("iterations done", iterations + 1, String),
    across: done.map((k) => (k + 0.5) / (iterations + 1)),
  };
  const path = pathOf(model, run);
  if (model.states.length <= FEW_STATES) return valuesFigure(model, path, timeline);
  return [distanceFigure(path, timeline), sizesFigure(model, run, timeline)];
}

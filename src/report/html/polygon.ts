/** A model of two states in the plane: the feasible region, and two ways across it. */
import type Fraction from "fraction.js";
import { counted } from "../../common/text.js";
import { toFloat } from "../../exact/float.js";
import { ratioOf } from "../../exact/fraction.js";
import { divide, magnitude, max, ONE, type Ratio } from "../../exact/ratio.js";
import { slacksAt } from "../../model/constraint.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { signed } from "../../model/model.js";
import type { Trace } from "../../paper-api/trace.js";
import { valueIteration } from "../../paper-api/value-iteration.js";
import { labelText } from "../words.js";
import { axisFor, Chart, type LinearAxis, type Point } from "./chart.js";
import { markup, type Markup } from "./markup.js";
import { atSteps } from "./stepper.js";

const MOST_STAIRS = 100;

/** The part of a convex polygon where an affine function is at least 0. */
function clip(polygon: readonly Point[], slack: (point: Point) => number): Point[] {
  return polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const here = slack(from);
    const there = slack(to);
    const share = here / (here - there);
    const crossing: Point = [
      from[0] + share * (to[0] - from[0]),
      from[1] + share * (to[1] - from[1]),
    ];
    return [...(here >= 0 ? [from] : []), ...(here >= 0 !== there >= 0 ? [crossing] : [])];
  });
}

function feasibleRegion(mdp: Mdp, x: LinearAxis, y: LinearAxis): Point[] {
  const corners = [
    [x.low, y.low],
    [x.high, y.low],
    [x.low, y.high],
  ];
  const slacks = corners.map((corner) => slacksAt(modelOf(mdp).table, corner));
  const square: Point[] = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  return slacks[0].reduce((polygon, _, pair) => {
    const own = slacks.map((atCorner) => atCorner[pair]);
    const size = own.map(magnitude).reduce(max);
    const [origin, right, top] = own.map((slack) =>
      toFloat(divide(slack, size.num === 0n ? ONE : size)),
    );
    return clip(
      polygon,
      ([across, up]) => origin + across * (right - origin) + up * (top - origin),
    );
  }, square);
}

function staircase(mdp: Mdp, start: readonly Fraction[]): (readonly Fraction[])[] {
  const points = [start];
  for (const { next } of valueIteration(mdp, { variant: "gauss-seidel-jacobi", start })) {
    if (points.push(next) > MOST_STAIRS + 1) break;
  }
  return points;
}

/** With `stepped`, each point of the path gets a ring that the page shows at its own step. */
export function polygonChart(mdp: Mdp, trace: Trace, stepped: boolean): Markup {
  const { steps, iterations, values } = trace;
  const optimum = values.map((value) => signed(modelOf(mdp), ratioOf(value)));
  const path = [...steps.map(({ v }) => v.map(ratioOf)), optimum];
  const [x, y] = [0, 1].map((i) =>
    axisFor(
      `v of state ${[...labelText(mdp.states[i])].slice(0, 30).join("")}`,
      path.map((v) => v[i]),
      12n,
    ),
  );
  const place = (v: readonly Ratio[]): Point => [x.place(v[0]), y.place(v[1])];
  const chart = new Chart(x, y, 400);
  const region = feasibleRegion(mdp, x, y);
  const stairs = staircase(mdp, steps[0].v).map((v) => place(v.map(ratioOf)));
  const rings = path.map(
    (v, k) => markup`<g${atSteps([k])}>${chart.dot(place(v), 8, "line ink")}</g>`,
  );
  const climbed =
    stairs.length > MOST_STAIRS + 1
      ? `over ${MOST_STAIRS} steps`
      : counted(stairs.length - 1, "step");
  const keys = [`primal-dual: ${counted(iterations, "step")}`, `Gauss-Seidel-Jacobi: ${climbed}`];
  const description =
    "The feasible region, with the paths of the primal-dual algorithm and of value iteration";
  return chart.svg(description, [
    chart.line([...region, ...region.slice(0, 1)], "region"),
    chart.line(stairs, "line thin c1"),
    chart.line(path.map(place), "line c0"),
    path.map((v) => chart.dot(place(v), 4, "dot c0")),
    stepped && rings,
    chart.text(place(optimum), [-12, -8], "end", "optimum", "own ink"),
    keys.map((key, k) => chart.text([1, 0], [-6, 17 * k - 26], "end", key, `own c${k}`)),
  ]);
}

/** Axes, lines and dots in SVG. Exact numbers are placed first and rounded last, so any size fits. */
import { range } from "../../common/data.js";
import { toFloat } from "../../exact/float.js";
import { decimalText } from "../../exact/print.js";
import {
  add,
  compare,
  divide,
  max,
  min,
  multiply,
  ONE,
  ratio,
  subtract,
  times,
  type Ratio,
} from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import type { Label } from "../../model/labels.js";
import { labelText } from "../words.js";
import { key } from "./marks.js";
import { figure, markup, type Content, type Markup } from "./markup.js";

/** Shares of the width and of the height, from the bottom left. */
export type Point = readonly [x: number, y: number];

/** A title, and labels at shares of the length. */
export interface Axis {
  readonly title: string;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

/** An axis that places exact numbers. */
export interface LinearAxis extends Axis {
  readonly low: Ratio;
  readonly high: Ratio;
  readonly place: (value: Ratio) => number;
}

/** An axis that holds these values, with `margin` percent to spare at each end. */
export function axisFor(title: string, values: readonly Ratio[], margin: bigint = 4n): LinearAxis {
  const least = values.reduce(min);
  const most = values.reduce(max);
  const span = compare(least, most) === 0 ? ONE : subtract(most, least);
  const spare = multiply(span, compare(least, most) === 0 ? ONE : ratio(margin, 100n));
  const low = subtract(least, spare);
  const high = add(most, spare);
  const width = subtract(high, low);
  const place = (value: Ratio): number => toFloat(divide(subtract(value, low), width));

  // A step of 1, 2 or 5 times a power of ten, which gives three to seven ticks.
  const rough = decimalText(divide(width, ratio(3n)), 1, "down");
  const step = readRatio(rough.replace(/[1-9]/, (digit) => "122255555"[Number(digit) - 1]));
  const { num, den } = divide(low, step);
  const ticks = range(10)
    .map((k) => times(step, num / den + BigInt(k - 1)))
    .map((value) => ({ at: place(value), label: decimalText(value, 6) }))
    .filter(({ at }) => at >= 0 && at <= 1);
  return { title, ticks, low, high, place };
}

/** Powers of ten, with 0 on a line of its own at the bottom. */
export function logAxis(
  title: string,
  sizes: readonly number[],
): Axis & { place: (size: number) => number } {
  const logOf = (size: number): number => Math.min(Math.log10(size), 309);
  const logs = sizes.filter((size) => size > 0).map(logOf);
  const low = Math.floor(Math.min(...logs, logs[0] ?? 0) - 0.2);
  const step = Math.ceil((Math.max(...logs, low) + 0.2 - low) / 5);
  const count = Math.ceil((Math.max(...logs, low) + 0.2 - low) / step);
  const placeLog = (log: number): number => 0.14 + (0.86 * (log - low)) / (count * step);
  const ticks = range(count + 1).map((k) => ({
    at: placeLog(low + k * step),
    label: `1e${low + k * step}`,
  }));
  return {
    title,
    ticks: [{ at: 0.02, label: "0" }, ...ticks],
    place: (size) => (size > 0 ? placeLog(logOf(size)) : 0.02),
  };
}

/** An axis for the indexes below `count`, which places index k at (k + ½) / count. */
export function indexAxis(title: string, count: number, label: (index: number) => string): Axis {
  const indexes = new Set(range(5).map((k) => Math.round((k * (count - 1)) / 4)));
  const short = (text: string): string =>
    [...text].length > 10 ? `${[...text].slice(0, 9).join("")}…` : text;
  return {
    title,
    ticks: [...indexes].map((k) => ({ at: (k + 0.5) / count, label: short(label(k)) })),
  };
}

const WIDTH = 420;
const TOP = 24;
const BOTTOM = 40;
/** No character of a label is expected to be wider. */
const CHARACTER = 8;

/** Makes the marks of one plot, and then the plot around them. */
export class Chart {
  /** The margins, which hold the labels of the y axis and half of the last one on the x axis. */
  private readonly left: number;
  private readonly right: number;

  constructor(
    private readonly x: Axis,
    private readonly y: Axis,
    private readonly height: number = 260,
  ) {
    const widthOf = ({ ticks }: Axis): number =>
      CHARACTER * Math.max(...ticks.map(({ label }) => label.length), 2);
    this.right = 6 + widthOf(x) / 2;
    this.left = Math.max(10 + widthOf(y), this.right);
  }

  private pixels([x, y]: Point): [string, string] {
    const across = this.left + x * (WIDTH - this.left - this.right);
    const down = TOP + (1 - y) * (this.height - TOP - BOTTOM);
    return [across.toFixed(1), down.toFixed(1)];
  }

  line(points: readonly Point[], classes: string): Markup {
    return markup`<polyline class="${classes}" points="${points.map((p) => this.pixels(p)).join(" ")}"/>`;
  }

  dot(point: Point, radius: number, classes: string): Markup {
    const [x, y] = this.pixels(point);
    return markup`<circle class="${classes}" cx="${x}" cy="${y}" r="${radius}"/>`;
  }

  box(topLeft: Point, bottomRight: Point, classes: string, title: string): Markup {
    const [left, top] = this.pixels(topLeft);
    const [right, bottom] = this.pixels(bottomRight);
    return markup`<path class="dot ${classes}" d="M${left} ${top}H${right}V${bottom}H${left}Z"><title>${title}</title></path>`;
  }

  text(point: Point, [dx, dy]: Point, anchor: string, text: string, classes: string = ""): Markup {
    const [x, y] = this.pixels(point);
    return markup`<text class="${classes}" x="${x}" y="${y}" dx="${dx}" dy="${dy}" text-anchor="${anchor}">${text}</text>`;
  }

  /** A dot at each point. Where there are many, they are small. */
  dots(points: readonly Point[], classesOf: (k: number) => string = () => "c0"): Markup[] {
    return points.map((point, k) =>
      this.dot(point, points.length > 60 ? 2 : 4, `dot ${classesOf(k)}`),
    );
  }

  /** A line from the bottom to the top. */
  upright(x: number, classes: string): Markup {
    const ends = [0, 1].map((y): Point => [x, y]);
    return this.line(ends, classes);
  }

  svg(description: string, marks: Content): Markup {
    const { x, y } = this;
    const level = (at: number): Point[] => [0, 1].map((end) => [end, at]);
    return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${this.height}" role="img" aria-label="${description}">
      ${y.ticks.map(({ at, label }) => [this.line(level(at), "rule"), this.text([0, at], [-6, 4], "end", label)])}
      ${x.ticks.map(({ at, label }) => [this.upright(at, "rule"), this.text([at, 0], [0, 16], "middle", label)])}
      ${this.text([0.5, 0], [0, 34], "middle", x.title)}${this.text([0, 1], [4 - this.left, -10], "start", y.title)}
      ${marks}</svg>`;
  }
}

/** At most `most` indexes below `count`, evenly spread, with the first and the last. */
export function spread(count: number, most: number): number[] {
  return count <= most
    ? range(count)
    : range(most).map((k) => Math.round((k * (count - 1)) / (most - 1)));
}

/** A number cut to the digits that a chart can show, so that placing it is quick. */
export function coarse(value: Ratio): Ratio {
  return readRatio(decimalText(value, 30));
}

/** A line, with its name for the legend. */
export interface Curve {
  readonly name: string;
  readonly points: readonly Point[];
}

/** A figure of up to six lines. Each has its own dashes as well as its own colour. */
export function linesFigure(
  chart: Chart,
  description: string,
  curves: readonly Curve[],
  marks: Content,
  caption?: string,
): Markup {
  const classes = (k: number): string => `line c${k} d${k}`;
  const lines = curves.map(({ points }, k) => chart.line(points, classes(k)));
  const keys = curves.map(({ name }, k) =>
    key(markup`<path class="${classes(k)}" d="M-15 0H15"/>`, name),
  );
  const plot = chart.svg(description, [marks, lines]);
  return figure(plot, [keys, caption && markup`<br>${caption}`]);
}

/** A figure with a line for each of these states, through its heights at the places `across`. */
export function curvesFigure(
  { x, across, title, caption }: { x: Axis; across: number[]; title: string; caption?: string },
  curves: readonly { label: Label; heights: readonly Ratio[] }[],
  marks: (chart: Chart) => Content,
): Markup {
  const all = curves.flatMap(({ heights }) => heights);
  const y = axisFor(title, all);
  const chart = new Chart(x, y);
  const lines = curves.map(({ label, heights }) => ({
    name: `state ${labelText(label)}`,
    points: heights.map((height, at): Point => [across[at], y.place(height)]),
  }));
  return linesFigure(chart, `${title} against ${x.title}`, lines, marks(chart), caption);
}

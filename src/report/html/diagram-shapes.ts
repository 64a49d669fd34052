/** The lines, boxes and signs that a diagram is made of, in SVG. */
import type { Arrow, Box, Point } from "./diagram-layout.js";
import { rounded } from "./marks.js";
import { markup, type Content, type Markup } from "./markup.js";

/** A line turns a corner within this many pixels. */
const BEND = 22;

/** Where the line from a box's middle to a point leaves the box. */
function edgeOf({ x, y, width, height, isOval }: Box, towards: Point): Point {
  const across = Math.abs(towards.x - x) / (width / 2 + 1);
  const down = Math.abs(towards.y - y) / (height / 2 + 1);
  const reach = isOval ? Math.hypot(across, down) : Math.max(across, down);
  return { x: x + (towards.x - x) / reach, y: y + (towards.y - y) / reach };
}

function pointText({ x, y }: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}

/** Where a line from a corner to another point has finished turning. */
function near(corner: Point, { x, y }: Point): Point {
  const share = Math.min(0.5, BEND / Math.hypot(x - corner.x, y - corner.y));
  return { x: corner.x + share * (x - corner.x), y: corner.y + share * (y - corner.y) };
}

/** A smooth line along Dagre's points. Only an arrow to an outcome has a head. */
export function arrowMarkup({ from, to, isReversed, placed }: Arrow, hasHead: boolean): Markup {
  const bends = (placed.points as Point[]).slice(1, -1);
  if (isReversed) bends.reverse();
  const last = bends[bends.length - 1];
  const tip = edgeOf(to, last);
  const points = [edgeOf(from, bends[0]), ...bends, tip];
  const curves = bends.map((bend, k) => {
    const [before, after] = [points[k], points[k + 2]].map((other) => pointText(near(bend, other)));
    return `L${before}Q${pointText(bend)} ${after}`;
  });
  const angle = (Math.atan2(tip.y - last.y, tip.x - last.x) * 180) / Math.PI;
  const head = markup`<path class="head" d="M1 0l-8 -4v8z" transform="translate(${pointText(tip)}) rotate(${rounded(angle)})"/>`;
  return markup`<path d="M${pointText(points[0])}${curves}L${pointText(tip)}"/>${hasHead && head}`;
}

/** A box with rounded corners. */
export function rectangle({ x, y, width, height }: Box, classes: string): Markup {
  return markup`<rect class="${classes}" x="${rounded(x - width / 2)}" y="${rounded(y - height / 2)}" width="${width}" height="${height}" rx="3"/>`;
}

/** An arrow's probability, on a patch that hides the lines under it. */
export function chance({ text, placed }: Arrow): Content {
  const { x = 0, y = 0, width = 0, height = 0 } = placed;
  return (
    text &&
    markup`${rectangle({ x, y, width, height }, "plate")}<text class="chance" x="${rounded(x)}" y="${rounded(y + 4)}">${text}</text>`
  );
}

/** The oval that fills a box. */
export function oval({ x, y, width, height }: Box): Markup {
  return markup`<ellipse cx="${rounded(x)}" cy="${rounded(y)}" rx="${rounded(width / 2)}" ry="${height / 2}"/>`;
}

/** Line k of `count` lines of text in the middle of a box. */
export function lineIn(
  { x, y }: Box,
  k: number,
  count: number,
  text: string,
  more?: Content,
): Markup {
  const baseline = y + 4 + 13 * (k - (count - 1) / 2);
  return markup`<text class="${k === 0 ? "name" : "amount"}" x="${rounded(x)}" y="${rounded(baseline)}"${more}>${text}</text>`;
}

/** A sign in a small disc, if there is a sign. */
export function signAt(x: number, y: number, sign: string | undefined): Content {
  return (
    sign &&
    markup`<g class="sign" transform="translate(${pointText({ x, y })})"><circle r="7"/><text y="3.5">${sign}</text></g>`
  );
}

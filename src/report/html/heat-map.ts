/** A grid of states, shaded by a number, with arrows or labels for the actions. */
import stringWidth from "string-width";
import { range } from "../../common/data.js";
import { actionLabel, type Model } from "../../model/model.js";
import { actionsAreAlike } from "../../question/policy.js";
import { labelText, sentences } from "../words.js";
import type { Direction, GridLayout } from "./grid-layout.js";
import { cut, key, keysFor, rounded, type Mark, type Meanings, type Role } from "./marks.js";
import { markup, type Content, type Markup } from "./markup.js";
import { atSteps } from "./stepper.js";

/** What a heat map shows. */
export interface Heat {
  /** The name of the number, such as "optimal value". */
  readonly title: string;
  /** It is not finite where the state has no place on the scale. */
  size(state: number): number;
  /** The number to a few digits. */
  text(state: number): string;
  /** Given for errors and losses, whose scale starts at 0: the state where they are worst. */
  readonly worst?: number;
  marks(state: number): readonly Mark[];
  readonly meanings: Meanings;
}

/** A rectangle of cells. */
interface Area {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly columns: number;
}

/** The side of a cell, in the picture's own units. */
const CELL = 48;
const SHADES = 12;
/** The most cells along a side that a phone can show: with their numbers, with arrows, and shaded. */
const MOST_NUMBERED = 12;
export const MOST_MARKED = 24;
const MOST_SHADED = 125;
const CLOSE_UP = 8;

/** The darkest shade leaves ink readable on it, in a light page and in a dark one. */
function opacityOf(shade: number): string {
  return (0.04 + (0.56 * shade) / (SHADES - 1)).toFixed(2);
}

function arrow([down, right]: Direction, from: number, to: number): string {
  const at = (along: number, aside: number): string =>
    `${right * along + down * aside} ${down * along + right * aside}`;
  return `M${at(from, 0)}L${at(to, 0)}M${at(to - 5, -4)}L${at(to, 0)}L${at(to - 5, 4)}`;
}

const CROSS = markup`<path class="cross" d="M-3 -3L3 3M3 -3L-3 3"/>`;
const NO_CHOICE = markup`<rect class="alike" x="-5" y="-5" width="10" height="10" rx="2"/>`;

/** A wrong arrow is crossed out. Several arrows in one place start from its middle. */
function arrowMark(direction: Direction, role: Role, alone: boolean): Markup {
  const path = markup`<path d="${alone ? arrow(direction, -9, 9) : arrow(direction, 0, 11)}"/>`;
  const [down, right] = direction.map((step) => (alone ? -3 * step : 0));
  const cross = role === "wrong" && markup`<g transform="translate(${right} ${down})">${CROSS}</g>`;
  const halo =
    role === "entering" &&
    markup`<circle class="halo" cx="${direction[1] * 6}" cy="${direction[0] * 6}" r="9"/>`;
  return markup`${halo}${path}${cross}`;
}

function labelMark(names: readonly string[], y: number): Markup {
  const text = cut(names.join(" "), 7);
  const size = Math.min(15, 68 / stringWidth(text));
  return markup`<text y="${rounded(y + size / 3)}" font-size="${rounded(size)}">${text}</text>`;
}

/** A cell's marks around the origin. What is wrong stands to the left of what is right, or above it. */
function cellMarks(model: Model, { directions }: GridLayout, marks: readonly Mark[]): Content {
  const directionOf = ({ pair }: Mark): Direction | undefined =>
    directions[model.table.action[pair]];
  const nameOf = ({ pair }: Mark): string => labelText(actionLabel(model, pair));
  const hasArrows = marks.every(directionOf);
  const isSplit =
    marks.some(({ role }) => role === "wrong") && marks.some(({ role }) => role !== "wrong");
  return marks.map((mark) => {
    const { role, steps } = mark;
    const alike = steps ? [mark] : marks.filter((each) => each.role === role);
    const side = isSplit ? (role === "wrong" ? -1 : 1) : 0;
    const attributes = markup`class="mark ${role}"${atSteps(steps)}`;
    if (hasArrows) {
      const shift = isSplit && markup` transform="translate(${11 * side})"`;
      const alone = !steps && alike.length === 1;
      return markup`<g ${attributes}${shift}>${arrowMark(directionOf(mark) as Direction, role, alone)}</g>`;
    }
    // Labels would cover each other, so the tight pairs get none, and the pair that enters has its own line.
    if (mark !== alike[0] || role === "tight") return null;
    const y = steps ? (role === "entering" ? 7 : -5) : 6 * side;
    return markup`<g ${attributes}>${labelMark(alike.map(nameOf), y)}</g>`;
  });
}

/** The state that stands for a square block of cells: its worst, or else the one nearest its middle. */
function stateOfBlock(layout: GridLayout, heat: Heat, area: Area): number {
  const { top, left, rows, columns } = area;
  let best = -1;
  let highest = -Infinity;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const state = layout.stateAt[(top + row) * layout.columns + left + column];
      if (state < 0) continue;
      const rank =
        heat.worst === undefined
          ? -Math.hypot(row + 0.5 - rows / 2, column + 0.5 - columns / 2)
          : heat.size(state);
      if (best >= 0 && !(rank > highest)) continue;
      best = state;
      highest = rank;
    }
  }
  return best;
}

interface Block extends Area {
  readonly state: number;
}

/** The area in blocks of `side` cells each way, without those that hold no state. */
function blocksOf(layout: GridLayout, heat: Heat, area: Area, side: number): Block[] {
  const starts = (length: number): number[] => range(Math.ceil(length / side)).map((k) => k * side);
  return starts(area.rows)
    .flatMap((row) =>
      starts(area.columns).map((column) => {
        const block = {
          top: area.top + row,
          left: area.left + column,
          rows: Math.min(side, area.rows - row),
          columns: Math.min(side, area.columns - column),
        };
        return { ...block, state: stateOfBlock(layout, heat, block) };
      }),
    )
    .filter(({ state }) => state >= 0);
}

/** The shading, as one path for each shade, and the legend of its scale. */
function shading(heat: Heat, blocks: readonly Block[]): { paths: Markup; scale: Content } {
  const sized = blocks
    .map((block) => ({ block, size: heat.size(block.state) }))
    .filter(({ size }) => Number.isFinite(size) || heat.worst !== undefined);
  const finite = sized.filter(({ size }) => Number.isFinite(size)).sort((a, b) => a.size - b.size);
  const low = heat.worst === undefined ? (finite[0]?.size ?? 0) : 0;
  const high = finite.at(-1)?.size ?? 0;
  const outlines = range(SHADES).map(() => "");
  for (const { block, size } of sized) {
    const share = size === low ? 0 : (size / 2 - low / 2) / (high / 2 - low / 2);
    const shade = share <= 1 ? Math.ceil(share * (SHADES - 1)) : SHADES - 1;
    outlines[shade] +=
      `M${block.left} ${block.top}h${block.columns}v${block.rows}h${-block.columns}z`;
  }
  const hue = heat.worst === undefined ? "c0" : "c1";
  const paths = outlines.map(
    (d, shade) => d && markup`<path fill-opacity="${opacityOf(shade)}" d="${d}"/>`,
  );
  const swatches = range(SHADES).map(
    (k) => markup`<rect x="${k}" width="1" height="1" fill-opacity="${opacityOf(k)}"/>`,
  );
  const ends = [finite[0], finite.at(-1)].map((end) => end && heat.text(end.block.state));
  const ramp = markup`<svg class="ramp shades ${hue}" viewBox="0 0 ${SHADES} 1" aria-hidden="true">${swatches}</svg>`;
  return {
    paths: markup`<g class="shades ${hue}" transform="scale(${CELL})">${paths}</g>`,
    scale: high > low && markup`: ${low === 0 ? "0" : ends[0]} ${ramp} ${ends[1]}`,
  };
}

/** A cell's frame, name, number and marks, around the origin. */
function cell(
  model: Model,
  layout: GridLayout,
  heat: Heat,
  state: number,
  numbered: boolean,
): Markup {
  const name = labelText(model.states[state]);
  const marks = heat.marks(state);
  const isWrong = marks.some(({ role }) => role === "wrong");
  const actions = marks
    .filter(({ steps }) => !steps)
    .map(({ pair, role }) => ` ${labelText(actionLabel(model, pair))}: ${heat.meanings[role]}.`);
  const inset = isWrong ? 1.2 : 0;
  const frame = markup`<rect class="${isWrong ? "frame wrong" : "frame"}" x="${inset - CELL / 2}" y="${inset - CELL / 2}" width="${CELL - 2 * inset}" height="${CELL - 2 * inset}"/>`;
  const texts =
    numbered &&
    markup`<text class="name" x="-21" y="-14.5">${cut(name, 8)}</text><text class="amount" y="21">${heat.text(state)}</text>`;
  const drawn = hasNoChoice(model, state, marks) ? NO_CHOICE : cellMarks(model, layout, marks);
  const zoom = !numbered && !isWrong && markup` transform="scale(1.5)"`;
  return markup`<title>State ${name}, ${heat.title} ${heat.text(state)}.${actions}</title>${frame}${texts}<g${zoom}>${drawn}</g>`;
}

function hasNoChoice({ table }: Model, state: number, marks: readonly Mark[]): boolean {
  return marks.length > 0 && actionsAreAlike(table, state);
}

function sampleOf(layout: GridLayout, role: Role): Markup {
  const sample = layout.directions.some(Boolean)
    ? arrowMark([0, 1], role, true)
    : labelMark(["abc"], 0);
  return markup`<g class="mark ${role}">${sample}</g>`;
}

/** One area of the grid as an SVG, with what its caption needs. `overlay` is drawn on top. */
export function heatMap(
  model: Model,
  layout: GridLayout,
  heat: Heat,
  area: Area = { top: 0, left: 0, rows: layout.rows, columns: layout.columns },
  overlay?: Content,
): { svg: Markup; legend: Markup; remark: string } {
  const longest = Math.max(area.rows, area.columns);
  const shadedSide = Math.ceil(longest / MOST_SHADED);
  const markedSide = Math.ceil(longest / MOST_MARKED);
  const { paths, scale } = shading(heat, blocksOf(layout, heat, area, shadedSide));
  // A sample of the arrows shows how a policy flows, but would hide most of what is wrong with one.
  const marked =
    markedSide > 1 && heat.worst !== undefined ? [] : blocksOf(layout, heat, area, markedSide);
  const cells = marked.map(({ top, left, rows, columns, state }) => {
    const place = `translate(${(left + columns / 2) * CELL} ${(top + rows / 2) * CELL}) scale(${Math.min(rows, columns)})`;
    return markup`<g transform="${place}">${cell(model, layout, heat, state, area.columns <= MOST_NUMBERED && markedSide === 1)}</g>`;
  });
  const box = [area.left, area.top, area.columns, area.rows].map((length) => length * CELL);
  const description = `The ${heat.title} of each state, in a grid of ${area.rows} rows and ${area.columns} columns`;
  const width = Math.round(Math.min(68 * area.columns, (640 * area.columns) / area.rows));
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" class="${markedSide > 1 ? "grid sampled" : "grid"}" viewBox="${box.join(" ")}" style="max-width:${Math.max(width, 12)}px" role="img" aria-label="${description}">
    ${paths}${cells}${overlay}</svg>`;

  const isOpen = ({ state }: Block): boolean => !hasNoChoice(model, state, heat.marks(state));
  const marks = marked.filter(isOpen).flatMap(({ state }) => heat.marks(state));
  const keys = [
    keysFor(marks, heat.meanings, (role) => sampleOf(layout, role)),
    !marked.every(isOpen) && key(NO_CHOICE, "nothing to choose"),
  ];
  const remark = sentences(
    shadedSide > 1 &&
      `Each patch shows the ${heat.worst === undefined ? "middle" : "worst"} of ${shadedSide} × ${shadedSide} states.`,
    markedSide > 1 &&
      marks.length > 0 &&
      `The actions are those of one state in every ${markedSide} × ${markedSide}.`,
  );
  return { svg, legend: markup`<span class="key">${heat.title}${scale}</span> ${keys}`, remark };
}

function heatFigure({ svg, legend, remark }: ReturnType<typeof heatMap>, more: string): Markup {
  const remarks = sentences(remark, more);
  return markup`<figure class="picture">${svg}<figcaption>${legend}${remarks && markup`<br>${remarks}`}</figcaption></figure>`;
}

/** The whole grid. If that is too large for a wrong action to be seen, a close-up of the worst state follows. */
export function heatFigures(model: Model, layout: GridLayout, heat: Heat): Markup {
  const about = layout.remarks.join(" ");
  const centre = heat.worst === undefined ? -1 : layout.cellOf[heat.worst];
  if (centre < 0 || (layout.columns <= MOST_NUMBERED && layout.rows <= MOST_MARKED))
    return heatFigure(heatMap(model, layout, heat), about);
  const rows = Math.min(CLOSE_UP, layout.rows);
  const columns = Math.min(CLOSE_UP, layout.columns);
  const around = (middle: number, length: number, whole: number): number =>
    Math.max(0, Math.min(middle - Math.floor(length / 2), whole - length));
  const top = around(Math.floor(centre / layout.columns), rows, layout.rows);
  const left = around(centre % layout.columns, columns, layout.columns);
  const frame = markup`<rect class="window" x="${left * CELL}" y="${top * CELL}" width="${columns * CELL}" height="${rows * CELL}"/>`;
  const worst = labelText(model.states[heat.worst as number]);
  return markup`${heatFigure(heatMap(model, layout, heat, undefined, frame), about)}
    ${heatFigure(heatMap(model, layout, heat, { top, left, rows, columns }), `The framed part, around the worst state, ${worst}.`)}`;
}

/** A grid of states, shaded by a number. A large one is shaded in patches, so that its page stays small. */
import { range } from "../../common/data.js";
import type { Model } from "../../model/model.js";
import { capitalised, labelText, sentences } from "../words.js";
import { CELL, cellKeys, cellMarkup, type CellContents } from "./grid-cell.js";
import type { GridLayout } from "./grid-layout.js";
import { markup, type Content, type Markup } from "./markup.js";

/** What a heat map shows. */
export interface Heat extends CellContents {
  /** It is NaN where the state has none. An infinite error has the darkest shade, and an infinite value has none. */
  size(state: number): number;
  /** Given for errors and losses, whose scale starts at 0: the state where they are worst. */
  readonly worst?: number;
}

/** A rectangle of cells. */
interface Area {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly columns: number;
}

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
      if (best < 0 || rank > highest) best = state;
      if (rank > highest) highest = rank;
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
    .filter(({ size }) => Number.isFinite(size) || (size === Infinity && heat.worst !== undefined));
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
    scale: high > low && markup`${low === 0 ? "0" : ends[0]} ${ramp} ${ends[1]}`,
  };
}

interface HeatMap {
  readonly svg: Markup;
  readonly scale: Content;
  readonly keys: Content;
  readonly remark: string;
  /** Whether it needs the whole width of a page. */
  readonly isBroad: boolean;
}

/** One area of the grid as an SVG, with what its caption needs. `overlay` is drawn on top. */
function heatMap(
  model: Model,
  layout: GridLayout,
  heat: Heat,
  area: Area = { top: 0, left: 0, rows: layout.rows, columns: layout.columns },
  overlay?: Content,
): HeatMap {
  const longest = Math.max(area.rows, area.columns);
  const shadedSide = Math.ceil(longest / MOST_SHADED);
  const markedSide = Math.ceil(longest / MOST_MARKED);
  const { paths, scale } = shading(heat, blocksOf(layout, heat, area, shadedSide));
  // A sample of the arrows shows how a policy flows, but would hide most of what is wrong with one.
  const marked =
    markedSide > 1 && heat.worst !== undefined ? [] : blocksOf(layout, heat, area, markedSide);
  const numbered = area.columns <= MOST_NUMBERED && markedSide === 1;
  const cells = marked.map(({ top, left, rows, columns, state }) => {
    const place = `translate(${(left + columns / 2) * CELL} ${(top + rows / 2) * CELL}) scale(${Math.min(rows, columns)})`;
    return markup`<g transform="${place}">${cellMarkup(model, layout, heat, state, numbered)}</g>`;
  });
  const box = [area.left, area.top, area.columns, area.rows].map((length) => length * CELL);
  const description = `The ${heat.title} of each state, in a grid of ${area.rows} rows and ${area.columns} columns`;
  const width = Math.round(Math.min(68 * area.columns, (640 * area.columns) / area.rows));
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" class="${markedSide > 1 ? "grid sampled" : "grid"}" viewBox="${box.join(" ")}" style="max-width:${Math.max(width, 12)}px" role="img" aria-label="${description}">
    ${paths}${cells}${overlay}</svg>`;

  const byCell = marked.map(({ state }) => heat.marks(state));
  const hasMarks = byCell.some((marks) => marks.length > 0);
  const remark = sentences(
    shadedSide > 1 &&
      `Each patch shows the ${heat.worst === undefined ? "middle" : "worst"} of ${shadedSide} × ${shadedSide} states.`,
    hasMarks &&
      markedSide > 1 &&
      `The actions are those of one state in every ${markedSide} × ${markedSide}.`,
    hasMarks && layout.onArrows,
  );
  const keys = cellKeys(model, layout, byCell, heat.meanings);
  return { svg, scale, keys, remark, isBroad: numbered && area.columns > CLOSE_UP };
}

function heatFigure(
  title: string,
  { svg, scale, keys, remark, isBroad }: HeatMap,
  more?: string,
): Markup {
  const heading = capitalised(title);
  return markup`<figure class="${isBroad ? "picture broad" : "picture"}"><p><b class="key">${heading}</b> <span class="key faint">${scale}</span></p>${svg}
    <figcaption><div>${keys}</div>${sentences(more, remark)}</figcaption></figure>`;
}

/** So many cells each way around one, moved to lie within the grid. */
function areaAround(layout: GridLayout, cell: number, side: number): Area {
  const rows = Math.min(side, layout.rows);
  const columns = Math.min(side, layout.columns);
  const start = (middle: number, length: number, whole: number): number =>
    Math.max(0, Math.min(middle - Math.floor(length / 2), whole - length));
  const top = start(Math.floor(cell / layout.columns), rows, layout.rows);
  const left = start(cell % layout.columns, columns, layout.columns);
  return { top, left, rows, columns };
}

/** The whole grid. If that is too large to have its numbers, a close-up of the worst state follows. */
export function heatFigures(model: Model, layout: GridLayout, heat: Heat): Markup {
  const { title, worst } = heat;
  const isReadable = layout.columns <= MOST_NUMBERED && layout.rows <= MOST_MARKED;
  if (isReadable || worst === undefined || layout.cellOf[worst] < 0 || heat.size(worst) === 0)
    return heatFigure(title, heatMap(model, layout, heat), layout.onCells);
  const area = areaAround(layout, layout.cellOf[worst], CLOSE_UP);
  const frame = markup`<rect class="window" x="${area.left * CELL}" y="${area.top * CELL}" width="${area.columns * CELL}" height="${area.rows * CELL}"/>`;
  const around = `This is the framed part, around the worst state, ${labelText(model.states[worst])}.`;
  return markup`${heatFigure(title, heatMap(model, layout, heat, undefined, frame), layout.onCells)}
    ${heatFigure(`${title}, close up`, heatMap(model, layout, heat, area), around)}`;
}

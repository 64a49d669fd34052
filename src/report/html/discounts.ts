import { range } from "../../common/data.js";
import { counted, someOf } from "../../common/text.js";
import { fromFloat, toFloat } from "../../exact/float.js";
import { ratioOf } from "../../exact/fraction.js";
import { sum } from "../../exact/integer.js";
import { decimalText, isShortDecimal } from "../../exact/print.js";
import { multiply, ONE, subtract, type Ratio } from "../../exact/ratio.js";
import { functionAt } from "../../exact/rational-function.js";
import type { Label } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import type { AllDiscounts, Piece, PieceEnd } from "../../solve/all-discounts/solve.js";
import { changedStates, describePieces, pieceGrid, polynomialText } from "../formula.js";
import { excerpt, fractionText, labelText, sentences, type Grid } from "../words.js";
import { Chart, coarse, curvesFigure, spread, type Axis, type Point } from "./chart.js";
import { cut } from "./marks.js";
import { gridMarkup, markup, page, type Markup } from "./markup.js";

const MOST_LINES = 6;
const MOST_BANDS = 16;
const MOST_ROWS = 30;
/** The ends of a piece are known to 30 digits. */
const MOST_DIGITS = 28;
const SAMPLES = 96;
const COLOURS = 6;
/** About so many characters fit along a whole band. */
const BAND_CHARACTERS = 42;

const AXIS: Axis = {
  title: "discount γ",
  ticks: range(6).map((k) => ({ at: k / 5, label: String(k / 5) })),
};

function placeOf({ lower }: PieceEnd): number {
  return toFloat(ratioOf(lower));
}

/** Values that grow without bound near 1 are plotted times 1 − γ. */
function valuesFigure({ states, pieces }: AllDiscounts): Markup {
  const lines = spread(states.length, MOST_LINES);
  const grows = lines.some((i) => sum(pieces[pieces.length - 1].values[i].denominator) === 0n);
  const even = range(SAMPLES).map((k) => k / SAMPLES);
  const places = [...even, ...pieces.map(({ from }) => placeOf(from)), 0.9999]
    .filter((x) => x < 1)
    .sort((a, b) => a - b);
  const heightAt = (state: number, x: number): Ratio => {
    const { values } = pieces.findLast(({ from }) => placeOf(from) <= x) as Piece;
    const value = functionAt(values[state], fromFloat(x));
    return coarse(grows ? multiply(value, subtract(ONE, fromFloat(x))) : value);
  };
  const title = grows ? "optimal value × (1 − γ)" : "optimal value";
  const caption = sentences(
    lines.length < states.length && `${lines.length} of the ${states.length} states.`,
    pieces.length > 1 && "The optimal policy changes at each dashed line from top to bottom.",
  );
  return curvesFigure(
    { x: AXIS, across: places, title, caption },
    lines.map((i) => ({ label: states[i], heights: places.map((x) => heightAt(i, x)) })),
    (chart) =>
      pieces.slice(1).map(({ from }) => chart.upright(placeOf(from), "line thin dashed c5")),
  );
}

function actionsFigure(mdp: Mdp, result: AllDiscounts): Markup {
  const { states, pieces } = result;
  const changing = range(states.length).filter((i) =>
    pieces.some(({ policy }) => policy[i] !== pieces[0].policy[i]),
  );
  const among =
    states.length <= MOST_BANDS || changing.length === 0 ? range(states.length) : changing;
  const bands = spread(among.length, MOST_BANDS).map((k) => among[k]);
  const height = (k: number): number => 1 - k / bands.length;
  const ticks = bands.map((i, k) => ({
    at: height(k + 0.5),
    label: [...labelText(states[i])].slice(0, 7).join(""),
  }));
  const chart = new Chart(AXIS, { title: "state", ticks }, Math.max(64 + 18 * bands.length, 140));
  const colour = (action: Label): string => `c${mdp.actions.indexOf(action) % COLOURS}`;
  const boxes = bands.map((i, k) =>
    pieces.map(({ from, policy: { [i]: action } }, at) => {
      if (action === null || action === pieces[at - 1]?.policy[i]) return null;
      const later = pieces.find(({ policy }, j) => j > at && policy[i] !== action);
      const corner: Point = [later ? placeOf(later.from) : 1, height(k + 0.92)];
      const name = labelText(action);
      const room = Math.floor((corner[0] - placeOf(from)) * BAND_CHARACTERS);
      const middle: Point = [(placeOf(from) + corner[0]) / 2, height(k + 0.5)];
      return [
        chart.box([placeOf(from), height(k + 0.08)], corner, `band ${colour(action)}`, name),
        room > 1 && chart.text(middle, [0, 4], "middle", cut(name, room), "ink own"),
      ];
    }),
  );
  const taken = mdp.actions.filter((action) =>
    pieces.some(({ policy }) => bands.some((i) => policy[i] === action)),
  );
  const keys = taken
    .slice(0, 2 * COLOURS)
    .map((action) => markup`<span class="key ${colour(action)}">■ ${labelText(action)}</span> `);
  const remarks = sentences(
    bands.length < states.length && `${bands.length} of the ${states.length} states.`,
    new Set(taken.map(colour)).size < taken.length &&
      "Some actions share a colour. Point at a bar for its action.",
  );
  const some = remarks && markup`<br>${remarks}`;
  return markup`<figure>${chart.svg("An optimal action of each state shown, against the discount", boxes)}<figcaption>${keys}${some}</figcaption></figure>`;
}

/** Each end of a piece as a decimal, with as many digits as tell all of them apart. */
function endTexts(pieces: readonly Piece[]): string[] {
  const ends = [pieces[0].from, ...pieces.map(({ to }) => to)];
  const textsWith = (digits: number): string[] =>
    ends.map(({ lower, polynomial }) => {
      const isExact = !polynomial && isShortDecimal(ratioOf(lower), digits);
      return `${decimalText(ratioOf(lower), digits, "down")}${isExact ? "" : "…"}`;
    });
  const digits = range(MOST_DIGITS - 3, 4).find((k) => new Set(textsWith(k)).size === ends.length);
  return textsWith(digits ?? MOST_DIGITS);
}

/** What the heading's decimal stands for, unless it is exact. */
function exactEndSentence({ lower, polynomial }: PieceEnd, text: string): string | false {
  if (polynomial) return `${text} is a root of ${polynomialText(polynomial)}.`;
  const exact = text.endsWith("…") && fractionText(lower);
  return !!exact && `${text} is ${exact}.`;
}

/** The values are formulas. If any of those must be cut short, they are decimals at the piece's lower end. */
function pieceTable(
  result: AllDiscounts,
  piece: Piece,
  shown: readonly (number | null)[],
  lowerEnd: string,
): Grid {
  const grid = pieceGrid(result, piece, shown);
  if (!grid.rows.some((row) => row?.[2].includes("…"))) return grid;
  const valueOf = (state: number): string =>
    decimalText(functionAt(piece.values[state], ratioOf(piece.from.lower)), 6);
  return {
    headings: [...grid.headings.slice(0, 2), `value at ${lowerEnd}`],
    numeric: [2],
    rows: grid.rows.map((row, k) => row && [...row.slice(0, 2), valueOf(shown[k] as number)]),
  };
}

/** The first piece and the last have every state. Those between have the states whose actions change. */
function pieceSection(result: AllDiscounts, k: number, ends: readonly string[]): Markup {
  const { states, pieces } = result;
  const isLast = k === pieces.length - 1;
  const isOpen = pieces.length * states.length <= 2 * MOST_ROWS;
  const changed = k === 0 ? [] : changedStates(result, k);
  const listed = isOpen || k === 0 || isLast ? range(states.length) : changed;
  const shown = excerpt(listed.length, MOST_ROWS).map((i) => (i === null ? null : listed[i]));
  const title = `${ends[k]} ≤ γ ${isLast ? "<" : "≤"} ${ends[k + 1]}`;
  const gist = sentences(
    changed.length === 1 &&
      `State ${labelText(states[changed[0]])} changes to ${someOf(pieces[k].optimalActions[changed[0]], labelText, 3)}.`,
    changed.length > 1 && `${counted(changed.length, "state")} change their actions.`,
    isLast && "The policy is Blackwell-optimal: it is optimal at every discount near enough to 1.",
  );
  const exact = exactEndSentence(pieces[k].to, ends[k + 1]);
  const content = markup`${gridMarkup(pieceTable(result, pieces[k], shown, ends[k]))}${exact && markup`<p class="faint">${exact}</p>`}`;
  return isOpen
    ? markup`<h2>${title}</h2>${gist && markup`<p>${gist}</p>`}${content}`
    : markup`<details><summary><b>${title}</b> <span class="faint">${gist}</span></summary>${content}</details>`;
}

/** A solution for every discount, as a page. */
export function discountsPage(mdp: Mdp, result: AllDiscounts): string {
  const { pieces, notes } = result;
  const ends = endTexts(pieces);
  const sections = pieces.map((_, k) => pieceSection(result, k, ends));
  const title = "Solved for every discount";
  const body = markup`<h1>${title}</h1><p>${describePieces(mdp, result)}</p>
    <div class="columns">${valuesFigure(result)}${actionsFigure(mdp, result)}</div>${sections}
    <p class="faint">Use --json for every formula in full.</p>`;
  return page({ title, body, notes });
}

/** One cell of a grid, drawn around the origin: its state's name and number, and arrows or labels for its actions. */
import stringWidth from "string-width";
import { actionLabel, type Model } from "../../model/model.js";
import { actionsAreAlike } from "../../question/policy.js";
import { labelText } from "../words.js";
import type { Direction, GridLayout } from "./grid-layout.js";
import { cut, key, keysFor, rounded, type Mark, type Meanings, type Role } from "./marks.js";
import { markup, type Content, type Markup } from "./markup.js";
import { atSteps } from "./stepper.js";

/** The side of a cell, in the picture's own units. */
export const CELL = 48;

/** What a grid shows in its cells. */
export interface CellContents {
  /** The name of the number, such as "optimal value". */
  readonly title: string;
  /** The number to a few digits. */
  text(state: number): string;
  marks(state: number): readonly Mark[];
  readonly meanings: Meanings;
}

const NO_CHOICE = markup`<rect class="alike" x="-5" y="-5" width="10" height="10" rx="2"/>`;
const RING = markup`<circle class="halo" r="11"/>`;
/** Red and green would be lost in the shading. */
const PLATE = markup`<rect class="plate" x="-22.5" y="-12" width="45" height="24"/>`;

/** An arrow that shares its place with others starts from the middle. A wrong one is struck through. */
function arrow([down, right]: Direction, role: Role, alone: boolean): Markup {
  const at = (along: number, aside: number = 0): string =>
    `${right * along + down * aside} ${down * along + right * aside}`;
  const tip = alone ? 8 : 10.5;
  const shaft = `M${at(alone ? -8 : 0)}L${at(tip)}`;
  const barb = alone ? 4 : 3;
  const head = `M${at(tip - barb, -barb)}L${at(tip)}L${at(tip - barb, barb)}`;
  const stroke = role === "wrong" && `M${at(-5, -5)}L${at(0, 5)}`;
  return markup`<path d="${shaft}${head}${stroke}"/>`;
}

function label(names: readonly string[], y: number, largest: number = 15): Markup {
  const text = cut(names.join(" "), 7);
  const size = Math.min(largest, 62 / stringWidth(text));
  return markup`<text y="${rounded(y + size / 3)}" font-size="${rounded(size)}">${text}</text>`;
}

function needsMending(marks: readonly Mark[]): boolean {
  return marks.some(({ role }) => role === "wrong" || role === "right" || role === "possible");
}

function hasNoChoice({ table }: Model, marks: readonly Mark[]): boolean {
  return (
    marks.length > 0 && !needsMending(marks) && actionsAreAlike(table, table.state[marks[0].pair])
  );
}

/** What is wrong stands to the left of what is right, or above it. The pair that enters covers the others. */
function marksMarkup(model: Model, { directions }: GridLayout, marks: readonly Mark[]): Content {
  const directionOf = ({ pair }: Mark): Direction | undefined =>
    directions[model.table.action[pair]];
  const nameOf = ({ pair }: Mark): string => labelText(actionLabel(model, pair));
  const isAlike = hasNoChoice(model, marks);
  const hasArrows = marks.every(directionOf);
  const wrong = marks.filter(({ role }) => role === "wrong");
  const isSplit = wrong.length > 0 && wrong.length < marks.length;
  const sideOf = (role: Role): number => (isSplit ? (role === "wrong" ? -1 : 1) : 0);

  const shapeOf = (mark: Mark): Content => {
    const { role, steps } = mark;
    const together = steps ? [mark] : marks.filter((each) => each.role === role);
    if (hasArrows && !isAlike) {
      const alone = steps ? role === "entering" : together.length === 1;
      const own = arrow(directionOf(mark) as Direction, role, alone);
      return isSplit ? markup`<g transform="translate(${11 * sideOf(role)})">${own}</g>` : own;
    }
    // Squares and labels would cover each other, so one stands for all of a role, and J alone has none.
    if (mark !== together[0] || role === "tight") return null;
    return isAlike ? NO_CHOICE : label(together.map(nameOf), 6 * sideOf(role), isSplit ? 11 : 15);
  };
  const shapes = marks.map((mark) => {
    const shape = shapeOf(mark);
    const ring = mark.role === "entering" && (hasArrows || isAlike ? RING : PLATE);
    return shape && markup`<g class="mark ${mark.role}"${atSteps(mark.steps)}>${ring}${shape}</g>`;
  });
  return [needsMending(marks) && PLATE, shapes];
}

/** A cell that is too small to be `numbered` shows its marks alone, and larger. */
export function cellMarkup(
  model: Model,
  layout: GridLayout,
  contents: CellContents,
  state: number,
  numbered: boolean,
): Markup {
  const name = labelText(model.states[state]);
  const amount = contents.text(state);
  const marks = contents.marks(state);
  const isWrong = needsMending(marks);
  const actions = marks
    .filter(({ steps }) => !steps && !hasNoChoice(model, marks))
    .map(
      ({ pair, role }) => `\n${labelText(actionLabel(model, pair))}: ${contents.meanings[role]}`,
    );
  const side = isWrong ? CELL - 2.4 : CELL;
  const frame = markup`<rect class="${isWrong ? "frame wrong" : "frame"}" x="${-side / 2}" y="${-side / 2}" width="${side}" height="${side}"/>`;
  const texts = markup`<text class="name" x="-21" y="-14.5">${cut(name, 8)}</text><text class="amount" y="${marks.length > 0 ? 20.5 : 5}">${amount}</text>`;
  const zoom = !numbered && !isWrong && markup` transform="scale(1.6)"`;
  return markup`<title>State ${name}: ${contents.title} ${amount}${actions}</title><g${zoom}>${marksMarkup(model, layout, marks)}</g>${frame}${numbered && texts}`;
}

/** The legend for cells that have these marks. */
export function cellKeys(
  model: Model,
  { directions }: GridLayout,
  byCell: readonly (readonly Mark[])[],
  meanings: Meanings,
): Content {
  const sample = (role: Role): Markup =>
    markup`<g class="mark ${role}">${role === "entering" && RING}${directions.some(Boolean) ? arrow([0, 1], role, true) : label(["abc"], 0, 12)}</g>`;
  const open = byCell.filter((marks) => !hasNoChoice(model, marks));
  return [
    keysFor(open.flat(), meanings, sample),
    open.length < byCell.length && key(NO_CHOICE, "nothing to choose"),
  ];
}

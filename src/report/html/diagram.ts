/** A small model as a diagram: an oval for each state, and a box for each of its actions. */
import { range } from "../../common/data.js";
import { sum } from "../../exact/integer.js";
import { actionLabel, signed, type Model } from "../../model/model.js";
import { isTerminal, type Table } from "../../model/table.js";
import { labelText, sentences } from "../words.js";
import { END, place, WIDEST_ACROSS, type Box, type Outcome, type Texts } from "./diagram-layout.js";
import { arrowMarkup, chance, lineIn, oval, rectangle, signAt } from "./diagram-shapes.js";
import { cut, key, keysFor, smallText, type Mark, type Meanings, type Role } from "./marks.js";
import { markup, type Content, type Markup } from "./markup.js";
import { atSteps } from "./stepper.js";

/** A larger model gets no diagram. */
export const MOST_DRAWN_STATES = 32;
/** With more arrows to outcomes than this, nobody could follow one. */
const MOST_ARROWS = 64;
/** The most characters of a name that is shown. */
const LONGEST_NAME = 14;

/** What a diagram shows beside the model itself. */
export interface Diagram {
  readonly marks: readonly Mark[];
  readonly meanings: Meanings;
  /** The sign that a box has in each role. */
  readonly signs: Meanings;
  /** What the number under a state's name is. */
  readonly title?: string;
  /** That number. With a stepper there is one for each position. */
  amounts(state: number): readonly string[];
}

/** A pair as it is drawn. One that is not marked has no role. */
type Drawn = Omit<Mark, "role"> & { readonly role?: Role };

/** A pair's outcomes, the likeliest first. */
function outcomesOf(table: Table, pair: number): Outcome[] {
  const { next, weights, total } = table.exact(pair).row;
  return [...weights, total - sum(weights)]
    .map((num, k) => ({ next: next[k] ?? END, probability: { num, den: total } }))
    .filter(({ probability }) => probability.num > 0n)
    .sort((a, b) => Number(b.probability.num - a.probability.num));
}

/** All of the model if it fits. Otherwise the marked pairs, and if need be only their likeliest outcomes. */
function partToDraw(
  { table }: Model,
  marks: readonly Mark[],
): { outcomes: Map<number, Outcome[]>; remark: string } {
  const acts = (pair: number): boolean => !isTerminal(table, table.state[pair]);
  const arrows = (pairs: readonly number[], most: number): number =>
    pairs.reduce((total, pair) => {
      const own = table.firstEntry[pair + 1] - table.firstEntry[pair] + table.stops[pair];
      return total + Math.min(own, most);
    }, 0);
  const all = range(table.pairCount).filter(acts);
  const marked = [...new Set(marks.map(({ pair }) => pair))].filter(acts).sort((a, b) => a - b);
  const pairs = arrows(all, Infinity) <= MOST_ARROWS ? all : marked;
  const most =
    range(MOST_DRAWN_STATES + 1, 1).findLast((k) => arrows(pairs, k) <= MOST_ARROWS) ?? 1;
  const remark = sentences(
    pairs.length < all.length &&
      `Only the ${pairs.length} marked actions of ${all.length} are drawn.`,
    arrows(pairs, most) < arrows(pairs, Infinity) &&
      `Each action shows its likeliest ${most === 1 ? "outcome" : `${most} outcomes`}.`,
  );
  const entries = pairs.map((pair) => [pair, outcomesOf(table, pair).slice(0, most)] as const);
  return { outcomes: new Map(entries), remark };
}

/** The diagram of a model of at most MOST_DRAWN_STATES states, unless it has no action to draw or too many. */
export function diagramFigure(model: Model, diagram: Diagram): Markup | undefined {
  const { table, states, objective, lacksPayoffs } = model;
  const { marks, meanings, signs, title } = diagram;
  const { outcomes, remark } = partToDraw(model, marks);
  if (outcomes.size === 0 || outcomes.size > 2 * MOST_ARROWS) return undefined;
  const texts: Texts = {
    ofState: (state) => [cut(labelText(states[state]), LONGEST_NAME), ...diagram.amounts(state)],
    ofPair: (pair) => [
      cut(labelText(actionLabel(model, pair)), LONGEST_NAME),
      ...(lacksPayoffs ? [] : [smallText(signed(model, table.exact(pair).cost))]),
    ],
  };
  const placed = place(table, outcomes, texts);

  const standInMarkup = (box: Box): Content => {
    if (box.standsFor === undefined) return null;
    if (box.standsFor === END) return rectangle(box, "head");
    return [oval(box), lineIn(box, 0, 1, texts.ofState(box.standsFor)[0])];
  };
  const linesMarkup = ({ pair, role, steps }: Drawn): Content => {
    const arrows = placed.pairs.get(pair)?.arrows;
    return (
      arrows &&
      markup`<g class="pair ${role}"${atSteps(steps)}>${arrows.map((arrow, k) => arrowMarkup(arrow, k > 0))}</g>`
    );
  };
  const boxMarkup = ({ pair, role, steps }: Drawn): Content => {
    const own = placed.pairs.get(pair);
    if (!own) return null;
    const { box, arrows } = own;
    const lines = texts.ofPair(pair);
    const name = `State ${labelText(states[table.state[pair]])}, action ${labelText(actionLabel(model, pair))}`;
    return markup`<g class="pair ${role}"${atSteps(steps)}><title>${name}${role && `: ${meanings[role]}`}</title>
      ${arrows.map(chance)}${arrows.map(({ to }) => standInMarkup(to))}${rectangle(box, "box")}
      ${lines.map((line, k) => lineIn(box, k, lines.length, line))}
      ${signAt(box.x + box.width / 2, box.y - box.height / 2, role && signs[role])}</g>`;
  };
  const stateMarkup = (box: Box, state: number): Markup => {
    const [name, ...amounts] = texts.ofState(state);
    const stepOf = (k: number): Content => amounts.length > 1 && atSteps([k]);
    // A terminal state's one pair has no box, so a run's signs for it stand on the state.
    const own = marks
      .filter(({ pair, steps }) => steps && table.state[pair] === state && isTerminal(table, state))
      .map(
        ({ role, steps }) =>
          markup`<g class="pair ${role}"${atSteps(steps)}>${signAt(box.x + 0.4 * box.width, box.y - 0.35 * box.height, signs[role])}</g>`,
      );
    return markup`<g class="state"><title>State ${labelText(states[state])}</title>
      ${oval(box)}
      ${lineIn(box, 0, amounts.length > 0 ? 2 : 1, name)}${amounts.map((amount, k) => lineIn(box, 1, 2, amount, stepOf(k)))}${own}</g>`;
  };
  const plain = [...outcomes.keys()]
    .filter((pair) => !marks.some((mark) => mark.pair === pair && !mark.steps))
    .map((pair) => ({ pair }));
  const drawn = [...plain, ...marks];

  const width = Math.ceil(placed.width);
  // A phone shrinks a diagram by a third at most, and scrolls to the rest.
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" class="diagram" viewBox="0 0 ${width} ${Math.ceil(placed.height)}" style="min-width:${Math.round(0.62 * width)}px" role="img" aria-label="A diagram of the states and actions">
    ${drawn.map(linesMarkup)}${drawn.map(boxMarkup)}${placed.states.map(stateMarkup)}</svg>`;
  const sample = (role: Role): Markup =>
    markup`<g class="pair ${role}"><path d="M-15 0H15"/>${signAt(0, 0, signs[role])}</g>`;
  const standIns = [...placed.pairs.values()].flatMap(({ arrows }) =>
    arrows.flatMap(({ to }) => to.standsFor ?? []),
  );
  const keys = [
    keysFor(marks, meanings, sample),
    standIns.includes(END) &&
      key(
        markup`<g class="pair">${rectangle({ x: 0, y: 0, width: 10, height: 10 }, "head")}</g>`,
        "the end",
      ),
  ];
  const payoff = objective === "minimize" ? "cost" : "reward";
  const remarks = sentences(
    `An oval is a state${title ? `, with its ${title}` : ""}.`,
    `A box is an action${lacksPayoffs ? "" : `, with its ${payoff}`}.`,
    standIns.some((state) => state !== END) && "A small oval stands for the state of that name.",
    remark,
  );
  return markup`<figure class="${width > WIDEST_ACROSS ? "picture broad" : "picture"}"><figcaption>${keys}<br>${remarks}</figcaption><div class="scroll" tabindex="0" role="group" aria-label="The diagram, which may scroll" style="max-width:${Math.round(1.15 * width)}px">${svg}</div></figure>`;
}

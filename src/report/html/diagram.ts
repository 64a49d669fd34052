/** A small model as a diagram: an oval for each state, and a box for each of its actions. Dagre places them. */
import * as dagre from "@dagrejs/dagre";
import stringWidth from "string-width";
import { range } from "../../common/data.js";
import { fraction } from "../../exact/fraction.js";
import { sum } from "../../exact/integer.js";
import { decimalText, isShortDecimal } from "../../exact/print.js";
import type { Ratio } from "../../exact/ratio.js";
import { actionLabel, signed, type Model } from "../../model/model.js";
import { isTerminal, type Table } from "../../model/table.js";
import { fractionText, labelText, sentences } from "../words.js";
import { cut, key, keysFor, rounded, type Mark, type Meanings, type Role } from "./marks.js";
import { markup, type Content, type Markup } from "./markup.js";
import { atSteps } from "./stepper.js";

/** A larger model gets no diagram. */
export const MOST_DRAWN_STATES = 32;
/** With more arrows to outcomes than this, nobody could follow one. */
const MOST_ARROWS = 64;
/** Arrows back to a state that more actions than this lead to end at small copies of it. */
const MOST_RETURNS = 6;
/** A line turns a corner within this many pixels. */
const BEND = 22;
/** The width of a character, in pixels, and the most of them in a label. */
const CHARACTER = 7;
const LONGEST_NAME = 14;
/** A diagram that is no wider than this runs from left to right, and a phone still shows it whole. */
const WIDEST_ACROSS = 520;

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

/** A number in a few characters: exact if that is short, and else rounded. */
export function smallText(x: Ratio): string {
  if (isShortDecimal(x, 3)) return decimalText(x, 3);
  const isSmall = x.den < 10n ** 40n;
  return (isSmall && fractionText(fraction(x), 6)) || `≈${decimalText(x, 3)}`;
}

/** The outcome of a pair that ends the process. */
const END = -1;

interface Outcome {
  readonly next: number;
  readonly probability: Ratio;
}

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

/** Each state's place in a breadth-first search, which is the order in which the diagram runs. */
function placesOf(table: Table, outcomes: ReadonlyMap<number, readonly Outcome[]>): number[] {
  const found = new Set<number>();
  for (const root of range(table.stateCount)) {
    // A Set's iterator also visits what is added on the way.
    for (const state of found.add(root)) {
      for (const [pair, own] of outcomes) {
        if (table.state[pair] !== state) continue;
        for (const { next } of own) if (next !== END) found.add(next);
      }
    }
  }
  const order = [...found];
  return range(table.stateCount).map((state) => order.indexOf(state));
}

interface Point {
  x: number;
  y: number;
}

/** An edge, with room for its label. Dagre adds the label's place, and the points that the edge passes. */
interface EdgeLabel extends Partial<Point> {
  width?: number;
  height?: number;
  labelpos?: "c";
  points?: Point[];
}

interface Graph {
  setGraph(options: object): void;
  setNode(name: string, box: Box): void;
  setEdge(tail: string, head: string, label: EdgeLabel, name: string): void;
  edgeCount(): number;
  graph(): { width: number; height: number };
}

/** Dagre's own declarations import each other without extensions, which TypeScript cannot follow under Node's rules. */
const { Graph, layout } = dagre as unknown as {
  Graph: new (options: { multigraph: true }) => Graph;
  layout: (graph: Graph) => void;
};

interface Box extends Point {
  width: number;
  height: number;
  isOval?: boolean;
  /** For a box that one arrow has to itself: the state that it is a copy of, or END. */
  standsFor?: number;
}

interface Arrow {
  readonly from: Box;
  readonly to: Box;
  readonly text: string;
  /** Dagre was given it from its head to its tail. */
  readonly isReversed: boolean;
  readonly placed: EdgeLabel;
}

interface Placed {
  readonly width: number;
  readonly height: number;
  readonly states: readonly Box[];
  readonly pairs: ReadonlyMap<number, { box: Box; arrows: readonly Arrow[] }>;
}

/** The two lines of text in each state's oval and in each pair's box. */
interface Texts {
  ofState(state: number): readonly string[];
  ofPair(pair: number): readonly string[];
}

function widthOf(lines: readonly string[]): number {
  return CHARACTER * Math.max(...lines.map((line) => stringWidth(line)));
}

/**
 * Dagre would break each cycle wherever it met one, and send the arrow back the long way. So an
 * action that leads only backwards is put before its state, where it lies between its two ends.
 */
function place(
  table: Table,
  outcomes: ReadonlyMap<number, readonly Outcome[]>,
  texts: Texts,
  rankdir: "LR" | "TB",
): Placed {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 16, edgesep: 12, ranksep: 24, marginx: 14, marginy: 14 });
  const names = new Map<Box, string>();
  const add = (shape: Omit<Box, "x" | "y">): Box => {
    const box = { x: 0, y: 0, ...shape };
    names.set(box, `node ${names.size}`);
    graph.setNode(names.get(box) as string, box);
    return box;
  };
  const join = (from: Box, to: Box, isReversed: boolean, text: string = ""): Arrow => {
    const placed: EdgeLabel = text ? { width: widthOf([text]), height: 12, labelpos: "c" } : {};
    const [tail, head] = (isReversed ? [to, from] : [from, to]).map((box) => names.get(box));
    graph.setEdge(tail as string, head as string, placed, `edge ${graph.edgeCount()}`);
    return { from, to, text, isReversed, placed };
  };

  const states = range(table.stateCount).map((state) => {
    const width = Math.max(44, 1.2 * widthOf(texts.ofState(state)) + 16);
    return add({ width, height: 44, isOval: true });
  });
  const places = placesOf(table, outcomes);
  const returns = [...outcomes].flatMap(([pair, own]) =>
    own.map(({ next }) => next).filter((next) => places[next] < places[table.state[pair]]),
  );
  const targetOf = (state: number, next: number): Box => {
    if (next === END) return add({ width: 10, height: 10, standsFor: END });
    const isCrowded = returns.filter((each) => each === next).length > MOST_RETURNS;
    if (!isCrowded || places[next] >= places[state]) return states[next];
    const width = Math.max(24, widthOf(texts.ofState(next).slice(0, 1)) + 14);
    return add({ width, height: 22, isOval: true, standsFor: next });
  };
  const pairs = [...outcomes].map(([pair, own]) => {
    const state = table.state[pair];
    const lines = texts.ofPair(pair);
    const box = add({ width: Math.max(28, widthOf(lines) + 14), height: 8 + 13 * lines.length });
    const targets = own.map(({ next }) => targetOf(state, next));
    const steps = own.map(({ next }, k) =>
      targets[k] === states[next] ? places[next] - places[state] : 1,
    );
    const isBefore =
      steps.every((step) => step <= 0) && (steps.some((step) => step < 0) || places[state] === 0);
    const arrows = own.map(({ probability }, k) => {
      const text = probability.num === probability.den ? "" : smallText(probability);
      return join(box, targets[k], steps[k] < (isBefore ? 0 : 1), text);
    });
    return [pair, { box, arrows: [join(states[state], box, isBefore), ...arrows] }] as const;
  });
  layout(graph);
  const { width, height } = graph.graph();
  return { width, height, states, pairs: new Map(pairs) };
}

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
function arrowMarkup({ from, to, text, isReversed, placed }: Arrow, hasHead: boolean): Markup {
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
  const label = markup`<text class="chance" x="${rounded(placed.x ?? 0)}" y="${rounded((placed.y ?? 0) + 4)}">${text}</text>`;
  return markup`<path d="M${pointText(points[0])}${curves}L${pointText(tip)}"/>${hasHead && head}${text && label}`;
}

function rectangle({ x, y, width, height }: Box, classes: string): Markup {
  return markup`<rect class="${classes}" x="${rounded(x - width / 2)}" y="${rounded(y - height / 2)}" width="${width}" height="${height}" rx="3"/>`;
}

function oval({ x, y, width, height }: Box): Markup {
  return markup`<ellipse cx="${rounded(x)}" cy="${rounded(y)}" rx="${rounded(width / 2)}" ry="${height / 2}"/>`;
}

/** Line k of `count` lines of text in the middle of a box. */
function lineIn({ x, y }: Box, k: number, count: number, text: string, more?: Content): Markup {
  const baseline = y + 4 + 13 * (k - (count - 1) / 2);
  return markup`<text class="${k === 0 ? "name" : "amount"}" x="${rounded(x)}" y="${rounded(baseline)}"${more}>${text}</text>`;
}

function signAt(x: number, y: number, sign: string | undefined): Content {
  return (
    sign &&
    markup`<g class="sign" transform="translate(${pointText({ x, y })})"><circle r="7"/><text y="3.5">${sign}</text></g>`
  );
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
  const across = place(table, outcomes, texts, "LR");
  const placed = across.width <= WIDEST_ACROSS ? across : place(table, outcomes, texts, "TB");

  const standInMarkup = (box: Box): Content => {
    if (box.standsFor === undefined) return null;
    if (box.standsFor === END) return rectangle(box, "head");
    return [oval(box), lineIn(box, 0, 1, texts.ofState(box.standsFor)[0])];
  };
  const pairMarkup = ({ pair, role, steps }: Omit<Mark, "role"> & { role?: Role }): Content => {
    const own = placed.pairs.get(pair);
    if (!own) return null;
    const { box, arrows } = own;
    const lines = texts.ofPair(pair);
    const name = `State ${labelText(states[table.state[pair]])}, action ${labelText(actionLabel(model, pair))}`;
    return markup`<g class="pair ${role}"${atSteps(steps)}><title>${name}${role && `: ${meanings[role]}`}</title>
      ${arrows.map((arrow, k) => arrowMarkup(arrow, k > 0))}${arrows.map(({ to }) => standInMarkup(to))}${rectangle(box, "box")}
      ${lines.map((line, k) => lineIn(box, k, lines.length, line))}
      ${signAt(box.x + box.width / 2, box.y - box.height / 2, role && signs[role])}</g>`;
  };
  const stateMarkup = (box: Box, state: number): Markup => {
    const [name, ...amounts] = texts.ofState(state);
    const stepOf = (k: number): Content => amounts.length > 1 && atSteps([k]);
    return markup`<g class="state"><title>State ${labelText(states[state])}</title>
      ${oval(box)}
      ${lineIn(box, 0, amounts.length > 0 ? 2 : 1, name)}${amounts.map((amount, k) => lineIn(box, 1, 2, amount, stepOf(k)))}</g>`;
  };
  const plain = [...outcomes.keys()]
    .filter((pair) => !marks.some((mark) => mark.pair === pair && !mark.steps))
    .map((pair) => ({ pair }));

  const width = Math.ceil(placed.width);
  // A phone shrinks a diagram by a third at most, and scrolls to the rest.
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" class="diagram" viewBox="0 0 ${width} ${Math.ceil(placed.height)}" style="min-width:${Math.round(0.62 * width)}px;max-width:${Math.round((placed === across ? 1.25 : 1) * width)}px" role="img" aria-label="A diagram of the states and actions">
    ${[...plain, ...marks].map(pairMarkup)}${placed.states.map(stateMarkup)}</svg>`;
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
  return markup`<figure class="${width > WIDEST_ACROSS ? "picture broad" : "picture"}"><figcaption>${keys}<br>${remarks}</figcaption><div class="scroll" tabindex="0">${svg}</div></figure>`;
}

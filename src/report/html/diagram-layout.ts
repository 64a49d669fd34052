/** Where the states, the actions and the arrows of a diagram go. Dagre decides that. */
import * as dagre from "@dagrejs/dagre";
import stringWidth from "string-width";
import { range } from "../../common/data.js";
import type { Ratio } from "../../exact/ratio.js";
import type { Table } from "../../model/table.js";
import { smallText } from "./marks.js";

/** Arrows back to a state that more actions than this lead to end at small copies of it. */
const MOST_RETURNS = 6;
/** The width of a character, in pixels. */
const CHARACTER = 7;

/** The outcome of a pair that ends the process. */
export const END = -1;

/** Where a pair may lead. */
export interface Outcome {
  readonly next: number;
  readonly probability: Ratio;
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

/** A point, in pixels from the top left. */
export interface Point {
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

/** The room for a state or a pair, around its middle. */
export interface Box extends Point {
  width: number;
  height: number;
  isOval?: boolean;
  /** For a box that one arrow has to itself: the state that it is a copy of, or END. */
  standsFor?: number;
}

/** A line from a state to its pair, or from a pair to an outcome. */
export interface Arrow {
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
export interface Texts {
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
function placeWith(
  table: Table,
  outcomes: ReadonlyMap<number, readonly Outcome[]>,
  texts: Texts,
  flow: { rankdir: "LR" | "TB"; align?: "UL" | "UR" },
): Placed {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ ...flow, nodesep: 16, edgesep: 12, ranksep: 24, marginx: 14, marginy: 14 });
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

/** A diagram that is no wider than this runs from left to right, and a phone still shows it whole. */
export const WIDEST_ACROSS = 520;
/** More states hardly ever fit in that width, and each try takes time. */
const MOST_ACROSS = 6;

/** Across the page if that fits. Otherwise down it, in whichever of Dagre's alignments is narrowest. */
export function place(
  table: Table,
  outcomes: ReadonlyMap<number, readonly Outcome[]>,
  texts: Texts,
): Placed {
  const across =
    table.stateCount <= MOST_ACROSS && placeWith(table, outcomes, texts, { rankdir: "LR" });
  if (across && across.width <= WIDEST_ACROSS) return across;
  const balanced = placeWith(table, outcomes, texts, { rankdir: "TB" });
  if (balanced.width <= WIDEST_ACROSS) return balanced;
  return (["UL", "UR"] as const)
    .map((align) => placeWith(table, outcomes, texts, { rankdir: "TB", align }))
    .reduce((best, each) => (each.width < best.width ? each : best), balanced);
}

/** A model's numbers and a claim's, as Lean definitions: in lowest terms, and in the model's own sign. */
import { range } from "../common/data.js";
import { printable } from "../common/text.js";
import { ratioText } from "../exact/print.js";
import { ratio, type Ratio } from "../exact/ratio.js";
import { entry } from "../exact/vector.js";
import type { Label } from "../model/labels.js";
import { actionLabel, signed, type Model } from "../model/model.js";
import { pairsOf } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Tolerance } from "../question/question.js";

/** The number of states in a block, which `byState` in Exact.lean fixes. */
const BLOCK = 32;

/** A comment that runs to the end of the line. No text can leave it, since line breaks are spelled out. */
export function comment(text: string): string {
  return `-- ${printable(text)}`;
}

function labelText(label: Label | null): string {
  return label === null ? "none, since the state is terminal" : JSON.stringify(label);
}

function stateText(model: Model, state: number): string {
  const label = model.states[state];
  return label === state ? `state ${state}` : `state ${state}, ${labelText(label)}`;
}

function lotteryText(outcomes: readonly (readonly [number, Ratio])[]): string {
  return `[${outcomes.map(([outcome, p]) => `(${outcome}, ${ratioText(p)})`).join(", ")}]`;
}

/** Defines a function of the state. Lean is slow on one long definition, so each block has its own. */
function byState(
  model: Model,
  name: string,
  type: string,
  lineOf: (state: number, comma: string) => string,
): string {
  const count = model.states.length;
  const blocks = range(Math.ceil(count / BLOCK)).map((block) => {
    const states = range(Math.min(BLOCK, count - block * BLOCK));
    const lines = states.map((k) => lineOf(block * BLOCK + k, k < states.length - 1 ? "," : ""));
    return `[\n${lines.map((line) => `  ${line}\n`).join("")}]`;
  });
  const head = `noncomputable def ${name} : Nat → ${type} := byState`;
  if (blocks.length === 1) return `${head} [${blocks[0]}]`;
  return [
    ...blocks.map((text, k) => `noncomputable def ${name}.block${k} : List (${type}) := ${text}`),
    `${head} [${blocks.map((_, k) => `${name}.block${k}`).join(", ")}]`,
  ].join("\n");
}

/** Defines `model`. */
export function defineModel(model: Model): string {
  const { table } = model;
  const actions = byState(model, "actions", "List Action", (state, comma) => {
    const lines = pairsOf(table, state).map((pair, k, { length }) => {
      const { cost, row } = table.exact(pair);
      const next = lotteryText(row.next.map((j, at) => [j, ratio(row.weights[at], row.total)]));
      const text = `⟨${ratioText(signed(model, cost))}, ${next}⟩${k < length - 1 ? "," : `]${comma}`}`;
      return `${k === 0 ? "[" : " "}${text} ${comment(`action ${labelText(actionLabel(model, pair))}`)}`;
    });
    return [comment(stateText(model, state)), ...lines].join("\n  ");
  });
  const payoff = model.objective === "minimize" ? "cost" : "reward";
  return `${comment(`Each action is ⟨${payoff}, [(next state, probability), …]⟩.`)}
${actions}

noncomputable def model : Model where
  criterion := .discounted
  objective := .${model.objective}
  discount := ${ratioText(table.discount)}
  stateCount := ${table.stateCount}
  actions := actions
  target := fun _ => false`;
}

/** Defines a number for each state, from its cost. */
export function defineValues(model: Model, name: string, costOf: (state: number) => Ratio): string {
  return byState(model, name, "Rat", (state, comma) => {
    const value = ratioText(signed(model, costOf(state)));
    return `${value}${comma} ${comment(stateText(model, state))}`;
  });
}

/** Defines a number for each available action of each state. */
export function defineQ(model: Model, name: string, q: Claimed): string {
  return byState(model, name, "List Rat", (state, comma) => {
    const row = pairsOf(model.table, state).map((pair) => ratioText(signed(model, q.exact(pair))));
    return `[${row.join(", ")}]${comma} ${comment(stateText(model, state))}`;
  });
}

/** Defines a lottery over the actions of each state. */
export function definePolicy(model: Model, name: string, { pairs, mixtures }: ExactPolicy): string {
  return byState(model, name, "Lottery", (state, comma) => {
    const mixture = mixtures.get(state);
    const place = stateText(model, state);
    if (mixture) {
      const text = lotteryText(mixture.nums.map((_, k) => [k, entry(mixture, k)]));
      return `${text}${comma} ${comment(place)}`;
    }
    const action = labelText(actionLabel(model, pairs[state]));
    return `take ${pairs[state] - model.table.firstPair[state]}${comma} ${comment(`${place}: action ${action}`)}`;
  });
}

/** Defines a tolerance. */
export function defineTolerance(name: string, { absolute, relative }: Tolerance): string {
  return `def ${name} : Tolerance := { absolute := ${ratioText(absolute)}, relative := ${ratioText(relative)} }`;
}

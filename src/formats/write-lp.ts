/** The paper's linear program in CPLEX LP format, with integer rows so that no reader rounds. */
import { unicodeEscape } from "../common/text.js";
import { constraintOf } from "../model/constraint.js";
import type { Label } from "../model/labels.js";
import { actionLabel, type Model } from "../model/model.js";

/** Some readers have a limit on the length of a line. */
const TERMS_PER_LINE = 4;

/** Labels appear only in comments, as short ASCII. Variables and rows are named by number. */
function inComment(label: Label | null): string {
  const short = typeof label === "string" ? label.slice(0, 30) : label;
  return JSON.stringify(short).replace(/[^ -~]/g, unicodeEscape);
}

function wrapped(terms: readonly string[]): string {
  return terms
    .map((term, k) => (k > 0 && k % TERMS_PER_LINE === 0 ? "\n   " : " ") + term)
    .join("");
}

/** For rewards the program is mirrored, so that its variables are the values in either case. */
export function* linearProgramText(model: Model): Generator<string> {
  const { table, states } = model;
  const costs = model.objective === "minimize";
  for (const [i, label] of states.entries())
    yield `\\ v${i} is the value of state ${inComment(label)}\n`;
  yield `${costs ? "Maximize" : "Minimize"}\n`;
  yield ` total:${wrapped(states.map((_, i) => `+ v${i}`))}\nSubject To\n`;
  for (let pair = 0; pair < table.pairCount; pair++) {
    const { state, diagonal, columns, weights, bound } = constraintOf(table, pair);
    const terms = columns.map((column, k) => `- ${weights[k] * bound.den} v${column}`);
    yield `\\ state ${inComment(states[state])}, action ${inComment(actionLabel(model, pair))}\n`;
    yield ` c${pair}:${wrapped([`${diagonal * bound.den} v${state}`, ...terms])}`;
    yield costs ? ` <= ${bound.num}\n` : ` >= ${-bound.num}\n`;
  }
  yield "Bounds\n";
  for (let i = 0; i < states.length; i++) yield ` v${i} free\n`;
  yield "End\n";
}

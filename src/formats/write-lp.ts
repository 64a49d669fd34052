/** The paper's linear program in CPLEX LP format: with integer rows so that no reader rounds, or in doubles. */
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { unicodeEscape } from "../common/text.js";
import { option, say } from "../common/wording.js";
import { toFloat } from "../exact/float.js";
import { abs } from "../exact/integer.js";
import { decimalText } from "../exact/print.js";
import type { Ratio } from "../exact/ratio.js";
import { constraintOf } from "../model/constraint.js";
import type { Label } from "../model/labels.js";
import { actionLabel, type Model } from "../model/model.js";
import { requireDiscounted } from "../question/problem.js";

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

function doubleText(x: Ratio): string {
  if (Number.isFinite(toFloat(x))) return String(toFloat(x));
  throw new InputError(
    say`a payoff of about ${decimalText(x, 3)} is too large for a double. Use ${option("to", "lp")}.`,
  );
}

/** HiGHS refuses a coefficient from this size up. */
const LARGEST_FOR_FLOAT_SOLVERS = 10n ** 15n;

/** A note if the integer rows are too large for a solver in doubles. */
export function floatSolverNotes({ table }: Model): Note[] {
  for (let pair = 0; pair < table.pairCount; pair++) {
    const { scale, bound } = constraintOf(table, pair);
    if (scale * bound.den + abs(bound.num) < LARGEST_FOR_FLOAT_SOLVERS) continue;
    const message =
      "Some integers here are too long for solvers in doubles, such as glpsol and HiGHS. For those, use --to float-lp.";
    return [{ code: "long-coefficients", message }];
  }
  return [];
}

/** For rewards the program is mirrored, so that its variables are the values in either case. */
export function* linearProgramText(
  model: Model,
  numbers: "integers" | "doubles",
): Generator<string> {
  requireDiscounted(model);
  const { table, states } = model;
  const costs = model.objective === "minimize";
  for (const [i, label] of states.entries())
    yield `\\ v${i} is the value of state ${inComment(label)}\n`;
  yield `${costs ? "Maximize" : "Minimize"}\n`;
  yield ` total:${wrapped(states.map((_, i) => `+ v${i}`))}\nSubject To\n`;
  for (let pair = 0; pair < table.pairCount; pair++) {
    const { state, diagonal, columns, weights, scale, bound } = constraintOf(table, pair);
    const text = (num: bigint): string =>
      numbers === "integers" ? String(num) : doubleText({ num, den: scale * bound.den });
    const terms = columns.map((column, k) => `- ${text(weights[k] * bound.den)} v${column}`);
    yield `\\ state ${inComment(states[state])}, action ${inComment(actionLabel(model, pair))}\n`;
    yield ` c${pair}:${wrapped([`${text(diagonal * bound.den)} v${state}`, ...terms])}`;
    yield costs ? ` <= ${text(bound.num)}\n` : ` >= ${text(-bound.num)}\n`;
  }
  yield "Bounds\n";
  for (let i = 0; i < states.length; i++) yield ` v${i} free\n`;
  yield "End\n";
}

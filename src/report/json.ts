/** The JSON documents of the command. They come in pieces, since one can outgrow a string. */
import type Fraction from "fraction.js";
import type { Note } from "../common/notes.js";
import { printable } from "../common/text.js";
import { isFraction, ratioOf } from "../exact/fraction.js";
import { decimalText, fractionPrinter } from "../exact/print.js";
import type { Mdp } from "../model/mdp.js";
import type { Model } from "../model/model.js";
import { nativeChoices, nativeHead } from "../model/views.js";
import type { Step } from "../paper-api/primal-dual.js";
import type { Trace } from "../paper-api/trace.js";
import type { Evaluation } from "../solve/evaluate.js";
import type { AnySolution } from "../solve/solve.js";

const DECIMAL_DIGITS = 20;

function compact(value: unknown, print: (x: Fraction) => string): string {
  if (isFraction(value)) return `"${print(value)}"`;
  if (typeof value === "bigint") return `"${value}"`;
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : `"${value}"`;
  if (typeof value === "string") return printable(JSON.stringify(value));
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => compact(item, print)).join(", ")}]`;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([key, field]) => `${compact(key, print)}: ${compact(field, print)}`).join(", ")}}`;
}

/** A stored result has been read already, so a later strict reading must not refuse its assumptions. */
function storedNote({ code, message }: Note): Note {
  return { code, message };
}

/** A document with its version. Each field has a line, and so has each object in a list. */
export function* jsonDocument(fields: object): Generator<string> {
  const print = fractionPrinter();
  yield '{\n  "version": 1';
  for (const [key, field] of Object.entries(fields)) {
    const value = key === "notes" ? field?.map(storedNote) : field;
    if (key === "version" || value === undefined) continue;
    yield `,\n  "${key}": `;
    if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) {
      yield compact(value, print);
      continue;
    }
    let count = 0;
    let onLines = false;
    yield "[";
    for (const item of value as Iterable<unknown>) {
      const text = compact(item, print);
      onLines = text.startsWith("{");
      yield `${count++ === 0 ? "" : onLines ? "," : ", "}${onLines ? "\n    " : ""}${text}`;
    }
    yield onLines ? "\n  ]" : "]";
  }
  yield "\n}\n";
}

/** A solution or an evaluation, with a decimal beside each value. */
export function valuesJson(result: AnySolution | Evaluation): Iterable<string> {
  const { states, startValue, gain, values, ...rest } = { gain: undefined, ...result };
  const decimals = values.map((x) => (isFraction(x) ? decimalText(ratioOf(x), DECIMAL_DIGITS) : x));
  return jsonDocument({ states, startValue, gain, values, decimals, ...rest });
}

function* storedSteps(steps: readonly Step[]): Generator<object> {
  for (const { v, J, H, direction, theta, minimizers, entering, leaving, lemmas } of steps) {
    yield { v, J, H, direction, theta, minimizers, entering, leaving, lemmas };
  }
}

/** A run of the algorithm, without the witnesses, which `check` can compute. */
export function traceJson({ states, notes }: Mdp, { steps, values }: Trace): Iterable<string> {
  return jsonDocument({
    states,
    values,
    steps: storedSteps(steps),
    criterion: "discounted",
    notes,
  });
}

/** A model in the native format. */
export function modelJson(model: Model): Iterable<string> {
  const { statedObjective: objective, notes } = model;
  return jsonDocument({ ...nativeHead(model), objective, choices: nativeChoices(model), notes });
}

/** One value on one line. */
export function jsonValue(value: unknown): string {
  return compact(value, fractionPrinter());
}

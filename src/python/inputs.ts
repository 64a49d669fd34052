/** The model and the claim of a call, as the commands take them. */
import type { Input } from "../cli/commands/load.js";
import { asFields } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { refuseAssumptions, type Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { createMdp, type MdpSource } from "../formats/create-mdp.js";
import { parseModel, type ParseOptions } from "../formats/parse-model.js";
import { buildExplored, type StateSpace } from "../model/explore/build.js";
import { amended, type Mdp } from "../model/mdp.js";
import type { ModelOptions } from "../model/options.js";
import type { Message } from "./messages.js";

interface Inputs {
  /** The model, and whichever of claim, values, policy, q and so on were given, by their keywords. */
  readonly inputs?: Readonly<Record<string, unknown>>;
  /** Whether the model is the `StateSpace` of a search. */
  readonly isExplored?: boolean;
  /** What Python assumed when it took the model from another library's object. */
  readonly assumptions?: readonly Note[];
}

function readAssuming(data: unknown, assumptions: readonly Note[], options: ModelOptions): Mdp {
  if (options.strict) refuseAssumptions(assumptions);
  const mdp = createMdp(data as MdpSource, options);
  return amended(mdp, { notes: [...assumptions, ...mdp.notes] });
}

function readExplored(data: unknown, options: ParseOptions): Mdp {
  for (const name of ["payoffs", "columns"] as const) {
    if (options[name] === undefined) continue;
    throw new InputError(say`the model comes from functions, and no table. Drop ${option(name)}.`);
  }
  const fields = Object.fromEntries(asFields(data, "a state space"));
  const mdp = buildExplored(fields as unknown as StateSpace, options);
  if (options.strict) refuseAssumptions(mdp.notes);
  return mdp;
}

function pathOrData(message: Message, given: unknown, keepsSets: boolean): Input {
  if (given === "-")
    throw new InputError('"-" would be standard input, which is not read here. Give a path.');
  return typeof given === "string" ? given : { data: message.data(given, keepsSets) };
}

function modelInput(message: Message, given: unknown): Input {
  const { isExplored, assumptions = [] } = message.body as Inputs;
  const input = pathOrData(message, given, false);
  if (typeof input === "string") return input;
  const { data } = input;
  if (typeof data === "string")
    return { data, read: (options) => parseModel(data, { ...options, format: "csv" }) };
  if (isExplored) return { data, read: (options) => readExplored(data, options) };
  if (assumptions.length === 0) return input;
  return { data, read: (options) => readAssuming(data, assumptions, options) };
}

/** Each input of a message, by the name of its option in the library. */
export function inputsOf(message: Message): Record<string, Input> {
  const { inputs = {} } = message.body as Inputs;
  const named = Object.entries(inputs).map(([keyword, given]) => [
    keyword.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase()),
    keyword === "model"
      ? modelInput(message, given)
      : pathOrData(message, given, keyword !== "trace"),
  ]);
  return Object.fromEntries(named);
}

/** The model and the claim of a call, as the commands take them. */
import type { Input } from "../cli/commands/load.js";
import { InputError } from "../common/errors.js";
import { refuseAssumptions, type Note } from "../common/notes.js";
import { createMdp, type MdpSource } from "../formats/create-mdp.js";
import { amended, type Mdp } from "../model/mdp.js";
import type { ModelOptions } from "../model/options.js";
import type { Message } from "./messages.js";

interface Inputs {
  /** The model, and whichever of claim, values, policy, q and terminalValues were given. */
  readonly inputs?: Readonly<Record<string, unknown>>;
  /** What Python assumed when it took the model from another library's object. */
  readonly assumptions?: readonly Note[];
}

function readAssuming(data: unknown, assumptions: readonly Note[], options: ModelOptions): Mdp {
  if (options.strict) refuseAssumptions(assumptions);
  const mdp = createMdp(data as MdpSource, options);
  return amended(mdp, { notes: [...assumptions, ...mdp.notes] });
}

/** Each input of a message, by its name. */
export function inputsOf(message: Message): Record<string, Input> {
  const { inputs = {}, assumptions = [] } = message.body as Inputs;
  const inputOf = (name: string, given: unknown): Input => {
    if (given === "-")
      throw new InputError('"-" would be standard input, which is not read here. Give a path.');
    if (typeof given === "string") return given;
    const data = message.data(given);
    if (name !== "model" || assumptions.length === 0) return { data };
    return { data, read: (options) => readAssuming(data, assumptions, options) };
  };
  return Object.fromEntries(
    Object.entries(inputs).map(([name, given]) => [name, inputOf(name, given)]),
  );
}

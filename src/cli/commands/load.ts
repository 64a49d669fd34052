/** Reading a command's inputs. */
import type { Claim } from "../../claim/claim.js";
import { InputError } from "../../common/errors.js";
import { option, say } from "../../common/wording.js";
import { onlyOptions } from "../../common/work.js";
import type { CriterionOptions } from "../../criteria/options.js";
import { createMdp, type MdpSource } from "../../formats/create-mdp.js";
import { claimOf, type ClaimFileOptions } from "../../formats/parse-claim.js";
import type { ParseOptions } from "../../formats/parse-model.js";
import { PAYOFF_OPTIONS, type PayoffData, type PayoffOptions } from "../../formats/payoffs.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { MODEL_OPTIONS } from "../../model/options.js";
import { payoffsAt } from "../../node/companions.js";
import { readClaim, readModel } from "../../node/index.js";
import { refuseOverwrite } from "../../node/output.js";
import { requireGridFits, type Drawing } from "../../report/html/grid-layout.js";
import { withProgress } from "../progress.js";

/** The path of a file, or the data that one would hold, which is what the Python package has. */
export type Input =
  | string
  | {
      readonly data: unknown;
      /** Reads the data as a model, where that takes more than `createMdp`. */
      read?(options: ParseOptions): Mdp;
    };

/** The flags of every command that reads a model. */
export interface Flags extends Omit<ParseOptions, "objective" | "occupancy" | "payoffs">, Drawing {
  readonly payoffs?: Input;
  /** For `verify` it is the claim's input. */
  readonly occupancy?: boolean | Input;
  readonly minimize?: boolean;
  readonly maximize?: boolean;
  readonly json?: boolean;
  readonly html?: string;
  readonly maxIterations?: number;
  readonly terminalValues?: Input;
}

/** The inputs that are files. */
export function pathsOf(inputs: readonly (Input | undefined)[]): string[] {
  return inputs.filter((each) => typeof each === "string");
}

/** The options that give the payoffs in an input. Text that is data goes on as bytes, so that it is no path. */
function payoffsIn(input: Input | undefined): PayoffOptions {
  if (typeof input !== "object") return payoffsAt(input);
  const { data } = input;
  return {
    payoffs: typeof data === "string" ? new TextEncoder().encode(data) : (data as PayoffData),
  };
}

function modelIn(model: Input, flags: Flags): Mdp {
  const objective = flags.minimize ? "minimize" : flags.maximize ? "maximize" : undefined;
  const occupancy = Boolean(flags.occupancy);
  const options = { ...flags, objective, occupancy, ...payoffsIn(flags.payoffs) } as ParseOptions;
  const shared = [...MODEL_OPTIONS, ...PAYOFF_OPTIONS];
  if (typeof model === "string") {
    const names = [...shared, "format", "columns", "reward", "encoding"];
    return withProgress(options, names, (own) => readModel(model, own));
  }
  if ((flags.format ?? flags.reward) !== undefined)
    throw new InputError(
      say`the model is not a file. Drop ${option("format")} and ${option("reward")}, or give a path.`,
    );
  if (model.read) return model.read(onlyOptions(options, [...shared, "columns"]));
  if (flags.columns !== undefined) {
    throw new InputError(say`the model is not a table. Drop ${option("columns")}.`);
  }
  return createMdp(model.data as MdpSource, onlyOptions(options, shared));
}

/** `others` are the command's other inputs. */
export function loadModel(
  model: Input,
  flags: Flags,
  ...others: readonly (Input | undefined)[]
): Mdp {
  const paths = pathsOf([model, ...others, flags.terminalValues, flags.payoffs]);
  if (paths.filter((each) => each === "-").length > 1) {
    throw new InputError("only one file can come from standard input. Give the other a path.");
  }
  if (flags.html !== undefined) refuseOverwrite(flags.html, paths);
  const mdp = modelIn(model, flags);
  requireGridFits(modelOf(mdp), flags);
  return mdp;
}

/** The claim in an input, or one part of it. */
export function claimIn(input: Input, { encoding }: Flags, part?: ClaimFileOptions["part"]): Claim {
  return typeof input === "string"
    ? readClaim(input, { encoding, part })
    : claimOf(input.data, part);
}

/** The flags, with the terminal values read from their input. */
export function withTerminalValues<T extends Flags>(
  flags: T,
): Omit<T, "terminalValues"> & CriterionOptions {
  const { terminalValues: input } = flags;
  const terminalValues = input === undefined ? undefined : claimIn(input, flags, "values").values;
  return { ...flags, terminalValues };
}

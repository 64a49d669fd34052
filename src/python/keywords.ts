/**
 * Python's keywords are the command's flags in another spelling. They are looked up in the command's
 * own definitions, so a new flag needs no work here.
 */
import { InvalidArgumentError, type Command, type Option } from "commander";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { jointName, type Spelling } from "../common/wording.js";

/** What other libraries call our options. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  tolerance: ["atol", "abs_tol", "abs", "tol", "eps", "epsilon"],
  relative_tolerance: ["rtol", "rel_tol", "rel"],
  discount: ["gamma", "beta", "discount_factor"],
  from_states: ["from", "from_", "start"],
  max_iterations: ["max_iter", "maxiter"],
};

function keywordFor(name: string): string {
  // "from" is a reserved word in Python.
  return name === "from" ? "from_states" : jointName(name, "_");
}

function keywordOf(option: Option): string {
  return keywordFor(option.attributeName());
}

/** What the command would make of the flag. A list goes on as it is, for the library to check. */
function flagValue(option: Option, value: unknown): unknown {
  const shown = value === true ? "True" : value === false ? "False" : quote(value);
  const refuse = (mend: string): InputError =>
    new InputError(`${keywordOf(option)} is ${shown}. ${mend}`);
  if (option.isBoolean()) {
    if (typeof value !== "boolean") throw refuse("Give True or False.");
    return value || undefined;
  }
  if (/<(file|folder)>/.test(option.flags) && typeof value !== "string")
    throw refuse("Give a path.");
  if (Array.isArray(value)) return value;
  if (typeof value === "object" || typeof value === "boolean")
    throw refuse("Give a number, a name or a list.");
  try {
    return option.parseArg ? option.parseArg(String(value), undefined) : String(value);
  } catch (error) {
    throw error instanceof InvalidArgumentError ? refuse(error.message) : error;
  }
}

/** The library and the JSON forms say objective: "minimize", where the command has a flag for each. */
function objectiveFlag(objective: unknown): object {
  if (objective === undefined || objective === null) return {};
  if (objective === "minimize" || objective === "maximize") return { [objective]: true };
  throw new InputError(`objective is ${quote(objective)}. Give "minimize" or "maximize".`);
}

/** The flags that the command would have parsed from these keywords. It may not know all that is `implied`. */
export function flagsOf(
  command: Command,
  { objective, ...keywords }: Record<string, unknown>,
  implied: Readonly<Record<string, unknown>> = {},
  caller: string = command.name(),
): Record<string, unknown> {
  // A result has both the JSON's fields and the text.
  const offered = command.options.filter((option) => option.name() !== "json");
  const known = offered.map(keywordOf);
  const stated: Record<string, unknown> = { ...keywords, ...objectiveFlag(objective) };
  const defaults: Record<string, unknown> = { ...implied, ...objectiveFlag(implied.objective) };
  const unknown = Object.keys(stated).find((keyword) => !known.includes(keyword));
  if (unknown !== undefined) {
    const ours = known.find((keyword) => OTHER_NAMES[keyword]?.includes(unknown));
    const mend = ours ? `Its name here is ${ours}.` : `Use ${known.sort().join(", ")}.`;
    throw new InputError(`${caller} has no option ${quote(unknown)}. ${mend}`);
  }
  const flags: Record<string, unknown> = { json: true };
  offered.forEach((option, k) => {
    const value = stated[known[k]] ?? defaults[known[k]] ?? undefined;
    const flag = value === undefined ? option.defaultValue : flagValue(option, value);
    if (flag !== undefined) flags[option.attributeName()] = flag;
  });
  const given = offered.filter((option) => option.attributeName() in flags);
  for (const option of given) {
    const { conflictsWith } = option as Option & { conflictsWith: string[] };
    const rival = given.find((other) => conflictsWith.includes(other.attributeName()));
    if (rival)
      throw new InputError(`${keywordOf(option)} cannot go with ${keywordOf(rival)}. Drop one.`);
  }
  return flags;
}

/** As in layout="action-first". */
export const asKeyword: Spelling = ({ option: name, value }) => {
  if (value === undefined) return `${keywordFor(name)}=…`;
  return `${keywordFor(name)}=${value === true ? "True" : JSON.stringify(value)}`;
};

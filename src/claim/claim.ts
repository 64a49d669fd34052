/** What a solver says about a model, before it is matched to the model's states and actions. */
import { usedName, type Fields, type Note } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quoteSome } from "../common/text.js";
import type { Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";

/** One entry for each state: a list or typed array in state order, or keyed by the state's label. */
export type PerState<T> = ArrayLike<T> | ReadonlyMap<Label, T> | Readonly<Record<string, T>>;

/** One number for each action: a list in action order, or keyed by the action's label. */
export type PerAction = PerState<Numeric | null>;

/** For each state: an action's label or position, or a probability for each action. */
export type Policy = PerState<Label | bigint | null | PerAction>;

export interface Claim {
  readonly values?: PerState<Numeric>;
  readonly policy?: Policy;
  /** Action values, as [state][action]. */
  readonly q?: PerState<PerAction>;
  /** If given, the states that the lists follow, in place of the model's order. */
  readonly states?: ArrayLike<Label>;
  /** If given, it must be the order of the model's own actions. */
  readonly actions?: ArrayLike<Label>;
  /** What was assumed while reading the claim from a file. */
  readonly notes?: readonly Note[];
}

const PARTS = new Map<string, "values" | "policy" | "q">([
  ["values", "values"],
  ["value", "values"],
  ["v", "values"],
  ["policy", "policy"],
  ["sigma", "policy"],
  ["pi", "policy"],
  ["q", "q"],
  ["qvalues", "q"],
]);

/** The other keys of a claim, a solution or a trace. */
const EXPECTED = [
  "states",
  "actions",
  "notes",
  "version",
  "decimals",
  "optimalActions",
  "method",
  "iterations",
  "lemmas",
  "steps",
];

/** The parts of a claim, under whichever names a solver gave them, and a note on any other key. */
export function claimParts(fields: Fields): {
  values?: unknown;
  policy?: unknown;
  q?: unknown;
  notes: Note[];
} {
  const partOf = (key: string): string | undefined =>
    PARTS.get(key.toLowerCase().replace(/[\s_]/g, ""));
  const keys = [...fields.keys()];
  const [values, policy, q] = ["values", "policy", "q"].map((part) => {
    const name = usedName(
      fields,
      keys.filter((key) => partOf(key) === part),
    );
    return name === undefined ? undefined : fields.get(name);
  });
  if ((values ?? policy ?? q) === undefined) {
    throw new InputError(
      `this is not a claim: its keys are [${quoteSome(keys)}]. Give values, policy or q.`,
    );
  }
  const unused = keys.filter((key) => !partOf(key) && !EXPECTED.includes(key));
  const note = { code: "ignored-fields", message: `Ignored ${quoteSome(unused)} in the claim.` };
  return { values, policy, q, notes: unused.length > 0 ? [note] : [] };
}

/** What a solver says about a model, before it is matched to the model's states and actions. */
import { asFields, fieldShape, isRecord, usedName, type Fields } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { ignored, type Note } from "../common/notes.js";
import { quoteSome, wordsOf } from "../common/text.js";
import type { Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";
import { partOf, PARTS, plainPartOf, type Part } from "./names.js";

/** One entry for each state: a list or typed array in state order, or keyed by the state's label. */
export type PerState<T> = ArrayLike<T> | ReadonlyMap<Label, T> | Readonly<Record<string, T>>;

/** One number for each action: a list in action order, or keyed by the action's label. */
export type PerAction = PerState<Numeric | null>;

/** For each state: an action's label or position, or a probability for each action. */
export type Policy = PerState<Label | bigint | null | PerAction>;

/** A field that named no part. Its shape tells whether it could be one. */
export interface Unread {
  readonly name: string;
  /** Left out if the field cannot be decoded. */
  readonly shape?: readonly number[];
}

/** A solver's answer. Any one part is enough. */
export interface Claim {
  readonly values?: PerState<Numeric>;
  readonly policy?: Policy;
  /** Action values, as [state][action]. */
  readonly q?: PerState<PerAction>;
  /** Under the average criterion: one number, or one for each state. */
  readonly gain?: Numeric | PerState<Numeric>;
  /** Numbers without a name, whose meaning follows from the model's shape. `parseClaim` makes it. */
  readonly table?: unknown;
  /** The fields of a file that named no part. `parseClaim` makes it. */
  readonly unread?: readonly Unread[];
  /** If given, the states that the lists follow, in place of the model's order. */
  readonly states?: ArrayLike<Label>;
  /** If given, it must be the order of the model's own actions. */
  readonly actions?: ArrayLike<Label>;
  /** What was assumed while reading the claim from a file. */
  readonly notes?: readonly Note[];
}

/** A claim under a finite horizon, with a vector for each stage in either order of axes. */
export interface ClaimByStage extends Omit<Claim, "values" | "q"> {
  readonly values?: ArrayLike<PerState<Numeric>>;
  readonly q?: ArrayLike<PerState<PerAction>>;
}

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
  "criterion",
];

/** The data of each part, not yet read. */
export type Parts = Partial<Record<Part, unknown>>;

/** The parts that were found by name, and what was left. */
export interface NamedParts extends Parts {
  readonly unread: readonly Unread[];
  readonly notes: readonly Note[];
}

/** The stages of our own solution, as tables by stage. */
function stageTables(fields: Fields): Parts | undefined {
  const stages =
    fields.has("optimalActions") || fields.has("criterion") || fields.size === 1
      ? fields.get("stages")
      : undefined;
  if (!Array.isArray(stages) || stages.length === 0 || !stages.every(isRecord)) return undefined;
  const [values, policy] = ["values", "policy"].map((part) => {
    const table = stages.map((stage) => asFields(stage, "values and a policy").get(part));
    const first = JSON.stringify(table[0], exactly);
    if (
      fields.has(part) &&
      first !== undefined &&
      first !== JSON.stringify(fields.get(part), exactly)
    ) {
      throw new InputError(
        `${part} is not that of the first stage. Make them agree, or remove one.`,
      );
    }
    return first === undefined ? fields.get(part) : new StageTable(table);
  });
  return { values, policy };
}

function exactly(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

/** A list of stages that is known to be one. */
export class StageTable {
  constructor(readonly stages: readonly unknown[]) {}
}

/** A Python defaultdict(float) or defaultdict(int), in which a key that is absent stands for 0. */
export class ZeroByDefault extends Map<string, unknown> {}

/** The key of a part: a plain name, or else one whose words mean it and whose shape can. */
function keyOf(fields: Fields, part: Part): string | undefined {
  const keys = [...fields.keys()].filter((key) => !EXPECTED.includes(key));
  const plain = usedName(
    fields,
    keys.filter((key) => plainPartOf(key) === part),
  );
  if (plain !== undefined) return plain;
  const fits = (key: string): boolean => {
    const shape = fieldShape(fields, key);
    // Lists of tied actions are no policy, under any spelling.
    if (wordsOf(key).join("") === "optimalactions" && shape?.length !== 1) return false;
    return part === "gain" || shape?.length !== 0;
  };
  return usedName(
    fields,
    keys.filter((key) => partOf(key) === part && fits(key)),
  );
}

/** The parts of a claim, under whichever names a solver gave them, and a note on any other key. */
export function claimParts(fields: Fields, alsoExpected: readonly string[] = []): NamedParts {
  const keys = PARTS.map((part) => keyOf(fields, part));
  const parts: Parts = Object.fromEntries(
    keys.flatMap((key, k) => (key === undefined ? [] : [[PARTS[k], fields.get(key)]])),
  );
  const byStage = stageTables(fields);
  const used = [...keys, ...EXPECTED, ...alsoExpected, byStage && "stages"];
  const unused = [...fields.keys()].filter((key) => !used.includes(key) && !plainPartOf(key));
  const note = ignored(`Ignored ${quoteSome(unused)} in the claim.`);
  const unread = unused.map((name) => ({ name, shape: fieldShape(fields, name) }));
  return { ...parts, ...byStage, unread, notes: unused.length > 0 ? [note] : [] };
}

/** Whether a claim has this part. */
export function hasPart(parts: Parts): boolean {
  return PARTS.some((part) => parts[part] !== undefined);
}

/** The error for data in which no part of a claim is found. */
export function notAClaim(keys: readonly string[]): InputError {
  return new InputError(
    `this is not a claim: its keys are [${quoteSome(keys)}]. Give values, policy or q.`,
  );
}

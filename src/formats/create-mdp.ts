import type { PerState } from "../claim/claim.js";
import { asFields, isList, isRecord, usedName } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { refuseAssumptions } from "../common/notes.js";
import { quoteSome } from "../common/text.js";
import { requireOptions } from "../common/work.js";
import type { Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";
import { originOf, type Mdp } from "../model/mdp.js";
import type { Objective } from "../model/model.js";
import { checkOptions, MODEL_OPTIONS, type ModelOptions } from "../model/options.js";
import type { DenseArrays } from "../model/views.js";
import { isDenseArrays, readDenseArrays } from "./arrays/dense-arrays.js";
import { INDEX_NAMES, readPairForm } from "./arrays/pair-form.js";
import { readProductForm } from "./arrays/product-form.js";
import { ModelFields, namesTransitions, requireKnownVersion } from "./fields.js";
import { readGymnasium } from "./gymnasium.js";
import { readNative } from "./native.js";
import { isBareNested, isNested, readNested } from "./nested.js";
import {
  PAYOFF_OPTIONS,
  withSeparatePayoffs,
  type PayoffData,
  type PayoffOptions,
} from "./payoffs.js";

/** A label, or a tuple such as [0, 1], which is the same as the label "(0, 1)". */
type Name = Label | readonly (Label | boolean)[];

/** A probability for some of the states. */
type ByLabel = Keyed<Numeric>;

type Keyed<T> = Readonly<Record<string, T | undefined>> | ReadonlyMap<Label, T>;

interface CommonSource {
  readonly version?: 1;
  readonly discount?: Numeric;
  /** Whether the payoffs are made least or greatest, whatever they are called: "minimize" or "maximize". */
  readonly objective?: Objective | (string & {});
  readonly sense?: Objective | (string & {});
  readonly gamma?: Numeric;
  readonly beta?: Numeric;
  /** Labels, or a count. */
  readonly states?: number | ArrayLike<Name>;
  readonly actions?: number | ArrayLike<Name>;
  /** The states that stop, or a mask of them. */
  readonly terminals?: ArrayLike<Name | boolean>;
  readonly terminal_states?: ArrayLike<Name | boolean>;
  readonly horizon?: number;
  /** What each state is worth when the horizon ends. */
  readonly terminalValues?: PerState<Numeric>;
  readonly terminal_values?: PerState<Numeric>;
  /** Where the process starts: states that weigh equally, or a probability for each state. */
  readonly start?: Label | ArrayLike<Name | boolean> | PerState<Numeric>;
  /** Gymnasium's name for a start that gives a probability for each state. */
  readonly initial_state_distrib?: PerState<Numeric>;
  /** Named sets of states, for `reach`, `avoid` and `until`. The label init is also the start. */
  readonly labels?: Readonly<Record<string, ArrayLike<Name | boolean>>>;
}

/** A model as a list of choices. */
export interface NativeSource extends CommonSource {
  readonly choices: readonly {
    readonly state: Name;
    readonly action: Name;
    readonly cost?: Numeric;
    readonly reward?: Numeric;
    readonly next?: ByLabel;
    /** The probability that the process ends. */
    readonly stop?: Numeric;
    /** The part of `stop` that ends on arrival in each state, for `reach` and `until`. */
    readonly stopsIn?: ByLabel;
  }[];
}

type Nested = ArrayLike<Numeric | Nested>;

/** A model as arrays of transitions and payoffs. */
export interface ArraySource extends CommonSource {
  /** [action][state][next]. */
  readonly P?: Nested;
  /** [state][action][next], or [pair][next] beside s_indices and a_indices. */
  readonly Q?: Nested;
  /** Costs, as [action][state]. */
  readonly c?: Nested;
  /** Rewards, as [state], [state][action], or in the shape of the transitions. */
  readonly R?: Nested;
  /** Other names for P, R and c. */
  readonly T?: Nested;
  readonly transitions?: Nested;
  readonly rewards?: Nested;
  readonly costs?: Nested;
  /** Compressed rows, in place of the pair form's Q. */
  readonly data?: ArrayLike<Numeric>;
  readonly indices?: ArrayLike<number | bigint>;
  readonly indptr?: ArrayLike<number | bigint>;
  readonly format?: "csr";
  readonly shape?: ArrayLike<number | bigint>;
  readonly s_indices?: ArrayLike<number | bigint>;
  readonly a_indices?: ArrayLike<number | bigint>;
}

/** P[state][action] lists [probability, next, reward, terminated]. */
export type GymnasiumTable = PerState<PerState<readonly (readonly (Numeric | Name | boolean)[])[]>>;

/** {state: {action: {next: probability}}}, or {state: {next: probability}} for a chain. */
export type NestedTable = Keyed<ByLabel | Keyed<ByLabel>>;

/** Nested objects under a key, with their payoffs in the same form. */
export interface NestedSource extends CommonSource {
  readonly P?: NestedTable;
  readonly transitions?: NestedTable;
  readonly rewards?: PayoffData;
  readonly costs?: PayoffData;
  readonly R?: PayoffData;
  readonly c?: PayoffData;
}

/** Any form of a model that `createMdp` reads. */
export type MdpSource =
  | NativeSource
  | ArraySource
  | DenseArrays
  | Nested
  | NestedTable
  | NestedSource
  | GymnasiumTable
  | (Omit<CommonSource, "states" | "actions"> & { readonly P: GymnasiumTable });

function firstItem(value: unknown): unknown {
  if (isList(value)) return value[0];
  if (value instanceof Map) return value.values().next().value;
  if (isRecord(value)) for (const key in value) return (value as Record<string, unknown>)[key];
  return undefined;
}

/** Its outcomes are lists, where an array of transitions has numbers. */
function isGymnasiumTable(value: unknown): boolean {
  return (
    isRecord(value) || isRecord(firstItem(value)) || isList(firstItem(firstItem(firstItem(value))))
  );
}

/** Tells the form of a model from its keys, and reads it. */
export function readObject(source: unknown, options: ModelOptions): Mdp {
  checkOptions(options);
  const none = new ModelFields(new Map(), options);
  if (isList(source) && isGymnasiumTable(source)) return readGymnasium(source, none);
  const all = asFields(isList(source) ? { P: source } : source, "choices, or P and payoffs");
  if (isBareNested(all, [...all.keys()].some(namesTransitions))) return readNested(all, none);
  requireKnownVersion(all);
  const fields = new ModelFields(all, options);
  if (usedName(all, ["choices", "P", "Q"]) === "choices") return readNative(fields, options);
  if (isDenseArrays(fields)) return readDenseArrays(fields, options);
  const key = fields.keyOf("transitions");
  if (key !== undefined && isNested(all.get(key))) return readNested(fields.inParts(key), fields);
  const hasPayoffs = all.has("R") || all.has("c");
  if (key !== undefined && key !== "Q" && !hasPayoffs && isGymnasiumTable(all.get(key))) {
    if (isList(firstItem(firstItem(firstItem(all.get(key))))) || key === "P") {
      return readGymnasium(fields.inParts(key), fields);
    }
  }
  if (all.has("indptr") && key !== "P" && key !== "Q") return readPairForm(fields, options);
  const byState = isRecord(firstItem(all)) || [...all.keys()].every((name) => /^\d+$/.test(name));
  if (key !== "P" && key !== "Q" && byState && isList(firstItem(firstItem(firstItem(all))))) {
    return readGymnasium(all, none);
  }
  const byPair = INDEX_NAMES.some((name) => (all.get(name) ?? null) !== null);
  if (key !== undefined) return (byPair ? readPairForm : readProductForm)(fields, options);
  throw new InputError(
    `this is not a model: its keys are [${quoteSome([...all.keys()])}]. Give choices, or the ` +
      "arrays P or Q with R or c, a Gymnasium table, or {state: {action: {next: probability}}}.",
  );
}

/** Makes an exact, immutable model from any of the JSON forms, given as an object. */
export function createMdp(source: MdpSource, options: ModelOptions & PayoffOptions = {}): Mdp {
  requireOptions(options, [...MODEL_OPTIONS, ...PAYOFF_OPTIONS]);
  // Whoever says how to read the numbers of `toArrays` means those doubles.
  const origin = options.numbers === undefined ? originOf(source) : undefined;
  if (origin && Object.keys(options).length === 0) return origin;
  const mdp = readObject(origin?.toJSON() ?? source, withSeparatePayoffs(options));
  if (options.strict) refuseAssumptions(mdp.notes);
  return mdp;
}

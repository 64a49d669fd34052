import { asFields, isList, isRecord, usedName, type Fields } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quoteSome } from "../common/text.js";
import { requireOptions } from "../common/work.js";
import type { Numeric } from "../exact/read.js";
import type { PerState } from "../claim/claim.js";
import type { Label } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import { MODEL_OPTIONS, type ModelOptions } from "../model/options.js";
import { readArrays } from "./arrays.js";
import { requireKnownVersion } from "./fields.js";
import { readGymnasium } from "./gymnasium.js";
import { readNative } from "./native.js";

interface CommonSource {
  readonly version?: 1;
  readonly discount?: Numeric;
  readonly gamma?: Numeric;
  readonly beta?: Numeric;
  /** Labels, or a count. */
  readonly states?: number | ArrayLike<Label>;
  readonly actions?: number | ArrayLike<Label>;
}

export interface NativeSource extends CommonSource {
  readonly choices: readonly {
    readonly state: Label;
    readonly action: Label;
    readonly cost?: Numeric;
    readonly reward?: Numeric;
    readonly next?: Readonly<Record<string, Numeric | undefined>> | ReadonlyMap<Label, Numeric>;
    readonly stop?: Numeric;
  }[];
}

type Nested = ArrayLike<Numeric | Nested>;

export interface ArraySource extends CommonSource {
  /** [action][state][next]. */
  readonly P?: Nested;
  /** [state][action][next], or [pair][next] beside s_indices and a_indices. */
  readonly Q?: Nested;
  /** Costs, as [action][state]. */
  readonly c?: Nested;
  /** Rewards, as [state], [state][action], or in the shape of the transitions. */
  readonly R?: Nested;
  readonly s_indices?: ArrayLike<number | bigint>;
  readonly a_indices?: ArrayLike<number | bigint>;
}

/** P[state][action] lists [probability, next, reward, terminated]. */
export type GymnasiumTable = PerState<PerState<readonly (readonly (Numeric | boolean)[])[]>>;

export type MdpSource =
  | NativeSource
  | ArraySource
  | GymnasiumTable
  | (Omit<CommonSource, "states" | "actions"> & { readonly P: GymnasiumTable });

function firstItem(value: unknown): unknown {
  if (isList(value)) return value[0];
  return isRecord(value) ? asFields(value, "entries").values().next().value : undefined;
}

/** Its outcomes are lists, where an array of transitions has numbers. */
function isGymnasiumTable(value: unknown): boolean {
  return (
    isRecord(value) || isRecord(firstItem(value)) || isList(firstItem(firstItem(firstItem(value))))
  );
}

export function readObject(source: unknown, options: ModelOptions): Mdp {
  const none: Fields = new Map();
  if (isList(source) && isGymnasiumTable(source)) return readGymnasium(source, none, options);
  const fields = asFields(source, "choices, or P and payoffs");
  requireKnownVersion(fields);
  const form = usedName(fields, ["choices", "P", "Q"]);
  if (form === "choices") return readNative(fields, options);
  const hasPayoffs = fields.has("R") || fields.has("c");
  if (form === "P" && !hasPayoffs && isGymnasiumTable(fields.get("P"))) {
    return readGymnasium(fields.get("P"), fields, options);
  }
  if (form) return readArrays(fields, options);
  const byState =
    isRecord(firstItem(fields)) || [...fields.keys()].every((key) => /^\d+$/.test(key));
  if (byState && isList(firstItem(firstItem(firstItem(fields)))))
    return readGymnasium(fields, none, options);
  throw new InputError(
    `this is not a model: its keys are [${quoteSome([...fields.keys()])}]. Give choices, or the ` +
      "arrays P or Q with R or c, or a Gymnasium table.",
  );
}

/** Makes an exact, immutable model from any of the JSON forms, given as an object. */
export function createMdp(source: MdpSource, options: ModelOptions = {}): Mdp {
  requireOptions(options, MODEL_OPTIONS);
  return readObject(source, options);
}

/** What the forms of a model given as an object have in common. */
import { asList, isList, usedName, type Fields } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { quote, quoteSome } from "../common/text.js";
import { readable } from "../exact/read.js";
import type { ModelBuilder } from "../model/build/builder.js";
import { Labels } from "../model/labels.js";
import type { ModelOptions } from "../model/options.js";

const DISCOUNT_NAMES = ["discount", "gamma", "beta"];
const COMMON_NAMES = [...DISCOUNT_NAMES, "version", "notes"];

/** NumPy and R write a lone number as a list of one. */
export function statedDiscount(fields: Fields, { numbers = "decimal" }: ModelOptions): unknown {
  const value = fields.get(usedName(fields, DISCOUNT_NAMES) ?? "discount");
  return isList(value) && value.length === 1 ? readable(value, numbers)[0] : value;
}

export function requireKnownVersion(fields: Fields): void {
  const version = fields.get("version") ?? 1;
  if (version === 1 || version === "1") return;
  throw new InputError(`the version is ${quote(version)}, and this exact-mdp reads 1. Upgrade it.`);
}

/** The states or actions, if a field lists or counts them. */
export function declaredLabels(fields: Fields, kind: "state" | "action"): Labels | undefined {
  const declared = fields.get(`${kind}s`) ?? undefined;
  if (declared === undefined) return undefined;
  return within(`${kind}s`, () => {
    const count = typeof declared === "string" && declared !== "" ? Number(declared) : declared;
    return (typeof count === "number" && !Number.isNaN(count)) || typeof count === "bigint"
      ? Labels.counted(kind, Number(count))
      : Labels.listed(kind, asList(declared, "labels, or a count"));
  });
}

export function noteUnusedFields(
  builder: ModelBuilder,
  fields: Fields,
  used: readonly string[],
): void {
  const unused = [...fields.keys()].filter((key) => ![...used, ...COMMON_NAMES].includes(key));
  if (unused.length > 0) builder.note("ignored-fields", `Ignored ${quoteSome(unused)}.`);
}

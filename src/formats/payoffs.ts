/** The option `payoffs`: rewards or costs that are kept apart from the transitions. */
import { asFields, isRecord } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Numeric } from "../exact/read.js";
import type { PayoffTable, SeparatePayoffs } from "../model/build/payoff-table.js";
import type { Label } from "../model/labels.js";
import { readNpy } from "./bytes/numpy.js";
import { contentsOf, looksLikeJson, type Source } from "./contents.js";
import { objectiveNamed, readCsvPayoffs } from "./csv/payoffs.js";
import { parseJson } from "./json.js";

/** Payoffs by state, then perhaps by action, then perhaps by next state. Lists follow the model's order. */
export type PayoffData =
  | ArrayLike<Numeric | PayoffData>
  | ReadonlyMap<Label, Numeric | PayoffData>
  | { readonly [label: string]: Numeric | PayoffData };

/** The option for payoffs that the model does not hold. */
export interface PayoffOptions {
  /** Rewards or costs by state, by pair or by outcome: as data, or the text or bytes of a CSV, JSON or .npy file. */
  readonly payoffs?: Source | PayoffData;
  /** The name of that file, for messages. */
  readonly payoffsName?: string;
}

/** The keys of `PayoffOptions`. */
export const PAYOFF_OPTIONS = ["payoffs", "payoffsName"];

/** The data may be under one key that says whether it is rewards or costs. */
function fromData(data: unknown, stateCount: number): PayoffTable {
  const fields = isRecord(data) ? [...asFields(data, "payoffs")] : [];
  const [key, inner] = fields.length === 1 ? fields[0] : [];
  const isKind =
    key !== undefined && (key.length > 1 || stateCount > 1) && typeof inner === "object";
  const objective = isKind ? objectiveNamed(key) : undefined;
  return { byState: objective ? inner : data, objective };
}

function read(
  given: unknown,
  encoding: string | undefined,
  stateCount: number,
  actionCount: number,
): PayoffTable {
  const isFile =
    typeof given === "string" || given instanceof Uint8Array || given instanceof ArrayBuffer;
  if (!isFile) return fromData(given, stateCount);
  const contents = contentsOf(given, { encoding });
  if (contents.kind === "npy") return { byState: readNpy(contents.bytes) };
  if (contents.kind !== "text") {
    throw new InputError("this is an archive. Give the one array, saved with numpy.save.");
  }
  const table = looksLikeJson(contents.text)
    ? fromData(parseJson(contents.text), stateCount)
    : readCsvPayoffs(contents.text, stateCount, actionCount);
  return { ...table, notes: [...contents.notes, ...(table.notes ?? [])] };
}

/** The options, with any payoffs in the form that the builder takes. */
export function withSeparatePayoffs<T extends PayoffOptions & { readonly encoding?: string }>(
  options: T,
): T & { readonly separatePayoffs?: SeparatePayoffs } {
  const { payoffs, payoffsName, encoding } = options;
  if (payoffs === undefined) return options;
  const separatePayoffs: SeparatePayoffs = {
    name: payoffsName === undefined ? "the payoffs" : `the payoffs in ${printable(payoffsName)}`,
    read: (stateCount, actionCount) => read(payoffs, encoding, stateCount, actionCount),
  };
  return { ...options, separatePayoffs };
}

/** Turning what a solver said into the parts of a Question. */
import { asFields, asList, isRecord, type List, type Note } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quote, quoteSome } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import { nonFinite, readRatio } from "../exact/read.js";
import { labelKey } from "../model/labels.js";
import { describePair, type Model } from "../model/model.js";
import { isTerminal } from "../model/table.js";
import { claimParts } from "./claim.js";
import { perAction, perState } from "./match.js";
import { greedyPolicy, negated, type Claimed } from "./numbers.js";
import { readPolicy, type ExactPolicy } from "./policy.js";

interface Divergence {
  readonly state: number;
  readonly pair?: number;
  readonly value: number;
}

/** The claim as read. A part with NaN or an infinity is left out, and `diverged` says where. */
export interface MatchedClaim {
  readonly values?: Claimed;
  readonly q?: Claimed;
  readonly policy?: ExactPolicy;
  readonly greedy?: boolean;
  readonly diverged?: Divergence;
  readonly notes: readonly Note[];
}

/** The numbers as costs, or the index of the first that is not finite. */
function readNumbers(model: Model, list: List, place: (index: number) => string): Claimed | number {
  const floats = new Float64Array(list.length);
  let diverged: number | undefined;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    try {
      if (nonFinite(item) !== undefined) diverged ??= index;
      else
        floats[index] = typeof item === "number" ? item : toFloat(readRatio(item, model.numbers));
    } catch (error) {
      throw locate(error, place(index));
    }
  }
  const claimed = { floats, exact: (index: number) => readRatio(list[index], model.numbers) };
  return diverged ?? (model.objective === "minimize" ? claimed : negated(claimed));
}

/** One item for each pair. What is given for a terminal state or a missing action is not judged. */
function actionValueList(model: Model, rows: List): unknown[] {
  return Array.from(rows).flatMap((row, state) =>
    isTerminal(model.table, state)
      ? [0]
      : within(`state ${quote(model.states[state])}`, () => perAction(model, state, row).items),
  );
}

function readValues(model: Model, given: unknown, order: unknown): Claimed | Divergence {
  const list = perState(model, given, order, 0);
  const read = readNumbers(model, list, (state) => `state ${quote(model.states[state])}`);
  return typeof read === "number" ? { state: read, value: nonFinite(list[read]) as number } : read;
}

function readActionValues(model: Model, given: unknown, order: unknown): Claimed | Divergence {
  const list = actionValueList(model, perState(model, given, order, null));
  const read = readNumbers(model, list, (pair) => describePair(model, pair));
  if (typeof read !== "number") return read;
  return { state: model.table.state[read], pair: read, value: nonFinite(list[read]) as number };
}

function requireModelOrder({ actions }: Model, claimed: unknown): void {
  const labels = Array.from(within("actions", () => asList(claimed, "labels")));
  if (
    labels.length === actions.length &&
    labels.every((x, k) => labelKey(x) === labelKey(actions[k]))
  )
    return;
  throw new InputError(
    `the claim's actions are ${quoteSome(labels)}, and the model's are ${quoteSome(actions)}. ` +
      "Use the model's order, or give labels and drop the list.",
  );
}

function isNote(value: unknown): value is Note {
  return (
    isRecord(value) && "code" in value && "message" in value && typeof value.message === "string"
  );
}

export function matchClaim(model: Model, claim: unknown): MatchedClaim {
  const fields = asFields(claim, "values, a policy or q");
  const given = claimParts(fields);
  const order = fields.get("states") ?? undefined;
  requireModelOrder(model, fields.get("actions") ?? model.actions);
  const carried = [fields.get("notes")]
    .flat()
    .filter(isNote)
    .filter((note) => !model.notes.includes(note));
  const notes = [...carried, ...given.notes];

  const read = [
    given.values === undefined
      ? undefined
      : within("the values", () => readValues(model, given.values, order)),
    given.q === undefined ? undefined : within("q", () => readActionValues(model, given.q, order)),
  ];
  const diverged = read.find((part) => part && "value" in part) as Divergence | undefined;
  const [values, q] = diverged ? [] : (read as (Claimed | undefined)[]);
  if (given.policy === undefined) {
    return { values, q, policy: q && greedyPolicy(model.table, q), greedy: true, diverged, notes };
  }
  try {
    const policy = readPolicy(model, given.policy, order);
    return { values, q, policy, diverged, notes: [...notes, ...policy.notes] };
  } catch (error) {
    // A solver that diverged has failed, whatever it left for a policy.
    if (!diverged || !(error instanceof InputError)) throw error;
    return {
      diverged,
      notes: [...notes, { code: "ignored-fields", message: `Ignored ${error.message}` }],
    };
  }
}

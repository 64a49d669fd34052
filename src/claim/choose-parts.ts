/** Which parts of a claim are to be judged. */
import { asFields, asList, isRecord } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import { ignored } from "../common/notes.js";
import { quoteSome } from "../common/text.js";
import { option, say, type Wording } from "../common/wording.js";
import type { Numeric } from "../exact/read.js";
import type { Model } from "../model/model.js";
import type { JudgedPart, Problem } from "../question/problem.js";
import type { Claim, Unread } from "./claim.js";
import type { Matching } from "./match.js";
import { partOf } from "./names.js";
import type { ReadClaim } from "./read.js";
import type { Tables } from "./table.js";

/** The parts that each get a verdict. A Q table counts among the values. */
export const JUDGED_PARTS = ["values", "policy", "gain", "occupancy"] as const;

/** The options that say which parts are judged. */
export interface JudgingOptions {
  /** The parts to judge, such as "values,policy". By default, all that the claim has. */
  readonly judge?: string | readonly JudgedPart[];
  /** Judges the values as those of the claimed policy, and not as optimal ones. */
  readonly evaluate?: boolean;
  /** A claim of its own: the value at the start. It counts among the values. */
  readonly startValue?: Numeric;
  /** Refuses whatever would be assumed, or ignored although it could be part of the answer. */
  readonly strict?: boolean;
}

/** The tables that are to be read, and what became of the others. */
export interface ChosenParts {
  readonly tables: Tables;
  /** Whether the policy was not claimed, but is the greedy one of q. */
  readonly greedy: boolean;
  /** The parts that were claimed, and are not to be judged. */
  readonly skipped: readonly JudgedPart[];
  /** The unread fields that have the shape of a part that is missing. */
  readonly lookalikes: readonly string[];
}

/** The parts that the option `judge` names. */
function readJudged(judge: JudgingOptions["judge"]): JudgedPart[] | undefined {
  if (judge === undefined) return undefined;
  const words = typeof judge === "string" ? judge.split(",").map((word) => word.trim()) : judge;
  const list = Array.from(within("judge", () => asList(words, "parts")));
  if (list.length === 0) throw new InputError("judge names no part. Give values, policy or both.");
  return list.map((word) => oneOf("judge", word as JudgedPart, JUDGED_PARTS));
}

/** The unread fields that have an entry for each state, and so could be a part that is missing. */
function lookalikesOf({ states }: Model, unread: readonly Unread[]): string[] {
  const fits = ([first, second]: readonly number[]): boolean =>
    first === states.length || second === states.length || first * second === states.length;
  return unread.filter(({ shape }) => shape && fits(shape)).map(({ name }) => name);
}

/** The error for a claim that lacks a part which is to be judged. */
function refuseMissing(part: JudgedPart, why: Wording, lookalikes: readonly string[]): InputError {
  const hint =
    lookalikes.length === 0 ? "" : ` If ${quoteSome(lookalikes)} holds that part, name it ${part}.`;
  return new InputError(
    say`${why}, and the claim has no ${part}. Add that part, or do not ask for it.${hint}`,
  );
}

/** Drops the parts that are not to be judged, and refuses a claim that lacks one that is. */
export function chooseParts(
  matching: Matching,
  problem: Problem,
  { tables: given, unread }: ReadClaim,
  options: JudgingOptions,
): ChosenParts {
  const { evaluate, strict } = options;
  const judged = readJudged(options.judge);
  const average = problem.form.parts.includes("gain");
  const has: Record<JudgedPart, boolean> = {
    values: (given.values ?? given.q ?? options.startValue) !== undefined,
    policy: (given.policy ?? (evaluate ? undefined : given.q)) !== undefined,
    gain: given.gain !== undefined,
    occupancy: given.occupancy !== undefined,
  };
  const lookalikes = has.values && has.policy ? [] : lookalikesOf(matching.model, unread);
  if (
    !average &&
    (judged
      ? judged.includes("gain")
      : has.gain && (strict || !(has.values || has.policy || has.occupancy)))
  ) {
    throw new InputError(
      say`a gain belongs to the average criterion. Pass ${option("average", true)}, or leave it out with ${option("judge")}.`,
    );
  }
  if (!average && has.gain)
    matching.note(ignored("Ignored the gain, which only --average judges."));
  if (evaluate && judged?.includes("policy")) {
    throw new InputError(
      say`${option("evaluate", true)} takes the policy as given, and does not judge it. Drop it from ${option("judge")}.`,
    );
  }
  const missing = judged?.find((part) => !has[part]);
  if (missing)
    throw refuseMissing(missing, say`${option("judge")} asks for the ${missing}`, lookalikes);
  if (evaluate && !has.policy)
    throw refuseMissing("policy", say`${option("evaluate", true)} needs a policy`, lookalikes);
  if (evaluate && !has.values && !has.occupancy && !(average && has.gain))
    throw refuseMissing("values", say`${option("evaluate", true)} judges values`, lookalikes);
  if (strict && !judged && lookalikes.length > 0) {
    const [present, absent] = has.values ? ["values", "policy"] : ["policy", "values"];
    throw new InputError(
      say`${option("strict", true)} allows nothing to be ignored, and ${quoteSome(lookalikes)} could be the ${absent}. Name it ${absent}, or pass ${option("judge", present)}.`,
    );
  }

  const wants = (part: JudgedPart): boolean =>
    judged?.includes(part) ?? (part !== "gain" || average);
  const greedy = given.policy === undefined && given.q !== undefined && wants("policy");
  if (average && given.q !== undefined && wants("values")) {
    throw new InputError(
      say`a Q table is not judged under the average criterion. Give relative values, or pass ${option("judge", "policy")}.`,
    );
  }
  const tables = {
    values: wants("values") ? given.values : undefined,
    q: wants("values") || greedy ? given.q : undefined,
    policy: wants("policy") || evaluate ? given.policy : undefined,
    gain: wants("gain") ? given.gain : undefined,
    occupancy: wants("occupancy") ? given.occupancy : undefined,
  };
  const skipped = JUDGED_PARTS.filter((part) => has[part] && judged && !wants(part));
  return { tables, greedy, skipped, lookalikes };
}

/** Whether this is a claim that names its policy or its Q table, and not a bare policy keyed by state. */
export function namesPolicy({ states }: Model, given: unknown): given is Claim {
  if (!isRecord(given)) return false;
  const fields = asFields(given, "a policy");
  return [...fields.keys()].some(
    (key) => /policy|q/.test(partOf(key) ?? "") && !states.includes(key),
  );
}

/** Which parts a claim has, which of them are to be judged, and what was left unread. */
import { asFields, asList, isList, isRecord, type Fields } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import { quoteSome } from "../common/text.js";
import { option, say, type Wording } from "../common/wording.js";
import { isFraction } from "../exact/fraction.js";
import { labelKey } from "../model/labels.js";
import { indexOf, type Model } from "../model/model.js";
import type { Problem } from "../question/problem.js";
import { BareTable, isActionTable, partsOfTable } from "./bare-table.js";
import {
  claimParts,
  hasPart,
  notAClaim,
  type Claim,
  type NamedParts,
  type Parts,
  type Unread,
} from "./claim.js";
import type { Matching } from "./match.js";
import { partOf, PARTS, type Part } from "./names.js";
import { partsOfRecords } from "./records.js";
import { isTableByStage } from "./stages.js";
import { Strategy } from "./strategy.js";
import { gridOf, splitPair } from "./tuples.js";

/** The parts that each get a verdict. A Q table counts among the values. */
export const JUDGED_PARTS = ["values", "policy", "gain"] as const;

/** One of those parts. */
export type JudgedPart = (typeof JUDGED_PARTS)[number];

/** The parts that the option `judge` names. */
export function readJudged(judge: unknown): JudgedPart[] | undefined {
  if (judge === undefined) return undefined;
  const words = typeof judge === "string" ? judge.split(",").map((word) => word.trim()) : judge;
  const list = Array.from(within("judge", () => asList(words, "parts")));
  if (list.length === 0) throw new InputError("judge names no part. Give values, policy or both.");
  return list.map((word) => oneOf("judge", word as JudgedPart, JUDGED_PARTS));
}

/** The part that a bare object holds, if its keys name states, cells of a grid, or pairs. */
function partOfKeyed(model: Model, fields: Fields): Part | undefined {
  const index = indexOf(model, "state");
  const keys = [...fields.keys()];
  if (keys.length === 0) return undefined;
  const [first] = fields.values();
  const part = isList(first) || (isRecord(first) && !isFraction(first)) ? "q" : "values";
  if (keys.every((key) => index.find(key) !== undefined || typeof labelKey(key) === "number"))
    return part;
  const grid = gridOf(keys, model.states.length);
  if (!grid) return keys.every(splitPair) ? "q" : undefined;
  // The few pairs that a learner has met can happen to span a grid with one cell for each state.
  const couldBePairs =
    part === "values" && grid.sides.length === 2 && grid.sides[1] <= model.actions.length;
  if (!couldBePairs || keys.length === model.states.length) return part;
  throw new InputError(
    say`the keys could be the cells of a ${grid.sides.join(" × ")} grid, or pairs of a state and an action. Name the file with ${option("values")} or with ${option("q")}.`,
  );
}

function fromTable(matching: Matching, { horizon }: Problem, table: unknown, part?: Part): Parts {
  const { model } = matching;
  if (table instanceof BareTable) {
    const forStages =
      horizon && isTableByStage(model, table.rows, part ?? "values", horizon.stages);
    if (forStages && !part && isActionTable(model, table) && horizon.stages > 1) {
      throw new InputError(
        say`the table could be values by stage, or a Q table. Name the file with ${option("values")} or with ${option("q")}.`,
      );
    }
    return forStages ? { [part ?? "values"]: table.rows } : partsOfTable(matching, table, part);
  }
  const fields = asFields(table, "an entry for each state");
  const held = partOfKeyed(model, fields);
  if (!held) throw notAClaim([...fields.keys()]);
  return { [held]: table };
}

/** The claim's parts, with each list of records replaced by what its records hold. */
function withRecordsRead(named: NamedParts): NamedParts {
  return PARTS.reduce((all, part) => {
    const read = within(`the ${part}`, () => partsOfRecords(named[part], part));
    if (!read) return all;
    const held = PARTS.filter((each) => each === part || all[each] === undefined);
    return {
      ...all,
      ...Object.fromEntries(held.map((each) => [each, read[each]])),
      unread: [...all.unread, ...read.unread],
      notes: [...all.notes, ...read.notes],
    };
  }, named);
}

/** Every part that a claim holds, with the meaning that the model gives to each bare table. */
export function partsOf(matching: Matching, problem: Problem, fields: Fields): NamedParts {
  const named = withRecordsRead(claimParts(fields, ["table", "unread"]));
  const carried = fields.get("unread");
  const unread = [...named.unread, ...(Array.isArray(carried) ? (carried as Unread[]) : [])];
  const table = fields.get("table");
  // A header such as u,d,l,r names actions, although one of its letters also names a part.
  const overrules = table instanceof BareTable && isActionTable(matching.model, table);
  if (table !== undefined && (!hasPart(named) || overrules)) {
    return { ...fromTable(matching, problem, table), unread: [], notes: named.notes };
  }
  if (!hasPart(named)) return { ...fromTable(matching, problem, fields), unread: [], notes: [] };
  const resolved = PARTS.map((part) => {
    const given = named[part];
    if (given instanceof Strategy)
      return { policy: within("the policy", () => given.policyFor(matching)) };
    return given instanceof BareTable
      ? within(`the ${part}`, () => fromTable(matching, problem, given, part))
      : {};
  });
  return Object.assign({ ...named, unread }, ...resolved) as NamedParts;
}

/** The unread fields that have an entry for each state, and so could be a part that is missing. */
export function lookalikes({ states }: Model, unread: readonly Unread[]): string[] {
  const fits = ([first, second]: readonly number[]): boolean =>
    first === states.length || second === states.length || first * second === states.length;
  return unread.filter(({ shape }) => shape && fits(shape)).map(({ name }) => name);
}

/** The error for a claim that lacks a part which is to be judged. */
export function refuseMissing(
  part: JudgedPart,
  why: Wording,
  unreadNames: readonly string[],
): InputError {
  const hint =
    unreadNames.length === 0
      ? ""
      : ` If ${quoteSome(unreadNames)} holds that part, name it ${part}.`;
  return new InputError(
    say`${why}, and the claim has no ${part}. Add that part, or do not ask for it.${hint}`,
  );
}

/** Whether this is a claim that names its policy or its Q table, and not a bare policy keyed by state. */
export function namesPolicy({ states }: Model, given: unknown): given is Claim {
  if (!isRecord(given)) return false;
  const fields = asFields(given, "a policy");
  return [...fields.keys()].some(
    (key) => /policy|q/.test(partOf(key) ?? "") && !states.includes(key),
  );
}

/** Turning what a solver said into numbers and policies on a model's states and pairs. */
import { asFields, asList, isList, isRecord, range, type Fields } from "../common/data.js";
import { InputError, requireChoices, requireFlags, tried, within } from "../common/errors.js";
import { ignored, refuseAssumptions, type Note } from "../common/notes.js";
import { counted, quoteSome } from "../common/text.js";
import { asFlag, option, say, spell } from "../common/wording.js";
import { labelKey } from "../model/labels.js";
import type { Model } from "../model/model.js";
import { greedyPolicy, type Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import type { Stage } from "../question/question.js";
import { BareTable } from "./bare-table.js";
import {
  JUDGED_PARTS,
  lookalikes,
  partsOf,
  readJudged,
  refuseMissing,
  type JudgedPart,
} from "./choose-parts.js";
import { StageTable, type NamedParts, type Parts } from "./claim.js";
import { fromTheStart, reachableStates, requireActions } from "./from-start.js";
import { Matching } from "./match.js";
import type { Part } from "./names.js";
import { readActionValues, readGain, readValues, type Divergence } from "./numbers.js";
import { readPolicies } from "./policy.js";
import { byStage, type StageAxis } from "./stages.js";

/** How a claim is read, and which of its parts are judged. */
export interface ClaimOptions {
  /** The parts to judge, such as "values,policy". By default, all that the claim has. */
  readonly judge?: string | readonly JudgedPart[];
  /** Judges the values as those of the claimed policy, and not as optimal ones. */
  readonly evaluate?: boolean;
  /** Where positions in the claim are counted from. */
  readonly indexBase?: 0 | 1;
  /** Whether the stage is the first or the last index of a table by stage. */
  readonly stageAxis?: StageAxis;
  /** Under a horizon: one vector of actions is used at every stage, and not only at the first. */
  readonly stationary?: boolean;
  /** Refuses whatever would be assumed, or ignored although it could be part of the answer. */
  readonly strict?: boolean;
}

/** The options that have a fixed set of values. */
const CLAIM_CHOICES = { indexBase: [0, 1], stageAxis: ["first", "last"] };
const CLAIM_FLAGS = ["evaluate", "stationary", "strict"] as const;

/** The keys of `ClaimOptions`. */
export const CLAIM_OPTIONS = ["judge", ...CLAIM_FLAGS, ...Object.keys(CLAIM_CHOICES)];

/** The claim as read. Numbers with NaN or an infinity are left out, and `diverged` says where. */
export interface MatchedClaim {
  readonly stages: readonly Stage[];
  readonly gain?: Claimed;
  /** Whether the policy was not claimed, but is the greedy one of q. */
  readonly greedy: boolean;
  /** That table of the first stage, even if its numbers are not to be judged. */
  readonly greedyOf?: Claimed;
  readonly diverged?: Divergence & { readonly part: Part };
  /** The parts that were claimed, and are not to be judged. */
  readonly skipped: readonly JudgedPart[];
  /** The ignored fields that have the shape of a part that is missing. */
  readonly lookalikes: readonly string[];
  /** From a start: 1 for each state that some policy reaches, unless that is all. The others were not read. */
  readonly reachable?: Uint8Array;
  readonly notes: readonly Note[];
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
      "If they list the actions, use the model's order. If they are the policy, name them policy.",
  );
}

function carriedNotes(fields: Fields, problem: Problem): Note[] {
  const isNote = (value: unknown): value is Note =>
    isRecord(value) && "code" in value && "message" in value && typeof value.message === "string";
  const known = new Set(problem.notes.map(({ message }) => message));
  return [fields.get("notes")]
    .flat()
    .filter(isNote)
    .filter(({ message }) => !known.has(message));
}

/** Drops the parts that are not to be judged, and refuses a claim that lacks one that is. */
function select(
  matching: Matching,
  problem: Problem,
  given: NamedParts,
  options: ClaimOptions,
): Parts & Pick<MatchedClaim, "greedy" | "skipped" | "lookalikes"> {
  const { evaluate, strict } = options;
  const judged = readJudged(options.judge);
  const average = problem.hasGain === true;
  const has: Record<JudgedPart, boolean> = {
    values: (given.values ?? given.q) !== undefined,
    policy: (given.policy ?? (evaluate ? undefined : given.q)) !== undefined,
    gain: given.gain !== undefined,
  };
  const similar = has.values && has.policy ? [] : lookalikes(matching.model, given.unread);
  if (
    !average &&
    (judged ? judged.includes("gain") : has.gain && (strict || !(has.values || has.policy)))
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
    throw refuseMissing(missing, say`${option("judge")} asks for the ${missing}`, similar);
  if (evaluate && !has.policy)
    throw refuseMissing("policy", say`${option("evaluate", true)} needs a policy`, similar);
  if (evaluate && !has.values && !(average && has.gain))
    throw refuseMissing("values", say`${option("evaluate", true)} judges values`, similar);
  if (strict && !judged && similar.length > 0) {
    const [present, absent] = has.values ? ["values", "policy"] : ["policy", "values"];
    throw new InputError(
      say`${option("strict", true)} allows nothing to be ignored, and ${quoteSome(similar)} could be the ${absent}. Name it ${absent}, or pass ${option("judge", present)}.`,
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
  return {
    values: wants("values") ? given.values : undefined,
    q: wants("values") || greedy ? given.q : undefined,
    policy: wants("policy") || evaluate ? given.policy : undefined,
    gain: wants("gain") ? given.gain : undefined,
    greedy,
    skipped: JUDGED_PARTS.filter((part) => has[part] && judged && !wants(part)),
    lookalikes: similar,
  };
}

function splitStages(
  matching: Matching,
  { horizon }: Problem,
  parts: Parts,
  axis?: StageAxis,
): Record<"values" | "q" | "policy", readonly unknown[]> {
  if (horizon)
    return { values: [], q: [], policy: [], ...byStage(matching, parts, horizon.stages, axis) };
  const [values, q, policy] = [parts.values, parts.q, parts.policy].map((given) => {
    if (!(given instanceof StageTable)) return given === undefined ? [] : [given];
    throw new InputError(
      say`the claim has ${counted(given.stages.length, "stage")}. Pass ${option("horizon", given.stages.length)}.`,
    );
  });
  return { values, q, policy };
}

/** The policy of each stage that one is claimed for, as it is played from the start if there is one. */
function asPlayed(
  matching: Matching,
  problem: Problem,
  given: ExactPolicy[],
  { stationary, evaluate }: ClaimOptions,
): ExactPolicy[] {
  // Values that are claimed for a policy rest on its action wherever they are judged.
  if (evaluate)
    for (const policy of given)
      requireActions({ ...problem, allowsGaps: false }, policy, matching.judged);
  if (evaluate) return given;
  const stages = problem.horizon?.stages ?? 1;
  const isOneOfMany = given.length === 1 && stages > 1;
  if (isOneOfMany && !stationary) {
    const message =
      "Judged the actions as those of the first stage, with the best play after it. " +
      "If they are used at every stage, pass --stationary.";
    matching.note({ code: "first-stage-only", message });
  }
  const policies = isOneOfMany && stationary ? range(stages).map(() => given[0]) : given;
  return problem.start ? fromTheStart(problem, policies) : policies;
}

/** Reads a claim against a model, and refuses one that does not fit it. */
export function matchClaim(
  model: Model,
  problem: Problem,
  claim: unknown,
  options: ClaimOptions,
): MatchedClaim {
  requireFlags(options, CLAIM_FLAGS);
  requireChoices(options, CLAIM_CHOICES);
  const rows = Array.isArray(claim) && claim.length > 0 && claim.every(isList) ? claim : undefined;
  const bare = rows ? { table: new BareTable(rows) } : { values: claim };
  const fields = asFields(isList(claim) ? bare : claim, "values, a policy or q");
  const matching = new Matching(model, options.indexBase, fields.get("states") ?? undefined);
  matching.allowsGaps = problem.allowsGaps ?? problem.start !== undefined;
  matching.mayBeInfinite = problem.mayBeInfinite ?? false;
  matching.judged = reachableStates(problem);
  requireModelOrder(model, fields.get("actions") ?? model.actions);
  const given = partsOf(matching, problem, fields);
  const overruled = fields.has("table") && given.q !== undefined && !fields.has("q");
  const carried = carriedNotes(fields, problem).filter(
    ({ code }) => !overruled || code !== "ignored-columns",
  );
  for (const note of [...carried, ...given.notes]) matching.note(note);
  const { greedy, skipped, lookalikes, ...parts } = select(matching, problem, given, options);
  const split = splitStages(matching, problem, parts, options.stageAxis);

  let diverged: MatchedClaim["diverged"];
  const read = (
    part: Part,
    list: readonly unknown[],
    reader: typeof readValues,
  ): (Claimed | undefined)[] =>
    list.map((each, stage) => {
      const place = `${part === "q" ? part : `the ${part}`}${list.length > 1 ? ` of stage ${stage}` : ""}`;
      const numbers = within(place, () => reader(matching, each));
      if ("exact" in numbers) return numbers;
      diverged ??= { ...numbers, part };
      return undefined;
    });
  const values = read("values", split.values, readValues);
  const q = read("q", split.q, readActionValues);
  const [gain] = read("gain", parts.gain === undefined ? [] : [parts.gain], readGain);

  const greedyOf = greedy && q.every((own) => own !== undefined) ? q : [];
  const named =
    split.policy.length > 0 ? tried(() => readPolicies(matching, split.policy)) : undefined;
  // A solver that diverged has failed, whatever it left for a policy.
  if (named instanceof InputError && !diverged) throw named;
  if (named instanceof InputError)
    matching.note(ignored(`Ignored ${spell(named.wording, asFlag)}`));
  const claimed = Array.isArray(named)
    ? named
    : greedyOf.map((own) => greedyPolicy(model.table, own));
  if (options.strict) refuseAssumptions([...problem.notes, ...matching.notes]);

  const policies = asPlayed(matching, problem, claimed, options);
  const judgesNumbers = !diverged && !skipped.includes("values");
  const stages = range(Math.max(values.length, q.length, policies.length, 1)).map((stage) => ({
    values: judgesNumbers ? values[stage] : undefined,
    q: judgesNumbers ? q[stage] : undefined,
    policy: policies[stage],
  }));
  const { notes, judged: reachable } = matching;
  return {
    stages,
    gain,
    greedy,
    greedyOf: greedyOf[0],
    diverged,
    skipped,
    lookalikes,
    reachable,
    notes,
  };
}

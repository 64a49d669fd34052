/** The one step that matches a claim's tables to a model: by part, by stage, by state and by action. */
import { range } from "../common/data.js";
import {
  ifPossible,
  InputError,
  requireChoices,
  requireFlags,
  tried,
  within,
} from "../common/errors.js";
import { ignored, refuseAssumptions, type Note } from "../common/notes.js";
import { asFlag, spell } from "../common/wording.js";
import type { Model } from "../model/model.js";
import { greedyPolicy, type Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import { PLAIN_FORM, type Problem } from "../question/problem.js";
import type { Stage } from "../question/question.js";
import { chooseParts, type ChosenParts, type JudgingOptions } from "./choose-parts.js";
import { fromTheStart, reachableStates, requireActions } from "./from-start.js";
import { illegalActions, type IllegalAction } from "./illegal.js";
import { withPartsFound } from "./layout/parts.js";
import { byStage, type StageAxis } from "./layout/stages.js";
import { byState } from "./layout/states.js";
import { Matching } from "./match.js";
import type { Part } from "./names.js";
import { readActionValues, readNumbers, readStartValue, type Divergence } from "./numbers.js";
import { readOccupancy, type Occupancy } from "./occupancy.js";
import { readPolicies } from "./policy.js";
import { readClaim } from "./read.js";
import { isKeyed, type LabelledTable } from "./table.js";

/** How a claim is read, and which of its parts are judged. */
export interface ClaimOptions extends JudgingOptions {
  /** Where positions in the claim are counted from. */
  readonly indexBase?: 0 | 1;
  /** Whether the stage is the first or the last index of a table by stage. */
  readonly stageAxis?: StageAxis;
  /** Under a horizon: one vector of actions is used at every stage, and not only at the first. */
  readonly stationary?: boolean;
}

/** The options that have a fixed set of values. */
const CLAIM_CHOICES = { indexBase: [0, 1], stageAxis: ["first", "last"] };
const CLAIM_FLAGS = ["evaluate", "stationary", "strict"] as const;

/** The keys of `ClaimOptions`. */
export const CLAIM_OPTIONS = ["judge", "startValue", ...CLAIM_FLAGS, ...Object.keys(CLAIM_CHOICES)];

/** The claim as read. Numbers with NaN or an infinity are left out, and `diverged` says where. */
export interface MatchedClaim extends Omit<ChosenParts, "tables"> {
  readonly stages: readonly Stage[];
  readonly gain?: Claimed;
  readonly occupancy?: Occupancy;
  /** One number, as a cost. */
  readonly startValue?: Claimed;
  /** The Q table of the first stage, if the policy is its greedy one, even if its numbers are not judged. */
  readonly greedyOf?: Claimed;
  readonly diverged?: Divergence & { readonly part: Part };
  /** If the policy takes actions that its states lack: which, and the error for whatever needs a policy. */
  readonly illegal?: { readonly actions: readonly IllegalAction[]; readonly refusal: InputError };
  /** From a start: 1 for each state that some policy reaches, unless that is all. The others were not read. */
  readonly reachable?: Uint8Array;
  readonly notes: readonly Note[];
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
      requireActions({ ...problem, form: PLAIN_FORM }, policy, matching.reachable);
  if (evaluate) return given;
  const stages = problem.form.stages ?? 1;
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

/**
 * Reads a claim against a model, and refuses one that does not fit it. With `keepsIllegal`, a policy
 * that takes illegal actions is left out and not refused, so that it can fail.
 */
export function matchClaim(
  model: Model,
  problem: Problem,
  data: unknown,
  options: ClaimOptions,
  keepsIllegal: boolean = false,
): MatchedClaim {
  requireFlags(options, CLAIM_FLAGS);
  requireChoices(options, CLAIM_CHOICES);
  const matching = new Matching(model, options.indexBase);
  matching.allowsGaps = problem.form.allowsGaps || problem.start !== undefined;
  matching.mayBeInfinite = problem.form.mayBeInfinite;
  matching.reachable = reachableStates(problem);
  const horizon = problem.form.stages;

  const given = readClaim(model, data);
  const rest = given.unnamed?.entries;
  const isStartValueAlone = options.startValue !== undefined && isKeyed(rest) && rest.size === 0;
  const claim = isStartValueAlone ? given : withPartsFound(matching, given, horizon);
  // One of our own solutions repeats the notes on its model.
  const isNew = (note: Note): boolean => !problem.notes.some((own) => own.message === note.message);
  for (const note of claim.notes.filter(isNew)) matching.note(note);

  const { tables, ...chosen } = chooseParts(matching, problem, claim, options);
  const stagesOf = (part: Part): LabelledTable[] =>
    byStage(matching, tables, part, horizon, options.stageAxis);

  let diverged: MatchedClaim["diverged"];
  const numbersOf = (part: Part): (Claimed | undefined)[] =>
    stagesOf(part).map((table, stage, all) => {
      const place = `${part === "q" ? part : `the ${part}`}${all.length > 1 ? ` of stage ${stage}` : ""}`;
      const read = part === "q" ? readActionValues : readNumbers;
      const numbers = within(place, () => read(matching, byState(matching, table, part)));
      if ("exact" in numbers) return numbers;
      diverged ??= { ...numbers, part };
      return undefined;
    });
  const values = numbersOf("values");
  const q = numbersOf("q");
  const [gain] = numbersOf("gain");
  const { occupancy: visits } = tables;
  const occupancy = visits && within("the occupancy", () => readOccupancy(matching, visits));
  if (occupancy && "state" in occupancy) diverged ??= { ...occupancy, part: "occupancy" };
  const { startValue: atStart } = options;
  const startValue =
    atStart === undefined
      ? undefined
      : within("the start value", () => readStartValue(matching, atStart));

  const policyTables = stagesOf("policy");
  const greedyOf = chosen.greedy && q.every((own) => own !== undefined) ? q : [];
  const named = tried(() => matchPolicies(matching, policyTables));
  let illegal: MatchedClaim["illegal"];
  if (named instanceof InputError && diverged) {
    // A solver that diverged has failed, whatever it left for a policy.
    matching.note(ignored(`Ignored ${spell(named.wording, asFlag)}`));
  } else if (named instanceof InputError) {
    const entries = ifPossible(() => policyTables.map((own) => byState(matching, own, "policy")));
    const actions =
      keepsIllegal && !options.evaluate && entries ? illegalActions(matching, entries) : [];
    if (actions.length === 0) throw named;
    illegal = { actions, refusal: named };
  }
  if (options.strict) refuseAssumptions([...problem.notes, ...matching.notes]);

  const greedy = greedyOf.map((own) => greedyPolicy(model.table, own));
  const claimed = chosen.greedy || named instanceof InputError ? greedy : named;
  const policies = asPlayed(matching, problem, claimed, options);
  const judgesNumbers = !diverged && !chosen.skipped.includes("values");
  const stages = range(Math.max(values.length, q.length, policies.length, 1)).map((stage) => ({
    values: judgesNumbers ? values[stage] : undefined,
    q: judgesNumbers ? q[stage] : undefined,
    policy: policies[stage],
  }));
  const { notes, reachable } = matching;
  return {
    ...chosen,
    stages,
    gain,
    occupancy: occupancy && "numbers" in occupancy ? occupancy : undefined,
    startValue: judgesNumbers ? startValue : undefined,
    greedyOf: greedyOf[0],
    diverged,
    illegal,
    reachable,
    notes,
  };
}

function matchPolicies(matching: Matching, tables: readonly LabelledTable[]): ExactPolicy[] {
  if (tables.length === 0) return [];
  return within("the policy", () => {
    const stages = tables.map((table) => byState(matching, table, "policy"));
    return readPolicies(matching, stages);
  });
}

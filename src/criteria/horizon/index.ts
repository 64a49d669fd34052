/** The total over a finite number of stages. The optimal policy may change from stage to stage. */
import { proveStages } from "../../certificate/bellman.js";
import type { SolutionCheck } from "../../certificate/check-solution.js";
import { lend } from "../../certificate/gate.js";
import {
  judgeStagesInFloats,
  judgeStagesInFractions,
  stepExactly,
} from "../../certificate/horizon-judge.js";
import { readTerminalCosts } from "../../claim/numbers.js";
import { asFields, asList } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import { requireRoomForBits } from "../../common/limits.js";
import { counted } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { bitLength } from "../../exact/integer.js";
import { negate, ZERO } from "../../exact/ratio.js";
import { horizonNotes } from "../../model/options.js";
import type { Table } from "../../model/table.js";
import { bitsPerStage, exactStagesAreQuick, passSize } from "../../numeric/effort.js";
import {
  PLAIN_FORM,
  type Horizon,
  type HorizonSetting,
  type Problem,
} from "../../question/problem.js";
import { underPolicy } from "../../question/under-policy.js";
import { compareSolution } from "../compare-solution.js";
import type { Criterion, Judge, OptimalStage, StoredSolution } from "../criterion.js";
import { solveStages } from "./backward-induction.js";
import { poseDeadline } from "./deadline.js";

function provedStages(table: Table, horizon: Horizon, options: WorkOptions): OptimalStage[] {
  return proveStages(table, horizon, solveStages(lend(table), horizon, options));
}

function check(
  { model, table, horizon }: Problem<HorizonSetting>,
  solution: StoredSolution,
  options: WorkOptions,
): SolutionCheck {
  const stages = provedStages(table, horizon, options);
  const claimed = Array.from(within("stages", () => asList(solution.stages ?? [], "stages")));
  if (claimed.length > 0 && claimed.length !== stages.length) {
    throw new InputError(
      `stages has ${claimed.length} entries, and the horizon is ${stages.length}. Make them agree.`,
    );
  }
  for (const [stage, each] of [[0, solution] as const, ...claimed.entries()]) {
    const own: unknown = Object.fromEntries(asFields(each, "the values of a stage"));
    const found = within(`stage ${stage}`, () =>
      compareSolution(model, own as StoredSolution, stages[stage]),
    );
    if (!found.valid) return { ...found, message: `stage ${stage}, ${found.message}` };
  }
  return { valid: true };
}

/** The binary places kept, beyond those of the tolerance. */
const SPARE_BITS = 128;

const judge: Judge<HorizonSetting> = {
  exactIsQuick: ({ table, horizon }) => exactStagesAreQuick(table, horizon.stages),
  byFloats: (question, options) => judgeStagesInFloats(question, question.horizon, options),
  byMoreDigits(question, options) {
    const bits =
      SPARE_BITS +
      bitLength(question.tolerance.absolute.den) +
      bitLength(question.policyTolerance.absolute.den);
    return judgeStagesInFractions(question, question.horizon, options, bits);
  },
  byExactSolve(question, options) {
    const horizon = question.horizon;
    // Each stage is a pass over numbers that end up this long.
    const bits = horizon.stages * bitsPerStage(question.table);
    requireRoomForBits((bits * horizon.stages * passSize(question.table)) / 100);
    return judgeStagesInFractions(question, horizon, options);
  },
};

/** `--horizon`. */
export const HORIZON: Criterion<HorizonSetting> = {
  pose(model, asked) {
    const { horizon: stages, terminalValues } = asked;
    if (stages === undefined) return undefined;
    if (asked.reach !== undefined) return poseDeadline(model, asked, stages);
    const terminalCosts =
      terminalValues === undefined
        ? (model.terminalCosts ?? model.states.map(() => ZERO))
        : within("the terminal values", () => readTerminalCosts(model, terminalValues));
    const notes = [...model.notes, ...horizonNotes(stages, model.horizon)];
    const horizon = { stages, terminalCosts };
    const form = { ...PLAIN_FORM, stages };
    return { criterion: "horizon", form, model, table: model.table, horizon, notes };
  },
  solve({ table, horizon }, options) {
    const stages = provedStages(table, horizon, options);
    const next = stages[1]?.values ?? horizon.terminalCosts;
    return { ...stages[0], stages, next, method: "accelerated", iterations: stages.length };
  },
  evaluate({ table, horizon }, policies, options) {
    const { stages, terminalCosts } = horizon;
    let values = terminalCosts;
    for (let stage = stages - 1; stage >= 0; stage--) {
      allowIteration(stages - stage, options);
      values = stepExactly(underPolicy(table, policies[stage]), values).values;
    }
    return { values };
  },
  check,
  judge,
  restricted: ({ criterion, horizon }, states) => ({
    criterion,
    horizon: { ...horizon, terminalCosts: Array.from(states, (i) => horizon.terminalCosts[i]) },
  }),
  opposite: ({ criterion, horizon }) => ({
    criterion,
    horizon: { ...horizon, terminalCosts: horizon.terminalCosts.map(negate) },
  }),
  words: {
    subject: ({ horizon }) => horizon.subject ?? `a horizon of ${counted(horizon.stages, "stage")}`,
    flags: say`its own ${option("horizon")}`,
    method: "The stages were solved from the last to the first.",
    proof: "Each stage is exactly one step of Bellman's equation from the next.",
    greedyIsOptimal: true,
    setsModelAside: ({ horizon }) => horizon.subject !== undefined,
  },
};

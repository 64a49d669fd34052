/** Tables by stage, which solvers of a finite horizon save with the stage first or last. */
import { isList, isRecord, range, type List } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { assumption } from "../common/notes.js";
import { counted } from "../common/text.js";
import { option, say } from "../common/wording.js";
import { readable } from "../exact/read.js";
import type { Model } from "../model/model.js";
import { StageTable, type Parts } from "./claim.js";
import { rectangle, type Matching } from "./match.js";
import type { Part } from "./names.js";

/** Whether the stage is the first or the last index of a table. */
export type StageAxis = "first" | "last";

const STAGE_PARTS = ["values", "policy", "q"] as const;

type StagePart = (typeof STAGE_PARTS)[number];

/** Values may end with the terminal ones, and some solvers keep a row of actions beside those. */
function isStageCount(count: number, stages: number): boolean {
  return count === stages || count === stages + 1;
}

/** The axes along which a part could be a table by stage. */
function axesOf(
  { states, actions }: Model,
  part: StagePart,
  given: unknown,
  stages: number,
): StageAxis[] {
  if (!Array.isArray(given) || given.length === 0) return [];
  const rows = rectangle(given);
  if (!rows) {
    const keyed = given.every(isRecord) && part !== "q" && given.length !== states.length;
    return keyed && isStageCount(given.length, stages) ? ["first"] : [];
  }
  if (part === "q" && !isList(rows[0][0])) return [];
  const [height, width] = [rows.length, rows[0].length];
  // Rows of probabilities are not taken for actions by stage on the strength of a spare stage.
  const couldBeMixed = part === "policy" && height === states.length && width === actions.length;
  const fits = (count: number): boolean =>
    couldBeMixed ? count === stages : isStageCount(count, stages);
  const first = fits(height) && width === states.length;
  const last = part !== "q" && height === states.length && fits(width);
  return [...(first ? (["first"] as const) : []), ...(last ? (["last"] as const) : [])];
}

/** No action is taken after the last stage, so actions or action values for one more are dropped. */
function withoutSpare(
  matching: Matching,
  part: StagePart,
  table: readonly unknown[],
  stages: number,
): readonly unknown[] {
  if (part === "values" || table.length <= stages) return table;
  const message = `The ${part === "q" ? "Q table" : part} has ${table.length} stages, for a horizon of ${stages}. Ignored the last.`;
  matching.note(assumption("spare-stage", message, `Save only the first ${stages}.`));
  return table.slice(0, stages);
}

/** For each part, its entries by stage. One that is no such table is the first stage's alone. */
export function byStage(
  matching: Matching,
  parts: Parts,
  stages: number,
  wanted?: StageAxis,
): Partial<Record<StagePart, readonly unknown[]>> {
  const { model } = matching;
  const axes = STAGE_PARTS.map((part) => axesOf(model, part, parts[part], stages));
  const evident = wanted ?? axes.find((own) => own.length === 1)?.[0];
  const split = (part: StagePart, k: number): readonly unknown[] => {
    const given = parts[part];
    if (given instanceof StageTable) {
      const count = given.stages.length;
      if (part === "values" ? isStageCount(count, stages) : count === stages) return given.stages;
      throw new InputError(
        `the claim has ${counted(given.stages.length, "stage")}, and the horizon is ${stages}. Make them agree.`,
      );
    }
    if (axes[k].length === 0) return [given];
    if (axes[k].length === 2 && !evident && stages > 1) {
      const message = `Read the table of ${part === "policy" ? "actions" : part} with a row for each stage, although a row for each state fits too.`;
      matching.note(
        assumption(
          "stage-axis-assumed",
          message,
          say`Pass ${option("stageAxis", "first")} or ${option("stageAxis", "last")}.`,
        ),
      );
    }
    const rows = given as List[];
    if ((axes[k].length === 1 ? axes[k][0] : (evident ?? "first")) === "first") return rows;
    const cells = rows.map((row) => readable(row, model.numbers));
    return range(rows[0].length).map((stage) => cells.map((row) => row[stage]));
  };
  return Object.fromEntries(
    STAGE_PARTS.flatMap((part, k) =>
      parts[part] === undefined
        ? []
        : [[part, withoutSpare(matching, part, split(part, k), stages)]],
    ),
  );
}

/** Whether a table without a name has a vector of values for each stage. */
export function isTableByStage(
  model: Model,
  rows: readonly List[],
  part: Part,
  stages: number,
): boolean {
  return part !== "gain" && axesOf(model, part, rows, stages).length > 0;
}

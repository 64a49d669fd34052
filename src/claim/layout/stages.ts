/** Finding a table's axis of stages, which solvers of a finite horizon save first or last. */
import { range } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { assumption } from "../../common/notes.js";
import { counted } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import type { Model } from "../../model/model.js";
import type { Matching } from "../match.js";
import { PARTS, type Part } from "../names.js";
import {
  column,
  isKeyed,
  isListed,
  rectangle,
  type Entry,
  type LabelledTable,
  type Listed,
  type Tables,
} from "../table.js";

/** Whether the stage is the first or the last index of a table. */
export type StageAxis = "first" | "last";

/** Values may end with the terminal ones, and some solvers keep a row of actions beside those. */
function isStageCount(count: number, stages: number): boolean {
  return count === stages || count === stages + 1;
}

/** The axes along which a part could be a table by stage. */
export function stageAxes(
  { states, actions }: Model,
  { entries, form }: LabelledTable,
  part: Part,
  stages: number,
): StageAxis[] {
  if (
    !Array.isArray(entries) ||
    part === "gain" ||
    part === "occupancy" ||
    (form && form !== "bare")
  )
    return [];
  const rows = rectangle(entries);
  if (!rows) {
    const keyed = entries.every(isKeyed) && part !== "q" && entries.length !== states.length;
    return keyed && isStageCount(entries.length, stages) ? ["first"] : [];
  }
  if (part === "q" && !isListed(rows[0][0])) return [];
  const width = rows[0].length;
  const hasStateRows = rows.length === states.length;
  // Rows of probabilities are not taken for actions by stage on the strength of a spare stage.
  const couldBeMixed = part === "policy" && hasStateRows && width === actions.length;
  const fits = (count: number): boolean =>
    couldBeMixed ? count === stages : isStageCount(count, stages);
  const axes: StageAxis[] = [];
  if (fits(rows.length) && width === states.length) axes.push("first");
  if (part !== "q" && hasStateRows && fits(width)) axes.push("last");
  return axes;
}

/** The entries of a table that is known to be by stage, whose count must fit the horizon. */
function statedStages(entries: Entry[], part: Part, stages?: number): Entry[] {
  const { length } = entries;
  if (length === stages || (part === "values" && length - 1 === stages)) return entries;
  const mend =
    stages === undefined
      ? say`. Pass ${option("horizon", length)}.`
      : `, and the horizon is ${stages}. Make them agree.`;
  throw new InputError(say`the claim has ${counted(length, "stage")}${mend}`);
}

/**
 * The table of each stage, for one part. A table without an axis of stages is the first stage's alone.
 * Where either axis fits, `wanted` settles it, or else another part in which only one fits.
 */
export function byStage(
  matching: Matching,
  tables: Tables,
  part: Part,
  stages?: number,
  wanted?: StageAxis,
): LabelledTable[] {
  const table = tables[part];
  if (!table) return [];
  const stageOf = (entries: Entry): LabelledTable => ({ entries, states: table.states });
  if (table.form === "stages")
    return statedStages(table.entries as Entry[], part, stages).map(stageOf);
  if (stages === undefined) return [table];

  const axesOf = (each: Part): StageAxis[] =>
    tables[each] ? stageAxes(matching.model, tables[each], each, stages) : [];
  const axes = axesOf(part);
  if (axes.length === 0) return [table];
  const evident = PARTS.map(axesOf).find((own) => own.length === 1);
  const axis = axes.length === 1 ? axes[0] : (wanted ?? evident?.[0]);
  if (!axis && stages > 1) {
    const message = `Read the table of ${part === "policy" ? "actions" : part} with a row for each stage, although a row for each state fits too.`;
    matching.note(
      assumption(
        "stage-axis-assumed",
        message,
        say`Pass ${option("stageAxis", "first")} or ${option("stageAxis", "last")}.`,
      ),
    );
  }
  const rows = table.entries as Listed[];
  const all = axis === "last" ? range(rows[0].length).map((k) => column(rows, k)) : rows;
  if (part === "values" || all.length === stages) return all.map(stageOf);
  // No action is taken after the last stage.
  const message = `The ${part === "q" ? "Q table" : part} has ${all.length} stages, for a horizon of ${stages}. Ignored the last.`;
  matching.note(assumption("spare-stage", message, `Save only the first ${stages}.`));
  return all.slice(0, stages).map(stageOf);
}

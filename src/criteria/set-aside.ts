import type { Note } from "../common/notes.js";
import { briefText } from "../exact/print.js";
import { compare, ONE } from "../exact/ratio.js";
import type { Model } from "../model/model.js";

/** The notes on a model's own discount and horizon, for a criterion that has neither. */
export function setAside({ table, horizon }: Model, criterion: string): Note[] {
  const note = (what: string, value: string): Note => ({
    code: `${what}-set-aside`,
    message: `Set the ${what} of ${value} aside, since ${criterion} has none.`,
  });
  const { discount } = table;
  return [
    ...(compare(discount, ONE) === 0 ? [] : [note("discount", briefText(discount))]),
    ...(horizon === undefined ? [] : [note("horizon", String(horizon))]),
  ];
}

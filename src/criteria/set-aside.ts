import type { Note } from "../common/notes.js";
import { briefText } from "../exact/print.js";
import { compare, ONE } from "../exact/ratio.js";
import type { Model } from "../model/model.js";

/** The notes on a model's own discount and horizon, for a criterion that has neither. */
export function setAside({ table, horizon }: Model, criterion: string): Note[] {
  const note = (code: string, what: string): Note => ({
    code,
    message: `Set the ${what} aside, since ${criterion} has none.`,
  });
  const discount = `discount of ${briefText(table.discount)}`;
  return [
    ...(compare(table.discount, ONE) === 0 ? [] : [note("discount-set-aside", discount)]),
    ...(horizon === undefined ? [] : [note("horizon-set-aside", `horizon of ${horizon}`)]),
  ];
}

/** The field `next` of the native form's choices. */
import { forEachField } from "../common/data.js";
import type { ModelBuilder } from "../model/build/builder.js";
import { resolved, unreadText } from "./json.js";

/**
 * Makes a function that adds a row's outcomes to the open pair. In models of stock, many choices have
 * the same long row, so a row whose text has come before is copied and not read again.
 */
export function rowReader(builder: ModelBuilder): (row: unknown) => void {
  const { next, probability } = builder.written;
  const earlierRows = new Map<string, { from: number; states: Int32Array }>();
  return (row) => {
    const text = unreadText(row);
    const earlier = text === undefined ? undefined : earlierRows.get(text);
    if (earlier) {
      for (let k = 0; k < earlier.states.length; k++) {
        probability.pushFrom(probability, earlier.from + k);
        next.push(earlier.states[k]);
      }
      return;
    }
    const from = next.length;
    forEachField(
      text === undefined ? row : resolved(row),
      "a probability for each state",
      (p, label) => {
        builder.outcome(builder.states.id(label), p);
      },
    );
    if (text !== undefined)
      earlierRows.set(text, { from, states: next.values.slice(from, next.length) });
  };
}

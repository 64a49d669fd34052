/** What to tell a user whose total is infinite, or never settles. */
import type { GainAndBias } from "../../certificate/gain-and-bias.js";
import { InputError } from "../../common/errors.js";
import type { Note } from "../../common/notes.js";
import { quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { briefText } from "../../exact/print.js";
import { signed, type Model } from "../../model/model.js";
import { costOf, type Table } from "../../model/table.js";
import type { Undiscounted } from "../average/gain-and-bias.js";

/** Refuses a total that has no limit. `whose` is "the optimal" or "the policy's". */
export function requireFiniteTotal(model: Model, { gain }: GainAndBias, whose: string): void {
  const state = gain.findIndex(({ num }) => num !== 0n);
  if (state < 0) return;
  throw new InputError(
    say`at a discount of 1, ${whose} total is infinite: state ${quote(model.states[state])} has a gain of ${briefText(signed(model, gain[state]))} a step. Pass ${option("average", true)} for the payoff of a step, or ${option("horizon")} for the total of a fixed number of steps.`,
  );
}

/** A note if the policy goes on for ever among payoffs that only cancel. */
export function cancellingNotes(
  model: Model,
  table: Table,
  { policy, classes }: Undiscounted,
): Note[] {
  const paying = classes.flat().filter((state) => costOf(table, policy[state]).num !== 0n);
  if (paying.length === 0) return [];
  const first = paying.reduce((a, b) => Math.min(a, b));
  const message =
    `From state ${quote(model.states[first])} payoffs go on for ever and cancel, so their sum ` +
    "need not settle. The values are its limit as the discount rises to 1, which is the Abel sum.";
  return [{ code: "abel-sum", message }];
}

/** The .srew and .trew files beside a .tra file, which list the rewards that are not 0. */
import { remembering } from "../../common/data.js";
import { givenTwice, InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import type { Payoff } from "../../model/build/builder.js";
import { Lines, readCounts, requireCount } from "../explicit/lines.js";
import type { Transitions } from "./transitions.js";

/** A reward for some of the states, or for some of the builder's outcomes. */
export type Rewards = readonly (Payoff | undefined)[];

/** The name of a file's reward structure, which is in its first comment, or else is "". */
export function rewardName(text: string): string {
  return /^\s*# Reward structure:? "([^"\n]*)"/.exec(text)?.[1] ?? "";
}

/**
 * `sizes` are the model's counts that the first line must repeat. `placeOf` takes the numbers that
 * begin a row, and says which of the `count` rewards the row gives.
 */
function readRewards(
  lines: Lines,
  { builder, rowCount }: Transitions,
  { form, sizes, count }: { form: string; sizes: readonly number[]; count: number },
  placeOf: (rewards: Rewards) => number,
): Rewards {
  const counts = rowCount === undefined ? undefined : (readCounts(lines) ?? []);
  if (counts && String(counts.slice(0, -1)) !== String(sizes)) {
    throw new InputError(
      `expected the counts "${sizes.join(" ")} ROWS", as the .tra file has them, found ${quote(lines.line().trim())}. ` +
        "The file may belong to another model: export them together.",
    );
  }
  const parse = remembering((text: string) => {
    if (!/^\S+\s*$/.test(text)) throw lines.notOfForm(form);
    return builder.payoff(text.trim());
  });
  const rewards = new Array<Payoff | undefined>(count).fill(undefined);
  let rows = 0;
  for (; lines.advance(); rows++) {
    const place = placeOf(rewards);
    if (rewards[place] !== undefined) throw givenTwice("this reward");
    rewards[place] = parse(lines.rest());
  }
  requireCount("rewards", counts?.at(-1), rows);
  return rewards;
}

/** Reads the text of a .srew file. */
export function readStateRewards(text: string, model: Transitions): Rewards {
  const lines = new Lines(text, "#");
  const shape = { form: "STATE REWARD", sizes: [model.stateCount], count: model.stateCount };
  return lines.located(() =>
    readRewards(lines, model, shape, () => model.builder.states.id(lines.index(shape.form))),
  );
}

/** Reads the text of a .trew file. */
export function readTransitionRewards(text: string, model: Transitions): Rewards {
  const { builder, hasChoices, stateCount, firstChoice, firstOutcome, names } = model;
  const lines = new Lines(text, "#");
  const targets = builder.written.next.view();
  const form = hasChoices ? "STATE CHOICE TARGET REWARD" : "STATE TARGET REWARD";
  const sizes = hasChoices ? [stateCount, names.length] : [stateCount];
  let last = -1;
  const outcomeOf = (rewards: Rewards): number => {
    const state = builder.states.id(lines.index(form));
    const choice = firstChoice[state] + (hasChoices ? lines.index(form) : 0);
    const target = lines.index(form);
    const from = firstOutcome[choice];
    const length = choice < firstChoice[state + 1] ? firstOutcome[choice + 1] - from : 0;
    // The rows are usually in the order of the .tra file, so the search begins after the last find.
    const offset = last >= from && last < from + length ? last + 1 - from : 0;
    let taken: number | undefined;
    for (let step = 0; step < length; step++) {
      const k = from + ((offset + step) % length);
      if (targets[k] !== target) continue;
      if (rewards[k] === undefined) return (last = k);
      taken = k;
    }
    if (taken !== undefined) return taken;
    throw new InputError("the .tra file has no such transition. Export the files together.");
  };
  const rewards = lines.located(() =>
    readRewards(lines, model, { form, sizes, count: targets.length }, outcomeOf),
  );
  refuseUnclearRepeats(model, rewards);
  return rewards;
}

/** Where a choice has two rows for one target and only one is paid, nothing says which it is. */
function refuseUnclearRepeats(
  { builder, stateCount, firstOutcome }: Transitions,
  rewards: Rewards,
): void {
  const targets = builder.written.next.values;
  const lastRow = new Int32Array(stateCount).fill(-1);
  for (let choice = 0, k = 0; k < rewards.length; k++) {
    if (k === firstOutcome[choice + 1]) choice++;
    const earlier = lastRow[targets[k]];
    lastRow[targets[k]] = k;
    if (
      earlier < firstOutcome[choice] ||
      (rewards[earlier] === undefined) === (rewards[k] === undefined)
    )
      continue;
    throw new InputError(
      `a choice has several transitions to state ${targets[k]}, and only some have a reward. ` +
        "Give each of them a row, even for a reward of 0.",
    );
  }
}

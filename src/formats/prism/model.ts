/** PRISM's explicit files: a .tra file of transitions, with its labels and rewards beside it. */
import { inFile } from "../../common/errors.js";
import { assumption } from "../../common/notes.js";
import { counted, quoteSome } from "../../common/text.js";
import type { Payoff } from "../../model/build/builder.js";
import type { Mdp } from "../../model/mdp.js";
import { Choices } from "../explicit/choices.js";
import { chooseCompanions, type Companion, type TraOptions } from "./companions.js";
import { readLab } from "./labels.js";
import { readStateRewards, readTransitionRewards, type Rewards } from "./rewards.js";
import { readTransitions, type Transitions } from "./transitions.js";

/** DRN's name for a choice that has none, so that a model is the same in both formats. */
const UNNAMED = "__NOLABEL__";

function isShared(rewards: Rewards, from: number, to: number): boolean {
  for (let k = from + 1; k < to; k++) if (rewards[k] !== rewards[from]) return false;
  return true;
}

/** Makes the pairs of every state that has transitions, and returns the states that have none. */
function closeStates(
  model: Transitions,
  choices: Choices,
  ofStates?: Rewards,
  ofOutcomes?: Rewards,
): number[] {
  const { builder, firstChoice, firstOutcome, names } = model;
  const hasNames = names.some((name) => name !== undefined);
  const deadlocks: number[] = [];
  let partlyPaid = false;
  for (let state = 0; state < model.stateCount; state++) {
    const first = firstChoice[state];
    const end = firstChoice[state + 1];
    if (first === end) deadlocks.push(state);
    for (let choice = first; choice < end; choice++) {
      const from = firstOutcome[choice];
      const to = firstOutcome[choice + 1];
      let reward: Payoff = ofOutcomes?.[from] ?? 0;
      if (ofOutcomes && !isShared(ofOutcomes, from, to)) {
        reward = 0;
        builder.written.outcomePayoff.padTo(from);
        for (let k = from; k < to; k++)
          builder.written.outcomePayoff.pushEither(ofOutcomes[k] ?? 0);
        partlyPaid ||= ofOutcomes.slice(from, to).includes(undefined);
      }
      choices.add(hasNames ? (names[choice] ?? UNNAMED) : choice - first, reward, from);
    }
    choices.close(state, ofStates?.[state] ?? 0, firstOutcome[end]);
  }
  if (partlyPaid && model.choiceCount !== undefined) {
    const message =
      "Some choices have a reward on only some of their transitions. It is paid on those alone, " +
      "although PRISM has one reward for a whole choice.";
    const settlement = "List each transition of those choices in the .trew file.";
    builder.note(assumption("rewards-by-transition", message, settlement));
  }
  return deadlocks;
}

/** Reads the text of a .tra file, with the companions in `options`. */
export function readTra(text: string, options: TraOptions): Mdp {
  const { lab, srew, trew } = chooseCompanions(options);
  const model = readTransitions(text, options);
  const { builder } = model;
  const read = <T>(file: Companion | undefined, parse: (text: string) => T): T | undefined => {
    const own = file?.text();
    return own === undefined ? undefined : inFile(file?.name, () => parse(own));
  };
  const labels = read(lab, (own) => readLab(own, builder.states));
  const ofStates = read(srew, (own) => readStateRewards(own, model));
  const ofOutcomes = read(trew, (own) => readTransitionRewards(own, model));
  const used = [lab, srew, trew].flatMap((file) => file?.name ?? []);
  if (used.length > 0)
    builder.note({ code: "companions", message: `Read ${quoteSome(used)} with the transitions.` });

  const choices = new Choices(builder);
  const deadlocks = closeStates(model, choices, ofStates, ofOutcomes);
  for (const state of deadlocks) {
    builder.outcome(state, 1);
    builder.close(state, builder.actions.id(0), ofStates?.[state] ?? 0);
  }
  if (deadlocks.length > 0) {
    const message = `Made ${counted(deadlocks.length, "state")} without transitions loop for ever, as PRISM does: ${quoteSome(deadlocks)}.`;
    builder.note({ code: "deadlocks", message });
  }
  const lack = srew || trew ? undefined : "No .srew or .trew file goes with the .tra file";
  return choices.finish(labels ?? new Map(), lack);
}

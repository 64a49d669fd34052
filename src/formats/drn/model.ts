/** DRN, the explicit format of Storm and PRISM. */
import { InputError, locate } from "../../common/errors.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { add, ZERO, type Ratio } from "../../exact/ratio.js";
import { ModelBuilder, type Outcome } from "../../model/build/builder.js";
import { labelKey, Labels } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import { Lines, readHeader, type Header } from "./header.js";

export interface DrnOptions extends ModelOptions {
  /** The reward model to use, where a DRN file has several. */
  readonly reward?: string;
}

interface Choice {
  readonly name: string;
  readonly reward: Ratio;
  readonly outcomes: Outcome[];
}

const STATE = /^state\s+([^\s[{]+)\s*(?:\{[^}]*\}\s*)?(?:\[([^\]]*)\]\s*)?(?:\{[^}]*\}\s*)?([^]*)$/;
const INTERVAL = /\[\s*\[|,\s*\[|^\d+\s*:\s*\[/;
const ACTION = /^action\b([^[]*)(?:\[([^\]]*)\])?$/;

function chooseReward(names: readonly string[], reward?: string): number {
  if (reward === undefined && names.length <= 1) return 0;
  if (reward !== undefined && names.includes(reward)) return names.indexOf(reward);
  throw new InputError(
    names.length === 0
      ? "the file names no reward model. Drop --reward."
      : `the reward models are ${quoteSome(names, 20)}. Choose one with --reward.`,
  );
}

class Body {
  private readonly seen = new Set<number>();
  private state?: { readonly id: number; readonly reward: Ratio; readonly choices: Choice[] };
  private choiceCount = 0;
  private hasRewards = false;
  private usedPositions = false;

  constructor(
    private readonly header: Header,
    private readonly builder: ModelBuilder,
    private readonly options: DrnOptions,
  ) {}

  private number(text: string): Ratio {
    return this.builder.number(this.header.placeholders.get(text) ?? text);
  }

  private reward(list?: string): Ratio {
    if (!list?.trim()) return ZERO;
    const items = list.split(",").map((item) => item.trim());
    const { rewardModels, rewardSlots } = this.header;
    const names =
      items.length === rewardSlots.length && rewardModels.length > 0 ? rewardSlots : rewardModels;
    if (items.length !== Math.max(names.length, 1)) {
      throw new InputError(
        `found ${counted(items.length, "reward")}. Give one for each reward model in @reward_models.`,
      );
    }
    this.hasRewards = true;
    return this.number(items[chooseReward(names, this.options.reward)]);
  }

  read(line: string): void {
    if (INTERVAL.test(line))
      throw new InputError("this is an interval model. Export exact numbers.");
    const state = STATE.exec(line);
    if (state) {
      this.endState();
      const id = this.builder.states.id(state[1]);
      if (this.seen.has(id)) throw new InputError(`state ${id} is given twice. Remove one.`);
      this.seen.add(id);
      this.builder.progress(this.seen.size, this.header.stateCount);
      this.state = { id, reward: this.reward(state[2]), choices: [] };
      if (!/[[\]]/.test(state[3].replace(/"[^"]*"/g, ""))) return;
      throw new InputError("the state's rewards are misplaced. Write: state ID [rewards] labels.");
    }
    const choices = this.state?.choices;
    const action = ACTION.exec(line);
    const parts = line.split(":", 3).map((part) => part.trim());
    if (choices && action) {
      choices.push({ name: action[1].trim(), reward: this.reward(action[2]), outcomes: [] });
    } else if (choices?.length && parts.length === 2) {
      const outcome = {
        next: this.builder.states.id(parts[0]),
        probability: this.number(parts[1]),
      };
      choices[choices.length - 1].outcomes.push(outcome);
    } else {
      throw new InputError(
        `expected "state ID", then "action NAME", then "TARGET : PROBABILITY", found ${quote(line)}.`,
      );
    }
  }

  private endState(): void {
    if (!this.state) return;
    const { id, reward, choices } = this.state;
    const names = new Set(choices.map(({ name }) => labelKey(name)));
    const byPosition = names.size < choices.length || names.has(undefined);
    this.usedPositions ||= byPosition;
    choices.forEach((choice, position) => {
      const action = this.builder.actions.id(byPosition ? position : choice.name);
      this.builder.add(id, action, add(reward, choice.reward), choice.outcomes);
    });
    if (choices.length === 0) {
      throw new InputError(
        `state ${id} has no action. The file may be cut short: export it again.`,
      );
    }
    this.choiceCount += choices.length;
  }

  end(): void {
    this.endState();
    const { header, builder } = this;
    const counts = [
      ["states", header.stateCount, this.seen.size],
      ["choices", header.choiceCount ?? this.choiceCount, this.choiceCount],
    ] as const;
    for (const [what, declared, found] of counts) {
      if (declared === found) continue;
      throw new InputError(
        `@nr_${what} is ${declared}, and the file has ${found}. It may be cut short: export it again.`,
      );
    }
    if (!this.hasRewards)
      builder.note("no-rewards", "The file has no rewards, so every payoff is 0.");
    if (this.usedPositions) {
      builder.note(
        "actions-by-position",
        "Numbered the actions from 0 in each state where a name repeats.",
      );
    }
  }
}

export function readDrn(text: string, options: DrnOptions): Mdp {
  const lines = new Lines(text);
  let builder: ModelBuilder;
  try {
    const header = readHeader(lines);
    builder = new ModelBuilder(
      Labels.counted("state", header.stateCount),
      Labels.open("action"),
      options,
    );
    if (header.type === "POMDP") builder.notePomdp();
    const body = new Body(header, builder, options);
    for (let line = lines.next(); line !== undefined; line = lines.next()) body.read(line);
    body.end();
  } catch (error) {
    throw locate(error, `line ${lines.number}`);
  }
  return builder.finish({}, true);
}

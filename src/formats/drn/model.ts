/** DRN, the explicit format of Storm and PRISM. */
import { InputError, locate } from "../../common/errors.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { add } from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import { ModelBuilder, type Payoff } from "../../model/build/builder.js";
import { labelKey, Labels } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import { INIT, withStateSets } from "../../model/start.js";
import { Lines, readHeader, type Header } from "./header.js";

export interface DrnOptions extends ModelOptions {
  /** The reward model to use, where a DRN file has several. */
  readonly reward?: string;
}

interface Choice {
  readonly name: string;
  readonly reward: Payoff;
  /** Where its outcomes end among the builder's. */
  end: number;
}

const STATE = /^state\s+([^\s[{]+)\s*(?:\{[^}]*\}\s*)?(?:\[([^\]]*)\]\s*)?(?:\{[^}]*\}\s*)?([^]*)$/;
const INTERVAL = /\s\[\s*\[|\s\[[^\]]*,\s*\[|^\d+\s*:\s*\[/;
/** The rewards are the last brackets, unless those are part of the name, as in go[1]. */
const ACTION = /^action\b([^]*?)(?:(?<=\s|^action)\[([^[\]]*)\])?$/;
/** Without a space before them, they are rewards only if the file has reward models and they are numbers. */
const TIGHT_ACTION = /^action\b([^[]*)\[([^[\]]*)\]$/;

/** A reward model is chosen by its name or, if it has none, by its place from 0. */
function chooseReward(names: readonly string[], reward?: string): number {
  if (reward === undefined && names.length <= 1) return 0;
  const choices = names.map((name, k) => name || String(k));
  const place = [names, choices]
    .map((list) => list.findIndex((name) => name === reward))
    .find((k) => k >= 0);
  if (place !== undefined) return place;
  throw new InputError(
    names.length === 0
      ? "the file names no reward model. Drop --reward."
      : `the reward models are ${quoteSome(choices, 20)}. Choose one with --reward.`,
  );
}

class Body {
  /** The states that have each label. */
  readonly labels = new Map<string, number[]>();
  private readonly seen: Uint8Array;
  private stateCount = 0;
  private state?: { readonly id: number; readonly reward: Payoff; readonly choices: Choice[] };
  private choiceCount = 0;
  private hasRewards = false;
  private usedPositions = false;

  constructor(
    private readonly header: Header,
    private readonly builder: ModelBuilder,
    private readonly options: DrnOptions,
  ) {
    this.seen = new Uint8Array(header.stateCount);
  }

  private number(text: string): string {
    return this.header.placeholders.get(text) ?? text;
  }

  private reward(list?: string): Payoff {
    if (!list?.trim()) return 0;
    const items = list.split(",").map((item) => item.trim());
    const { rewardModels, rewardSlots } = this.header;
    const slots = rewardSlots.find(({ length }) => length === items.length);
    const names = slots && (rewardModels.length > 0 || slots.length > 1) ? slots : rewardModels;
    if (items.length !== Math.max(names.length, 1)) {
      throw new InputError(
        `found ${counted(items.length, "reward")}. Give one for each reward model in @reward_models.`,
      );
    }
    this.hasRewards = true;
    const { reach, reward } = this.options;
    if (reach !== undefined && reward === undefined && names.length > 1) return 0;
    return this.builder.payoff(this.number(items[chooseReward(names, this.options.reward)]));
  }

  private sum(...rewards: readonly Payoff[]): Payoff {
    const paid = rewards.filter((reward) => reward !== 0 && reward !== "0");
    if (paid.length < 2) return paid[0] ?? 0;
    return paid
      .map((x) => (typeof x === "object" ? x : readRatio(x, this.options.numbers)))
      .reduce(add);
  }

  private action(line: string): RegExpExecArray | null {
    const tight = this.header.rewardModels.length > 0 ? TIGHT_ACTION.exec(line) : null;
    return tight && /^[-+.\deE/$,\s]*$/.test(tight[2]) ? tight : ACTION.exec(line);
  }

  read(line: string): void {
    if (INTERVAL.test(line))
      throw new InputError("this is an interval model. Export exact numbers.");
    const state = STATE.exec(line);
    if (state) {
      this.endState();
      const id = this.builder.states.id(state[1]);
      if (this.seen[id]) throw new InputError(`state ${id} is given twice. Remove one.`);
      this.seen[id] = 1;
      if (this.stateCount++ % 1024 === 0) this.builder.progress(this.stateCount, this.seen.length);
      this.state = { id, reward: this.reward(state[2]), choices: [] };
      for (const [word, quoted] of state[3].matchAll(/"([^"]*)"|[^\s"]+/g)) {
        if (word.startsWith("[")) {
          throw new InputError(
            "the state's rewards are misplaced. Write: state ID [rewards] labels.",
          );
        }
        const name = quoted ?? word;
        if (!this.labels.has(name)) this.labels.set(name, []);
        this.labels.get(name)?.push(id);
      }
      return;
    }
    const choices = this.state?.choices;
    const action = line.startsWith("action") && this.action(line);
    const parts = line.split(":", 3).map((part) => part.trim());
    if (choices && action) {
      const end = this.builder.written.next.length;
      choices.push({ name: action[1].trim(), reward: this.reward(action[2]), end });
    } else if (choices?.length && parts.length === 2) {
      this.builder.outcome(this.builder.states.id(parts[0]), this.number(parts[1]));
      choices[choices.length - 1].end++;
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
      this.builder.close(id, action, this.sum(reward, choice.reward), choice.end);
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
      ["states", header.stateCount, this.stateCount],
      ["choices", header.choiceCount ?? this.choiceCount, this.choiceCount],
    ] as const;
    for (const [what, declared, found] of counts) {
      if (declared === found) continue;
      throw new InputError(
        `@nr_${what} is ${declared}, and the file has ${found}. It may be cut short: export it again.`,
      );
    }
    if (!this.hasRewards && this.options.reach === undefined)
      builder.note({
        code: "no-rewards",
        message: "The file has no rewards, so every payoff is 0.",
      });
    if (this.usedPositions) {
      const message = "Numbered the actions from 0 in each state where a name repeats.";
      builder.note({ code: "actions-by-position", message });
    }
  }
}

export function readDrn(text: string, options: DrnOptions): Mdp {
  const lines = new Lines(text);
  let builder: ModelBuilder;
  let labels: Body["labels"];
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
    labels = body.labels;
  } catch (error) {
    throw locate(error, `line ${lines.number}`);
  }
  const sets = labels.size > 0 ? { labels: () => labels, hasInit: labels.has(INIT) } : {};
  return withStateSets(builder.finish({}, true), sets, options);
}

/** What DRN and .tra have in common: how choices are named, and how they are paid. */
import { InputError } from "../../common/errors.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { add, type Ratio } from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import type { ModelBuilder, Payoff } from "../../model/build/builder.js";
import type { Label } from "../../model/labels.js";
import { amended, Mdp } from "../../model/mdp.js";
import { ignoresPayoffs, type ModelOptions } from "../../model/options.js";
import { INIT, withStateSets } from "../../model/start.js";

/** The options for a model checker's files. */
export interface RewardOptions extends ModelOptions {
  /** The reward model to use, where a DRN or .tra model has several. */
  readonly reward?: string;
}

/** Why a model whose numbers are only known to lie in intervals is refused. */
export const INTERVALS =
  "this is an interval model, which is not read. Export one with a single number for each probability and reward.";

/** Whether no reward model is to be read: the question needs none, so none need be chosen. */
export function skipsRewards(options: RewardOptions, count: number): boolean {
  return ignoresPayoffs(options) && options.reward === undefined && count > 1;
}

/** The place of the reward model that is asked for, by its name or, if it has none, its number. */
export function chooseReward(
  names: readonly string[],
  reward: string | undefined,
  numbers: readonly string[] = names.map((_, k) => String(k)),
): number {
  if (reward === undefined && names.length <= 1) return 0;
  const choices = names.map((name, k) => name || numbers[k]);
  const place = [names, choices]
    .map((list) => list.findIndex((name) => name === reward))
    .find((k) => k >= 0);
  if (place !== undefined) return place;
  throw new InputError(
    names.length === 0
      ? say`the file names no reward model. Drop ${option("reward")}.`
      : say`${reward === undefined ? "the" : `there is no reward model ${quote(reward)}. The`} reward models are ${quoteSome(choices, 20)}. Choose one with ${option("reward")}.`,
  );
}

/** Gathers the choices of one state at a time, since their names decide together how they are known. */
export class Choices {
  /** How many choices the open state has so far. */
  count = 0;
  private readonly names: (Label | undefined)[] = [];
  private readonly rewards: Payoff[] = [];
  private readonly starts: number[] = [];
  /** For each name, the last state that had it, as a count of the states closed before that one. */
  private readonly lastUse = new Map<Label | undefined, number>();
  private closed = 0;
  private byPosition = false;
  private readonly choiceNames = new Map<number, (Label | undefined)[]>();

  constructor(private readonly builder: ModelBuilder) {}

  /** Adds a choice whose outcomes begin at `start` among the builder's. */
  add(name: Label | undefined, reward: Payoff, start: number): void {
    this.byPosition ||= name === undefined || this.lastUse.get(name) === this.closed;
    this.lastUse.set(name, this.closed);
    this.names[this.count] = name;
    this.rewards[this.count] = reward;
    this.starts[this.count++] = start;
  }

  /** Makes the pairs of the open state, whose outcomes stop at `end`. Each also pays `reward`. */
  close(state: number, reward: Payoff, end: number): void {
    const { builder, count } = this;
    for (let k = 0; k < count; k++) {
      const action = builder.actions.id(this.byPosition ? k : this.names[k]);
      const to = k + 1 < count ? this.starts[k + 1] : end;
      builder.close(state, action, this.sum(reward, this.rewards[k]), to);
    }
    if (this.byPosition) this.choiceNames.set(state, this.names.slice(0, count));
    this.byPosition = false;
    this.count = 0;
    this.closed++;
  }

  private sum(x: Payoff, y: Payoff): Payoff {
    if (x === 0 || y === 0) return x === 0 ? y : x;
    const exact = (payoff: Payoff): Ratio =>
      typeof payoff === "object" ? payoff : readRatio(payoff, this.builder.options.numbers);
    return add(exact(x), exact(y));
  }

  /** Makes the model, after the last state. `lack` says why every payoff is 0, if it is. */
  finish(labels: ReadonlyMap<string, readonly number[]>, lack?: string): Mdp {
    const { builder, choiceNames } = this;
    const awaitsPayoffs = builder.options.separatePayoffs !== undefined;
    if (lack && !awaitsPayoffs && !ignoresPayoffs(builder.options)) {
      builder.note({ code: "no-rewards", message: `${lack}, so every payoff is 0.` });
    }
    if (choiceNames.size > 0) {
      const message = `Numbered the actions from 0 in ${counted(choiceNames.size, "state")}, where choices share a name or have none.`;
      builder.note({ code: "actions-by-position", message });
    }
    const mdp = amended(builder.finish(awaitsPayoffs ? { missingPayoffs: lack } : {}, true), {
      choiceNames,
    });
    const sets = { labels: () => labels, hasInit: !!labels.get(INIT)?.length };
    return labels.size > 0 ? withStateSets(mdp, sets, {}) : mdp;
  }
}

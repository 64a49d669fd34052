/** DRN, the explicit format of Storm and PRISM. */
import { remembering } from "../../common/data.js";
import { givenTwice, InputError, tried } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import type { Note } from "../../common/notes.js";
import { counted } from "../../common/text.js";
import { ModelBuilder, type Payoff } from "../../model/build/builder.js";
import { asDoubleIfShort } from "../../model/build/number-column.js";
import { labelKey, Labels, type Label } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import {
  Choices,
  chooseReward,
  INTERVALS,
  skipsRewards,
  type RewardOptions,
} from "../explicit/choices.js";
import { Lines, requireCount } from "../explicit/lines.js";
import { readHeader, type Header } from "./header.js";

/** What follows a state's number: its rewards, with an observation on either side, and its labels. */
const STATE = /^(?:\{[^}]*\}\s*)?(?:\[([^\]]*)\]\s*)?(?:\{[^}]*\}\s*)?([^]*)$/;
const FORM = ["state ID", "action NAME", "TARGET : PROBABILITY"].join('", then "');
const LABEL = /"([^"]*)"|[^\s"]+/g;
const INTERVAL = /(^|\s)\[(\s*|[^\]]*,\s*)\[|^:\s*\[/;
/** The rewards are the last brackets, unless those are part of the name, as in go[1]. */
const ACTION = /^action\b([^]*?)(?:(?<=\s|^action)\[([^[\]]*)\])?$/;
/** Without a space before them, they are rewards only if the file has reward models and they are numbers. */
const TIGHT_ACTION = /^action\b([^[]*)\[([^[\]]*)\]$/;

/** The part of the file after @model. */
class Body {
  /** The states that have each label. */
  private readonly labels = new Map<string, number[]>();
  private readonly choices: Choices;
  private readonly seen: Uint8Array;
  private stateCount = 0;
  private choiceCount = 0;
  /** The state whose choices are being read, and its own reward. */
  private state = -1;
  private stateReward: Payoff = 0;
  private hasRewards = false;
  /** The reward models, once the first list of rewards has settled how many have no name. */
  private rewardNames: readonly string[] = [];
  /** The place of the one that is read. A wrong choice is no fault of a line, so it is told at the end. */
  private chosen?: number | InputError;

  constructor(
    private readonly lines: Lines,
    private readonly header: Header,
    private readonly builder: ModelBuilder,
    private readonly options: RewardOptions,
  ) {
    this.choices = new Choices(builder);
    this.seen = new Uint8Array(header.stateCount);
  }

  /** Makes a parser of the end of a line, which refuses intervals and remembers its results. */
  private parser<T>(parse: (text: string) => T): (text: string) => T {
    return remembering((text: string) => {
      if (!INTERVAL.test(text)) return parse(text.trim());
      throw new InputError(INTERVALS);
    });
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
    if (skipsRewards(this.options, names.length)) return 0;
    this.rewardNames = names;
    this.chosen ??= tried(() => chooseReward(names, this.options.reward));
    if (this.chosen instanceof InputError) return 0;
    return this.builder.payoff(this.number(items[this.chosen]));
  }

  /** A state's reward, and the list of states of each label that it has. */
  private parseState(text: string): { reward: Payoff; sets: number[][] } {
    const [, rewards, labels] = STATE.exec(text) as RegExpExecArray;
    const reward = this.reward(rewards);
    const names = Array.from(labels.matchAll(LABEL), ([word, quoted]) => {
      if (!word.startsWith("[")) return quoted ?? word;
      throw new InputError("the state's rewards are misplaced. Write: state ID [rewards] labels.");
    });
    for (const name of names) if (!this.labels.has(name)) this.labels.set(name, []);
    return { reward, sets: [...new Set(names)].map((name) => this.labels.get(name) as number[]) };
  }

  private parseAction(text: string): { name?: Label; reward: Payoff } {
    const tight = this.header.rewardModels.length > 0 ? TIGHT_ACTION.exec(text) : null;
    const action = tight && /^[-+.\deE/$,\s]*$/.test(tight[2]) ? tight : ACTION.exec(text);
    if (!action) throw this.lines.notOfForm(FORM);
    return { name: labelKey(action[1].trim()), reward: this.reward(action[2]) };
  }

  private parseProbability(text: string): string | number {
    if (text.lastIndexOf(":") !== 0) throw this.lines.notOfForm(FORM);
    return asDoubleIfShort(this.number(text.slice(1).trim()));
  }

  read(): void {
    const { lines, builder, choices } = this;
    const stateOf = this.parser((text) => this.parseState(text));
    const actionOf = this.parser((text) => this.parseAction(text));
    const probabilityOf = this.parser((text) => this.parseProbability(text));
    while (lines.advance()) {
      if (lines.atDigit()) {
        if (choices.count === 0) throw this.lines.notOfForm(FORM);
        const target = lines.word();
        const probability = probabilityOf(lines.rest());
        builder.outcome(builder.states.id(target), probability);
      } else if (lines.skip("state")) {
        this.endState();
        this.beginState(builder.states.id(lines.word()));
        const { reward, sets } = stateOf(lines.rest());
        this.stateReward = reward;
        for (let k = 0; k < sets.length; k++) sets[k].push(this.state);
        watchMemory(16 * sets.length);
      } else {
        if (this.state < 0) throw this.lines.notOfForm(FORM);
        const { name, reward } = actionOf(lines.rest());
        choices.add(name, reward, builder.written.next.length);
      }
    }
    this.endState();
    requireCount("states", this.header.stateCount, this.stateCount, "@nr_states");
    requireCount("choices", this.header.choiceCount, this.choiceCount, "@nr_choices");
  }

  /** What PRISM's export has done to the rewards that were read, as of PRISM 4.10. */
  private prismNotes(chosen: number): Note[] {
    const { rewardNames: names, header } = this;
    const notes: Note[] = [];
    if (names.length > 1 && names[chosen] === "") {
      const message =
        `PRISM writes reward structures to DRN in reverse order, so reward model ${chosen} here is ` +
        `its R{${names.length - chosen}}. Name the structures to leave no doubt.`;
      notes.push({ code: "prism-reward-order", message });
    }
    if (header.type === "DTMC") {
      const message =
        "In a chain, PRISM writes to DRN only the reward of each state's first transition. If the " +
        "model has transition rewards, export it with -exportmodel NAME.all, and give NAME.tra.";
      notes.push({ code: "prism-chain-rewards", message });
    }
    return notes;
  }

  finish(isByPrism: boolean): Mdp {
    const { chosen } = this;
    if (chosen instanceof InputError) throw chosen;
    if (isByPrism && chosen !== undefined) this.builder.note(...this.prismNotes(chosen));
    return this.choices.finish(
      this.labels,
      this.hasRewards ? undefined : "The file has no rewards",
    );
  }

  private beginState(state: number): void {
    if (this.seen[state]) throw givenTwice(`state ${state}`);
    this.seen[state] = 1;
    this.state = state;
    if (this.stateCount++ % 1024 === 0) this.builder.progress(this.stateCount, this.seen.length);
  }

  private endState(): void {
    const { state, choices } = this;
    if (state < 0) return;
    if (choices.count === 0) {
      throw new InputError(
        `state ${state} has no action. The file may be cut short: export it again.`,
      );
    }
    this.choiceCount += choices.count;
    choices.close(state, this.stateReward, this.builder.written.next.length);
  }
}

/** Reads the text of a DRN file. */
export function readDrn(text: string, options: RewardOptions): Mdp {
  const lines = new Lines(text, "//");
  const body = lines.located(() => {
    const header = readHeader(lines);
    const states = Labels.counted("state", header.stateCount);
    const builder = new ModelBuilder(states, Labels.open("action"), options);
    if (header.type === "POMDP") builder.notePomdp();
    // No choice is written in fewer than 8 characters, whatever the header promises.
    const pairs = Math.min(header.choiceCount ?? 0, text.length >> 3);
    builder.written.reserve(pairs, pairs, false);
    return new Body(lines, header, builder, options);
  });
  lines.located(() => body.read());
  return body.finish(/^\s*\/\/ Exported by prism/.test(text));
}

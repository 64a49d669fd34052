/** The files that go with a .tra file, and the choice among their reward structures. */
import { asFields, once } from "../../common/data.js";
import { inFile, InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { contentsOf, type Source, type SourceOptions } from "../contents.js";
import { chooseReward, skipsRewards, type RewardOptions } from "../explicit/choices.js";
import { rewardName } from "./rewards.js";

/** The options for a .tra file. */
export interface TraOptions extends RewardOptions, SourceOptions {
  /**
   * The .lab, .srew and .trew files that go with a .tra file: the contents of each, by its file name.
   * `readModel` finds them by itself.
   */
  readonly companions?: Readonly<Record<string, Source>>;
}

/** One such file. It is unpacked only if it is needed. */
export interface Companion {
  readonly name: string;
  text(): string;
}

/** The files of one model, or of one of its reward structures. */
export type Companions = Partial<Record<"lab" | "srew" | "trew", Companion>>;

const NAME = /^(.*)\.(lab|srew|trew)(\.gz)?$/i;

function textOf(source: Source, options: SourceOptions): string {
  const contents = contentsOf(source, options);
  if (contents.kind === "text") return contents.text;
  throw new InputError("this is not a text file. Export it again.");
}

function structureName({ srew, trew }: Companions): string {
  const names = [srew, trew].map((file) => (file ? rewardName(file.text()) : ""));
  if (!names[0] || !names[1] || names[0] === names[1]) return names[0] || names[1];
  throw new InputError(
    `${quote(srew?.name)} holds the reward ${quote(names[0])}, and ${quote(trew?.name)} holds ${quote(names[1])}. Export them together.`,
  );
}

/** The labels, and the files of the reward structure that the options choose. */
export function chooseCompanions(options: TraOptions): Companions {
  const labels: Companions = {};
  // The two files of one reward structure have one stem, such as wlan2.
  const structures = new Map<string, Companions>();
  for (const [name, source] of asFields(
    options.companions ?? {},
    "each companion file by its name",
  )) {
    const [, stem, ending] = NAME.exec(name) ?? [];
    const kind = ending?.toLowerCase() as keyof Companions | undefined;
    if (!kind)
      throw new InputError(
        `the companion ${quote(name)} is not a .lab, .srew or .trew file. Remove it.`,
      );
    const group = kind === "lab" ? labels : (structures.get(stem) ?? {});
    if (group[kind])
      throw new InputError(`found both ${quote(group[kind].name)} and ${quote(name)}. Keep one.`);
    group[kind] = { name, text: once(() => inFile(name, () => textOf(source as Source, options))) };
    if (kind !== "lab") structures.set(stem, group);
  }
  if (skipsRewards(options, structures.size)) return labels;
  if (structures.size === 0 && options.reward !== undefined) {
    throw new InputError(
      say`${option("reward")} chooses among the .srew and .trew files beside a .tra file, and there are none. Export them with -exportmodel NAME.all, or drop it.`,
    );
  }
  const all = [...structures.values()];
  const numbers = [...structures.keys()].map(
    (stem) => /\d+$/.exec(stem.slice(ownStem(options).length))?.[0] ?? stem,
  );
  return { ...labels, ...all[chooseReward(all.map(structureName), options.reward, numbers)] };
}

function ownStem({ name = "" }: SourceOptions): string {
  return /([^/\\]*)\.tra(\.gz)?$/i.exec(name)?.[1] ?? "";
}

/** The parts of a claim, and the names that solvers give them. */
import { wordsOf } from "../common/text.js";

export const PARTS = ["values", "policy", "q", "gain"] as const;

export type Part = (typeof PARTS)[number];

/** These win over any other name for the same part. */
const PLAIN_NAMES = new Map<string, Part>([
  ["values", "values"],
  ["value", "values"],
  ["v", "values"],
  ["policy", "policy"],
  ["sigma", "policy"],
  ["pi", "policy"],
  ["q", "q"],
  ["qvalues", "q"],
  ["gain", "gain"],
]);

/** Words that do not change what a name means. */
const FILLERS = new Set(
  (
    "optimal optimum opt best final greedy star hat estimated est learned learnt computed converged " +
    "expected discounted total my the function functions fn func fun table vector vec array arr list matrix mat grid"
  ).split(" "),
);

const MEANINGS: readonly (readonly [Part, RegExp])[] = [
  [
    "q",
    /^(q(s|values?|vals?|factors?|table|star|sa|opt|mat|matrix|function)?|(state)?actionvalues?)$/,
  ],
  [
    "values",
    /^(state|relative)?(v|vs|vf|vfi|vstar|vopt|values?|valuefunction|vals?|u|utils?|utility|utilities|j|jstar|costs?togo|rewardtogo|bias)$/,
  ],
  [
    "policy",
    /^(policy|policies|pol|pi|pistar|sigmas?|actions?|bestactions?|decisions?|decisionrule|strategy|scheduler)(index|indices|id|ids|probs|probabilities)?$/,
  ],
  ["gain", /^(gains?|(average|avg|mean)(reward|cost|payoff))$/],
];

export function plainPartOf(name: string): Part | undefined {
  return PLAIN_NAMES.get(name.toLowerCase().replace(/[\s_]/g, ""));
}

/** The part that a key or heading names, by its words. */
export function partOf(name: string): Part | undefined {
  const spelled = name
    .replace("π", " pi ")
    .replace("σ", " sigma ")
    .replace(/\(s(, ?a)?\)$/, "");
  const words = wordsOf(spelled.replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2")).filter(
    (word) => !FILLERS.has(word),
  );
  const core = words.join("").replace(/^(optimal|opt|best|final)/, "");
  return plainPartOf(name) ?? MEANINGS.find(([, pattern]) => pattern.test(core))?.[0];
}

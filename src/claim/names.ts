/** The parts of a claim, and the names that solvers give them. */
import { wordsOf } from "../common/text.js";

/** What a claim can hold. */
export const PARTS = ["values", "policy", "q", "gain"] as const;

/** One of the things that a claim can hold. */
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

/** The part that a key names outright, such as "V" or "q_values". */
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

/** What a column of a table, or a key of a record, can hold. */
export type ColumnRole = "state" | "value" | "action" | "q" | "probability";

const PLAIN_HEADINGS: readonly (readonly [ColumnRole, RegExp])[] = [
  ["state", /^(state|idstate|s)$/],
  ["value", /^(values?|v)$/],
  ["action", /^(action|idaction|a|policy|sigma|pi|bestaction)$/],
  ["q", /^(q|qvalue)$/],
  ["probability", /^(probability|prob|p)$/],
];
const STATE_WORDS = /^(state(index|idx|id|name|number|no|label)|states|index|idx)$/;
const ROLE_OF_PART = { values: "value", policy: "action", q: "q", gain: undefined } as const;

/** The role of each heading. One of the plain headings wins over one that is known by its words. */
export function columnRoles(headings: readonly string[]): (ColumnRole | undefined)[] {
  const plain = headings.map((heading) => {
    const bare = heading
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_.#"\u200b-]/g, "");
    return PLAIN_HEADINGS.find(([, pattern]) => pattern.test(bare))?.[0];
  });
  const taken = new Set(plain);
  return headings.map((heading, k) => {
    if (plain[k] || heading.length > 60) return plain[k];
    const part = partOf(heading);
    const role = STATE_WORDS.test(wordsOf(heading).join("")) ? "state" : part && ROLE_OF_PART[part];
    return taken.has(role) ? undefined : role;
  });
}

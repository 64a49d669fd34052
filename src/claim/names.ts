/** The parts of a claim, and the names that solvers give them. */
import { wordsOf } from "../common/text.js";

/** What a claim can hold. */
export const PARTS = ["values", "policy", "q", "gain", "occupancy"] as const;

/** One of the things that a claim can hold. */
export type Part = (typeof PARTS)[number];

/** These win over any other name for the same part. */
const PLAIN_NAMES: Record<Part, RegExp> = {
  values: /^(values?|v)$/,
  policy: /^(policy|sigma|pi)$/,
  q: /^q(values)?$/,
  gain: /^gain$/,
  occupancy: /^occupancy$/,
};

/** Words that do not change what a name means. */
const FILLERS = new Set(
  (
    "optimal optimum opt best final greedy star hat estimated est learned learnt computed converged " +
    "expected discounted total my the function functions fn func fun table vector vec array arr list matrix mat grid"
  ).split(" "),
);

const MEANINGS: Record<Exclude<Part, "occupancy">, RegExp> = {
  q: /^(q(s|values?|vals?|factors?|table|star|sa|opt|mat|matrix|function)?|(state)?actionvalues?)$/,
  values:
    /^(state|relative)?(v|vs|vf|vfi|vstar|vopt|values?|valuefunction|vals?|u|utils?|utility|utilities|j|jstar|costs?togo|rewardtogo|bias)$/,
  policy:
    /^(policy|policies|pol|pi|pistar|sigmas?|actions?|bestactions?|decisions?|decisionrule|strategy|scheduler)(index|indices|id|ids|probs|probabilities)?$/,
  gain: /^(gains?|(average|avg|mean)(reward|cost|payoff))$/,
};

/** The part that a key names outright, such as "V" or "q_values". */
export function plainPartOf(name: string): Part | undefined {
  const plain = name.toLowerCase().replace(/[\s_]/g, "");
  return PARTS.find((part) => PLAIN_NAMES[part].test(plain));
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
  return plainPartOf(name) ?? roleOf(core, MEANINGS);
}

/** Whether a name has a word for a policy, as `recommended_action` does, while the one `taken` is no plain name. */
export function rivalsPolicy(name: string, taken: string | undefined): boolean {
  if (taken === undefined || roleOf(taken, PLAIN_HEADINGS)) return false;
  return wordsOf(name).some((word) => MEANINGS.policy.test(word));
}

/** What a column of a table, or a key of a record, can hold. */
export type ColumnRole = "state" | "value" | "action" | "q" | "probability";

/** What a heading stands for, whatever its case, spaces and punctuation. */
export function roleOf<Role extends string>(
  heading: string,
  patterns: Readonly<Record<Role, RegExp>>,
): Role | undefined {
  const plain = heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_.#"\u200b-]/g, "");
  return (Object.keys(patterns) as Role[]).find((role) => patterns[role].test(plain));
}

const PLAIN_HEADINGS: Record<ColumnRole, RegExp> = {
  state: /^(state|idstate|s)$/,
  value: /^(values?|v)$/,
  action: /^(action|idaction|a|policy|sigma|pi|bestaction)$/,
  q: /^(q|qvalue)$/,
  probability: /^(probability|prob|p)$/,
};
const STATE_WORDS = /^(state(index|idx|id|name|number|no|label)|states|index|idx)$/;
const ROLE_OF_PART: Partial<Record<Part, ColumnRole>> = {
  values: "value",
  policy: "action",
  q: "q",
};

/** The role of each heading. One of the plain headings wins over one that is known by its words. */
export function columnRoles(headings: readonly string[]): (ColumnRole | undefined)[] {
  const plain = headings.map((heading) => roleOf(heading, PLAIN_HEADINGS));
  const taken = new Set(plain);
  return headings.map((heading, k) => {
    if (plain[k] || heading.length > 60) return plain[k];
    const part = partOf(heading);
    const role = STATE_WORDS.test(wordsOf(heading).join("")) ? "state" : part && ROLE_OF_PART[part];
    return taken.has(role) ? undefined : role;
  });
}

/**
 * The same for a file that is said to hold an occupancy. Its numbers have the role of values, or beside
 * actions that of a Q table. They are under the heading `occupancy`, or else the only one that is left.
 */
function occupancyRoles(headings: readonly string[]): (ColumnRole | undefined)[] {
  const roles = columnRoles(headings).map((role, k) =>
    role === "state" || /^(id.?)?a(ction)?$/i.test(headings[k]) ? role : undefined,
  );
  const left = headings.filter((heading, k) => heading !== "" && !roles[k]);
  const sole = left.length === 1 && roles.includes("state") ? left[0] : undefined;
  const name = left.find((heading) => plainPartOf(heading) === "occupancy") ?? sole;
  if (name === undefined) return roles.map((role) => (role === "state" ? role : undefined));
  return roles.with(headings.indexOf(name), roles.includes("action") ? "q" : "value");
}

/** How the headings of a file that holds this part are known. */
export function rolesFor(part?: Part): typeof columnRoles {
  return part === "occupancy" ? occupancyRoles : columnRoles;
}

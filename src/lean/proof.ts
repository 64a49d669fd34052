/**
 * Writes a Lean file: the definitions, the numbers and the statements, and only then the proofs. Nothing
 * here need be trusted for the theorems to be true. A fault can only make Lean reject the file, or
 * put other numbers or statements in it, which a reader can see.
 */
import { InputError, oneOf } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { option, say } from "../common/wording.js";
import type { WorkOptions } from "../common/work.js";
import { criterionOf, problemOf } from "../criteria/index.js";
import type { CriterionOptions, StartOptions } from "../criteria/options.js";
import type { Ratio } from "../exact/ratio.js";
import { allInLowestTerms } from "../exact/reduce.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Model } from "../model/model.js";
import type { Table } from "../model/table.js";
import { solveAccelerated } from "../numeric/accelerated.js";
import { underPolicy } from "../question/under-policy.js";
import { verifyInFull, type FullVerification, type VerifyOptions } from "../verify/verify.js";
import {
  comment,
  defineModel,
  definePolicy,
  defineQ,
  defineTolerance,
  defineValues,
} from "./data.js";
import { SOURCES } from "./embedded.js";
import { requireShortValues, requireSmallModel, runsOf } from "./limits.js";
import { requireStatable } from "./parts.js";

interface Theorem {
  readonly name: string;
  /** What it says, in sentences of one line each. */
  readonly meaning: readonly string[];
  readonly statement: string;
  /** The definitions that it is the first to need. */
  readonly data: readonly string[];
  readonly proof: string;
}

function provableModel(mdp: Mdp, options: CriterionOptions & StartOptions): Model {
  if (options.from !== undefined || options.fromStart) {
    throw new InputError(
      say`a Lean proof speaks of every state, so it cannot state a result from the start. Drop ${option("lean")}, or drop ${option("from")} and ${option("fromStart", true)}.`,
    );
  }
  const model = modelOf(mdp);
  const { criterion } = problemOf(model, options);
  if (!criterionOf({ criterion }).inThePaper) {
    throw new InputError(
      say`Lean proofs cover only the discounted criterion, with a discount below 1, and the criterion here is ${quote(criterion)}. Drop ${option("lean")}.`,
    );
  }
  requireSmallModel(model.table);
  return model;
}

/** The exact optimal values of a table, and the first optimal pair of each state. */
function optimumOf(table: Table, options: WorkOptions): { values: Ratio[]; pairs: Int32Array } {
  const { values, signs } = solveAccelerated(table, options);
  const reduced = allInLowestTerms(values);
  requireShortValues(reduced);
  const pairs = table.firstPair.slice(0, -1).map((first) => signs.indexOf(0, first));
  return { values: reduced, pairs };
}

/** A proof of something in every state, in which the kernel computes it for one run of states at a time. */
function checkStates({ table }: Model): string {
  let proof = "no_states";
  let first = 0;
  for (const size of runsOf(table)) {
    proof = `(next_states (first := ${first}) ${size} (by decide +kernel)\n    ${proof})`;
    first += size;
  }
  return `(by exact ${proof})`;
}

function optimalTheorem(model: Model, options: WorkOptions): Theorem {
  const { values, pairs } = optimumOf(model.table, options);
  return {
    name: "optimal",
    meaning: [
      "No strategy does better than `values`, even with the whole history, and `policy` earns them.",
    ],
    statement: "model.IsValid ∧ model.IsOptimum values ∧ model.Earns (follow policy) values",
    data: [
      defineModel(model),
      defineValues(model, "values", (state) => values[state]),
      definePolicy(model, "policy", { pairs, mixtures: new Map() }),
    ],
    proof: `Model.solved_of (byState_eq _) rfl rfl (by decide +kernel) ${checkStates(model)}`,
  };
}

/** One part of a claim, as `verdict` states it. */
interface Part {
  /** The statement that it passes, in words. */
  readonly meaning: string;
  readonly passes: boolean;
  /** The same in Lean. */
  readonly statement: string;
  /** A proof that the statement comes down to arithmetic on each state. */
  readonly reduction: string;
  /** Where it fails, if it does. */
  readonly worstState: number;
}

function partsOf(
  { model, findings }: FullVerification,
  policy: string,
  evaluate?: boolean,
): Part[] {
  const { values, q, loss } = findings;
  const [truth, exact, near] = evaluate
    ? [`(model.Earnings (follow ${policy}))`, "earns", "what the claimed policy earns"]
    : ["model.Optimum", "optimal.2.1", "the optimum"];
  return [
    values && {
      meaning: `the claimed values are within the tolerance of ${near}`,
      passes: values.verdict === "pass",
      statement: `model.ValuesPass ${truth} tolerance (finite claimedValues)`,
      reduction: `(Model.values_iff ${exact})`,
      worstState: values.worst,
    },
    q && {
      meaning: `the claimed Q table is within the tolerance of one step from ${near}`,
      passes: q.verdict === "pass",
      statement: `model.QPasses ${truth} tolerance (finiteTable claimedQ)`,
      reduction: `(Model.q_iff rfl optimal.1 ${exact})`,
      worstState: model.table.state[q.worst],
    },
    loss && {
      meaning: "the policy loses no more than the policy tolerance",
      passes: loss.verdict === "pass",
      statement: `model.PolicyPasses everywhere policyTolerance (follow ${policy})`,
      reduction: "(Model.policy_iff optimal.2.1 earns)",
      worstState: loss.worst,
    },
  ].filter((part) => part !== undefined);
}

function verdictTheorem(model: Model, parts: readonly Part[], data: readonly string[]): Theorem {
  const proofs = parts.map(({ passes, reduction, worstState }) =>
    passes
      ? `${reduction}.2 ${checkStates(model)}`
      : `mt ${reduction}.1 (fails_in ${worstState} (by decide +kernel))`,
  );
  return {
    name: "verdict",
    meaning: parts.map(
      ({ meaning, passes }) =>
        `${passes ? "PASS: in every state," : "FAIL: it is false that in every state"} ${meaning}.`,
    ),
    statement: parts
      .map(({ passes, statement }) => (passes ? "" : "¬ ") + statement)
      .join(" ∧\n    "),
    data,
    proof: proofs.length === 1 ? proofs[0] : `⟨${proofs.join(",\n    ")}⟩`,
  };
}

/**
 * `verdict`, after `earns` if the claim has a policy. Without `earns`, a reader could not tell a
 * policy that loses too much from one that was written down with an action that does not exist.
 */
function claimTheorems(verification: FullVerification, options: VerifyOptions): Theorem[] {
  const { model, matched, question, findings } = verification;
  const { values, q, policy } = matched.stages[0];
  const isGreedy = matched.greedy && q !== undefined;
  const policyName = isGreedy ? "(model.greedy claimedQ)" : "claimedPolicy";
  const parts = partsOf(verification, policyName, options.evaluate);
  const claim: string[] = [];
  if (values || q) claim.push(defineTolerance("tolerance", question.tolerance));
  if (findings.loss) claim.push(defineTolerance("policyTolerance", question.policyTolerance));
  if (values) claim.push(defineValues(model, "claimedValues", values.exact));
  if (q) claim.push(defineQ(model, "claimedQ", q));
  if (!policy) return [verdictTheorem(model, parts, claim)];

  if (matched.greedy && !q) claim.push(comment("The greedy policy of the claim's Q table."));
  if (!isGreedy) claim.push(definePolicy(model, "claimedPolicy", policy));
  const earned = optimumOf(underPolicy(model.table, policy), options).values;
  const earns = {
    name: "earns",
    meaning: ["The claim's policy takes only available actions, and `earned` is what it earns."],
    statement: `model.Earns (follow ${policyName}) earned`,
    data: [...claim, defineValues(model, "earned", (state) => earned[state])],
    proof: `Model.earns_of rfl optimal.1 ${checkStates(model)}`,
  };
  return [earns, verdictTheorem(model, parts, [])];
}

/** These modules of source/ as one text. */
function joined(...modules: readonly string[]): string {
  return modules.map((name) => SOURCES[name].replace(/^import .*\n/gm, "").trim()).join("\n\n");
}

function fileOf(theorems: readonly Theorem[], notes: readonly Note[]): string {
  const opening = [
    "Written by exact-mdp. Run `lean` on this file: if it reports no error, these theorems hold.",
    ...theorems.flatMap(({ name, statement, meaning }) => [
      "",
      ...`\`${name}\` states:\n    ${statement}`.split("\n"),
      ...meaning,
    ]),
    "",
    "Part 1 defines their terms, Part 2 has the numbers, and Part 3 states them. Read down to the line",
    "that begins Part 4. It has only proofs, and cannot change what was stated.",
    ...(notes.length > 0
      ? ["", "The theorems are about the input as it was read, with these changes and assumptions:"]
      : []),
    ...notes.map(({ message }) => `  ${message}`),
  ];
  const sections = [
    opening.map((line) => comment(line).trimEnd()).join("\n"),
    "/-! # Part 1. The definitions -/",
    joined("Meaning", "Exact", "Statements"),
    "/-! # Part 2. The numbers -/",
    ...theorems.flatMap(({ data }) => data),
    "/-! # Part 3. The statements -/",
    "#statements",
    ...theorems.map(
      ({ name, statement }) => `theorem ${name} :\n    ${statement} :=\n  Proof.${name}`,
    ),
    "#proofs /-! # Part 4. The proofs, which need not be read -/",
    joined("Limits", "Induction", "Extremes", "ExactProofs"),
    ...theorems.map(
      ({ name, statement, proof }) => `theorem Proof.${name} :\n    ${statement} :=\n  ${proof}`,
    ),
  ];
  return `${sections.join("\n\n")}\n`;
}

/** The file that proves `optimal`. */
export function solutionProof(
  mdp: Mdp,
  options: CriterionOptions & StartOptions & WorkOptions,
): string {
  const model = provableModel(mdp, options);
  return fileOf([optimalTheorem(model, options)], model.notes);
}

/** The file that proves `optimal` and `verdict`. `name` is that of the claim's file, for messages. */
export function verdictProof(
  mdp: Mdp,
  claim: unknown,
  options: VerifyOptions,
  name?: string,
): string {
  oneOf("method", options.method ?? "auto", ["auto", "exact", "bounds"]);
  const model = provableModel(mdp, options);
  const optimal = optimalTheorem(model, options);
  const verification = verifyInFull(
    mdp,
    claim,
    { ...options, method: "exact" },
    { name, diagnoses: false },
  );
  requireStatable(verification);
  const { diverged } = verification.matched;
  if (diverged) {
    throw new InputError(
      say`the claim has ${diverged.value} in state ${quote(model.states[diverged.state])}, and Lean's fractions cannot state that. Drop ${option("lean")} to see the claim fail.`,
    );
  }
  return fileOf([optimal, ...claimTheorems(verification, options)], verification.result.notes);
}

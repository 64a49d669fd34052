import type { Claim } from "../../claim/claim.js";
import { InputError } from "../../common/errors.js";
import { printable } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { nameOf } from "../../node/input.js";
import { jsonDocument } from "../../report/json.js";
import type { VerifyOptions } from "../../verify/verify.js";
import type { Answer } from "../answer.js";
import {
  CRITERION,
  GRID,
  LONG_WORK,
  MODEL,
  READING,
  STAGE_AXIS,
  START,
  TOLERANCES,
  type Definition,
} from "../flags.js";
import { withProgress } from "../progress.js";
import { LEAN, PROVED, PROVED_TEXT, withProof, type LeanFlags } from "./lean.js";
import { claimIn, loadModel, pathsOf, withTerminalValues, type Input } from "./load.js";

const FILE_PARTS = ["values", "policy", "q", "occupancy"] as const;

type VerifyFlags = LeanFlags &
  Omit<VerifyOptions, "terminalValues" | "occupancy"> &
  Partial<Record<(typeof FILE_PARTS)[number], Input>>;

/** The claim of one input, with the parts that have inputs of their own. */
function loadClaim(whole: Input | undefined, flags: VerifyFlags): Claim {
  let claim: Claim = whole === undefined ? {} : claimIn(whole, flags);
  for (const part of FILE_PARTS) {
    const input = flags[part];
    if (input === undefined) continue;
    const own = claimIn(input, flags, part);
    if (
      whole !== undefined &&
      (claim[part] !== undefined || claim.table !== undefined || claim.states !== undefined)
    ) {
      const held =
        claim[part] === undefined ? "has its own order or no names" : `has the ${part} too`;
      const name = typeof whole === "string" ? printable(nameOf(whole)) : "the claim";
      throw new InputError(
        say`${name} ${held}. Give each part on its own, with ${option("values")}, ${option("policy")} or ${option("q")}.`,
      );
    }
    claim = { ...claim, ...own, notes: [...(claim.notes ?? []), ...(own.notes ?? [])] };
  }
  return claim;
}

/** What `verify` answers. The Python package calls this too. */
export async function runVerify(
  model: Input,
  whole: Input | undefined,
  flags: VerifyFlags,
): Promise<Answer> {
  const inputs = [whole, ...FILE_PARTS.map((part) => flags[part])].filter(
    (input) => input !== undefined,
  );
  if (inputs.length === 0 && flags.startValue === undefined) {
    throw new InputError(
      say`there is no claim. Name its file, or give ${option("values")}, ${option("policy")} or ${option("q")}.`,
    );
  }
  const mdp = loadModel(model, flags, ...inputs);
  const claim = loadClaim(whole, flags);
  const { VERIFY_OPTIONS, verifyInFull } = await import("../../verify/verify.js");
  // The occupancy is in the claim by now.
  const options = { ...withTerminalValues(flags), occupancy: undefined };
  const name = [...new Set(pathsOf(inputs).map(nameOf))].join(" and ") || undefined;
  const full = await withProof(flags, {
    mdp,
    inputs: [model, ...inputs],
    options,
    leanFile: (lean) =>
      withProgress(options, VERIFY_OPTIONS, (own) => lean.verdictProof(mdp, claim, own, name)),
    work: () =>
      withProgress(options, VERIFY_OPTIONS, (own) => verifyInFull(mdp, claim, own, { name })),
    statement: ({ verdictStatement }, verification) => verdictStatement(verification),
  });
  return {
    verdict: full.result.verdict,
    json: () => jsonDocument({ ...full.result, proved: flags.proved }),
    text: async () => [
      ...(await import("../../report/text/verification.js")).verificationText(full),
      flags.proved ? PROVED_TEXT : "",
    ],
    page: async () =>
      (await import("../../report/html/verification.js")).verificationPage(mdp, full, flags),
  };
}

/** The command `verify`. */
export const VERIFY: Definition = {
  name: "verify",
  summary: "judge a solver's answer against the exact optimum",
  examples: [
    "exact-mdp verify model.npz answer.npz --tolerance 1e-9",
    "exact-mdp verify model.json --values V.csv --policy pi.csv --index-base 1",
    "exact-mdp verify lake.json --q q.pkl --discount 0.99 --from-start --judge policy",
    "exact-mdp verify coin.tra --values prism.txt --reach done --maximize",
    "my-solver | exact-mdp verify model.json - --html verdict.html",
  ],
  words: {
    ...MODEL,
    "[claim]":
      "the solver's answer: values, a policy or a Q table, as JSON, CSV, NumPy, a pickle or a printed array",
  },
  flags: {
    ...READING,
    "Options:": { ...LONG_WORK, ...GRID, ...LEAN, ...PROVED },
    ...CRITERION,
    ...START,
    "Reading and judging the claim:": {
      ...TOLERANCES,
      "--values <file>": "a file that holds only the values",
      "--policy <file>": "a file that holds only the policy",
      "--q <file>": "a file that holds only a Q table",
      "--occupancy <file>":
        "a file that holds only the visits or the stationary distribution, by state or by state and action",
      "--start-value <number>": "judge this one number as the value at the start",
      "--evaluate": "judge the values as those of the claimed policy, and not as optimal ones",
      ...STAGE_AXIS,
      "--stationary": "under a horizon, use one vector of actions at every stage",
      "--method <method>": {
        help: "solve exactly, or prove bounds on the error; auto solves if that is quick",
        choices: ["auto", "exact", "bounds"],
      },
    },
  },
  run: runVerify,
};

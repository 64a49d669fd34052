import type { Command } from "commander";
import type { Claim } from "../../claim/claim.js";
import { InputError } from "../../common/errors.js";
import { printable } from "../../common/text.js";
import { onlyOptions } from "../../common/work.js";
import { readClaim } from "../../node/index.js";
import { nameOf } from "../../node/input.js";
import type { VerifyOptions } from "../../verify/verify.js";
import {
  choice,
  exitingWith,
  subcommand,
  withCriteria,
  withLongWork,
  withTolerances,
} from "../flags.js";
import { withProgress } from "../progress.js";
import { give } from "./give.js";
import { prepareProof, withLean, type LeanFlags } from "./lean.js";
import { loadModel, withTerminalValues } from "./load.js";

const FILE_PARTS = ["values", "policy", "q"] as const;

type VerifyFlags = LeanFlags &
  Omit<VerifyOptions, "terminalValues"> &
  Partial<Record<(typeof FILE_PARTS)[number], string>>;

/** The claim of one file, with the parts that have files of their own. */
function loadClaim(path: string | undefined, flags: VerifyFlags): Claim {
  const { encoding } = flags;
  let claim: Claim = path === undefined ? {} : readClaim(path, { encoding });
  for (const part of FILE_PARTS) {
    const file = flags[part];
    if (file === undefined) continue;
    const own = readClaim(file, { encoding, part });
    if (
      path !== undefined &&
      (claim[part] !== undefined || claim.table !== undefined || claim.states !== undefined)
    ) {
      const held =
        claim[part] === undefined ? "has its own order or no names" : `has the ${part} too`;
      throw new InputError(
        `${printable(nameOf(path))} ${held}. Name each file with its own flag: --values, --policy or --q.`,
      );
    }
    claim = { ...claim, ...own, notes: [...(claim.notes ?? []), ...(own.notes ?? [])] };
  }
  return claim;
}

async function runVerify(
  path: string,
  claimPath: string | undefined,
  flags: VerifyFlags,
): Promise<number> {
  const files = [claimPath, ...FILE_PARTS.map((part) => flags[part])].filter(
    (file) => file !== undefined,
  );
  if (files.length === 0) {
    throw new InputError("there is no claim. Name its file, or give --values, --policy or --q.");
  }
  const mdp = loadModel(path, flags, ...files);
  const claim = loadClaim(claimPath, flags);
  const { VERIFY_OPTIONS } = await import("../../verify/verify.js");
  const { answerVerify } = await import("../../report/answers.js");
  const options = withTerminalValues(flags);
  const name = [...new Set(files.map(nameOf))].join(" and ");
  const writeProof = await prepareProof(flags, [path, ...files], (lean, onProgress) =>
    lean.verdictProof(mdp, claim, onlyOptions({ ...options, onProgress }, VERIFY_OPTIONS), name),
  );
  const answer = withProgress((onProgress) =>
    answerVerify(mdp, claim, { ...options, onProgress }, name),
  );
  writeProof();
  return give(answer, flags);
}

export function defineVerify(program: Command): void {
  const command = subcommand(
    program,
    "verify",
    "judge a solver's values and policy",
    "exact-mdp verify model.npz answer.npz --tolerance 1e-9",
    "exact-mdp verify model.json --values V.csv --policy pi.csv --index-base 1",
    "my-solver | exact-mdp verify model.json - --html verdict.html",
  );
  withTolerances(
    withCriteria(withLean(withLongWork(command))).optionsGroup("Reading and judging the claim:"),
  )
    .argument("[claim]", "values, a policy or a Q table, as JSON, CSV, .npy or .npz")
    .option("--values <file>", "a file of values")
    .option("--policy <file>", "a file of actions")
    .option("--q <file>", "a file of action values")
    .option("--evaluate", "judge the values as those of the claimed policy")
    .addOption(choice("--stage-axis <axis>", "of a table by stage", ["first", "last"]))
    .addOption(
      choice("--method <method>", "auto solves exactly if that is cheap", [
        "auto",
        "exact",
        "bounds",
      ]),
    )
    .action(exitingWith(runVerify));
}

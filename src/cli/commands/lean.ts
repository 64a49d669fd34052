/** The flags that have Lean prove a result: --lean, --certificate and --proved. */
import { resolve } from "node:path";
import { InputError } from "../../common/errors.js";
import { option, say } from "../../common/wording.js";
import { WORK_OPTIONS, type WorkOptions } from "../../common/work.js";
import type { CriterionOptions, StartOptions } from "../../criteria/options.js";
import type { Statement } from "../../lean/certificate/statement.js";
import type { Mdp } from "../../model/mdp.js";
import type { CheckerReport } from "../../node/checker.js";
import { refuseOverwrite, writeWhole } from "../../node/output.js";
import type { FlagTable } from "../flags.js";
import { progressBar, withProgress } from "../progress.js";
import { pathsOf, type Flags, type Input } from "./load.js";
import { provedChecker } from "./recheck.js";
import type * as Certificates from "../../lean/certificate/index.js";
import type * as Lean from "../../lean/proof.js";

/** The flags of a command that can prove its result. */
export type LeanFlags = Flags & {
  readonly lean?: string;
  readonly certificate?: string;
  readonly proved?: true;
};

/** The flags that write a file. */
export const LEAN: FlagTable = {
  "--lean <file>": "also write a proof that Lean 4 can check",
  "--certificate <file>": "also write a certificate, for recheck",
};

/** The flag of `verify` alone. */
export const PROVED: FlagTable = {
  "--proved": "have the checker that is proved in Lean confirm the verdict",
};

/** What a report ends with under --proved. */
export const PROVED_TEXT =
  "\nProved: the checker that is proved in Lean confirms each pass and failure above.\n";

/** A command's work, and what each kind of proof needs of it. */
export interface Provable<T> {
  readonly mdp: Mdp;
  readonly inputs: readonly Input[];
  readonly options: CriterionOptions & StartOptions & WorkOptions;
  work(): T;
  leanFile(lean: typeof Lean): string;
  statement(certificates: typeof Certificates, result: T): Statement;
}

function requireOwnFiles(flags: LeanFlags, inputs: readonly Input[]): void {
  const named = new Map<string, string>();
  for (const name of ["lean", "certificate", "html"] as const) {
    const path = flags[name];
    if (path === undefined) continue;
    refuseOverwrite(path, pathsOf(inputs));
    const other = named.get(resolve(path));
    if (other) {
      throw new InputError(
        say`${option(other)} and ${option(name)} name the same file. Give each its own.`,
      );
    }
    named.set(resolve(path), name);
  }
}

/** Throws, as our own bug, unless the checker has proved each conclusion and these make up the verdict. */
function requireProved(statement: Statement, { outcome, text, conclusions }: CheckerReport): void {
  if (outcome !== "proved") throw new Error(`the proved checker refused the verdict:\n${text}`);
  const { values, q, question, evaluates, verdict } = statement;
  const judged = Number(Boolean(values ?? q)) + Number(Boolean(question.policy) && !evaluates);
  const fails = conclusions.some((each) => each.verdict === "fail");
  if (verdict === (fails ? "fail" : conclusions.length === judged ? "pass" : "undecided")) return;
  throw new Error(`the verdict is ${verdict}, and the proved checker says:\n${text}`);
}

/**
 * Does a command's work, with the proofs that the flags ask for. What can be refused is refused before
 * the work begins, and a file is written only after the work has succeeded.
 */
export async function withProof<T>(flags: LeanFlags, task: Provable<T>): Promise<T> {
  const { lean, certificate, proved } = flags;
  const certifies = certificate !== undefined || proved;
  if (lean === undefined && !certifies) return task.work();
  requireOwnFiles(flags, task.inputs);
  const certificates = certifies && (await import("../../lean/certificate/index.js"));
  const asked = proved ? option("proved", true) : option("certificate");
  if (certificates) certificates.requireCertifiable(task.mdp, task.options, asked);
  const proof = lean === undefined ? "" : task.leanFile(await import("../../lean/proof.js"));
  const check = proved && (await provedChecker());
  const result = task.work();
  if (certificates) {
    const statement = task.statement(certificates, result);
    const evidence = withProgress(task.options, WORK_OPTIONS, (own) =>
      certificates.evidenceFor(statement, own),
    );
    const text = (): Iterable<string> =>
      certificates.certificateText(statement, evidence, progressBar());
    if (certificate !== undefined) writeWhole(certificate, text());
    if (check) requireProved(statement, await check(text()));
  }
  if (lean !== undefined) writeWhole(lean, proof);
  return result;
}

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { InvalidArgumentError } from "commander";
import type { AuditOptions } from "../../audit/audit.js";
import type { Ask } from "../../audit/protocol.js";
import { onlyOptions } from "../../common/work.js";
import { toNumber } from "../../exact/print.js";
import { refuseOverwrite, writeWhole } from "../../node/output.js";
import { onFile } from "../../node/system.js";
import { jsonDocument, jsonValue } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { count, INDEX_BASE, PAGED, repeated, TOLERANCES, type Definition } from "../flags.js";
import { progressBar } from "../progress.js";
import type { Flags } from "./load.js";

interface AuditFlags extends AuditOptions, Pick<Flags, "json" | "html"> {
  readonly save?: string;
}

/** What `audit` answers. The Python package calls this too, for a solver that is no `command`. */
export async function runAuditOn(
  ask: Ask,
  flags: AuditFlags,
  command: readonly string[] = [],
): Promise<Answer> {
  const { save: folder, html } = flags;
  if (folder !== undefined) onFile(folder, () => mkdirSync(folder, { recursive: true }));
  if (html !== undefined) refuseOverwrite(html, command);
  const { AUDIT_OPTIONS, judgingOf, runAudit } = await import("../../audit/audit.js");
  const { caseFile, replayCommands } = await import("../../report/audit.js");
  const { onProgress, erase } = progressBar();
  const options = onlyOptions({ ...flags, onProgress }, AUDIT_OPTIONS);
  const report = await runAudit(ask, options).finally(erase);

  const run = { command, judging: judgingOf(options), folder };
  const counterexamples = report.counterexamples.map((each, k) => {
    if (folder !== undefined)
      writeWhole(join(folder, caseFile(k, "model")), `${JSON.stringify(each.model)}\n`);
    if (folder !== undefined && each.claim)
      writeWhole(join(folder, caseFile(k, "claim")), `${jsonValue(each.claim)}\n`);
    return { ...each, replay: replayCommands(each, k, run).join("\n") };
  });
  return {
    verdict: report.verdict,
    json: () => jsonDocument({ ...report, counterexamples }),
    text: async () => (await import("../../report/text/audit.js")).auditText(report, run),
    page: async () => (await import("../../report/html/audit.js")).auditPage(report, run),
  };
}

async function runAuditCommand(command: readonly string[], flags: AuditFlags): Promise<Answer> {
  const { withCommand } = await import("../../node/command-solver.js");
  return withCommand(command, (ask) => runAuditOn(ask, flags, command));
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

function discount(text: string): number {
  try {
    return toNumber(text);
  } catch {
    throw new InvalidArgumentError("Give a number from 0 to 1.");
  }
}

/** The command `audit`. */
export const AUDIT: Definition = {
  name: "audit",
  summary: "test a solver in any language on hundreds of models",
  examples: [
    "exact-mdp audit -- python my_solver.py",
    "exact-mdp audit --float32 --max-discount 0.99 -- ./my_solver",
    "exact-mdp audit --judge policy --tolerance 0.01 --save failures -- Rscript solver.R",
  ],
  usage: "[options] -- <command...>",
  words: {
    "<command...>":
      'the solver: it reads one JSON model from each line of its input, with P[action][state][next], R[state][action], discount and tolerance. It maximises the rewards, prints {"values": [...], "policy": [...]} on one line, and flushes.',
  },
  flags: {
    "Options:": {
      ...PAGED,
      ...TOLERANCES,
      "--suite <name>": repeated(
        "run only this group of models, such as ties or large (may be repeated)",
      ),
      "--runs <count>": count("how many models each suite has (default: about 60)"),
      "--seed <number>": count("another seed draws other models (default: 1)"),
      "--timeout <seconds>": {
        help: "the time allowed for each model (default: 10)",
        parse: seconds,
      },
      ...INDEX_BASE,
      "--save <folder>": "save each small failing model there, with the solver's answer",
    },
    "Sending only the models that the solver promises to handle:": {
      "--float32": "send only float32 numbers, with a default tolerance of about 1e-3",
      "--min-states <count>": count("send no model with fewer states"),
      "--max-states <count>": count("send no model with more states"),
      "--max-discount <number>": { help: "send no model with a larger discount", parse: discount },
      "--non-negative": "send no reward below 0",
    },
  },
  run: runAuditCommand,
};

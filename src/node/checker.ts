/** Runs the proved checker on a certificate, and passes on what it says. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { LimitError } from "../common/errors.js";
import type { Conclusion } from "../lean/certificate/statement.js";
import { codeOf } from "./system.js";

/** A conclusion of a certificate, with the checker's answer. */
export interface Rechecked extends Conclusion {
  readonly proved: boolean;
  /** What stood in the way, if it is not proved. */
  readonly reason?: string;
}

/** What the checker printed, and what that comes to. */
export interface CheckerReport {
  readonly outcome: "proved" | "not proved" | "malformed";
  readonly text: string;
  readonly conclusions: readonly Rechecked[];
}

/** By the exit codes of Main.lean. */
const OUTCOMES = ["proved", "not proved", "malformed"] as const;
const CONCLUSION = /^(proved|not proved): (values|policy) (pass|fail)(?:: (.*))?$/gm;
/** How writing ends if the checker has stopped reading, as it does at a malformed line. */
const READER_GONE = ["EPIPE", "ECONNRESET", "ERR_STREAM_PREMATURE_CLOSE"];

/** The certificate is an open file, or the pieces of its text. */
export async function runChecker(
  program: string,
  certificate: number | Iterable<string>,
): Promise<CheckerReport> {
  const input = typeof certificate === "number" ? certificate : "pipe";
  const child = spawn(program, { stdio: [input, "pipe", "pipe"] });
  const write = async (): Promise<void> => {
    if (typeof certificate === "number" || !child.stdin) return;
    await pipeline(Readable.from(certificate, { highWaterMark: 1 }), child.stdin).catch((error) => {
      if (!READER_GONE.includes(codeOf(error) ?? "")) throw error;
    });
  };
  const [[code, signal], said, complaint] = await Promise.all([
    once(child, "close"),
    text(child.stdout as Readable),
    text(child.stderr as Readable),
    write(),
  ]);
  const outcome = OUTCOMES[code];
  const conclusions = Array.from(
    said.matchAll(CONCLUSION),
    ([, answer, part, verdict, reason]) => ({
      ...({ part, verdict } as Conclusion),
      proved: answer === "proved",
      reason,
    }),
  );
  // Lean's runtime also exits with 1, when it runs out of memory or cannot read.
  if (outcome === "malformed" || (outcome && conclusions.length > 0))
    return { outcome, text: said, conclusions };
  const how = signal ? `was ended by ${signal}` : `ended with code ${code}`;
  throw new LimitError(
    `the proved checker ${how}, and gave no answer. ${complaint.trim() || "It may have run out of memory."}`,
  );
}

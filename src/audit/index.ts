/** `exact-mdp/audit`: the audit, for a solver that is a function. It needs no test runner. */
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { runAudit, type AuditOptions, type AuditReport } from "./audit.js";
import { replyOf, type Ask, type AuditModel, type Reply } from "./protocol.js";

export type { AuditOptions, AuditReport } from "./audit.js";
export type { AuditModel } from "./protocol.js";

/** Returns a claim or `{ skip: "why" }`, or a promise of one. Throwing is a crash. */
export type Solver = (model: AuditModel) => unknown;

function asking(solver: Solver): Ask {
  return async (model, seconds) => {
    const late: Reply = { kind: "timeout", error: `there was no reply in ${seconds} s` };
    const start = performance.now();
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const waiting = new Promise<Reply>(
        (resolve) => (timer = setTimeout(resolve, 1000 * seconds, late)),
      );
      const copy = {
        ...model,
        P: model.P.map((rows) => rows.map((row) => [...row])),
        R: model.R.map((row) => [...row]),
      };
      const reply = await Promise.race([Promise.resolve(solver(copy)).then(replyOf), waiting]);
      return performance.now() - start > 1000 * seconds ? late : reply;
    } catch (error) {
      return { kind: "crash", error: String(error) };
    } finally {
      clearTimeout(timer);
    }
  };
}

/** A function that never returns cannot be stopped, so run one that may hang through the command. */
export async function audit(solver: Solver, options: AuditOptions = {}): Promise<AuditReport> {
  if (typeof solver !== "function")
    throw new InputError(`the solver is ${quote(solver)}. Give a function.`);
  return runAudit(asking(solver), options);
}

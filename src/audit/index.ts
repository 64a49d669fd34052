/** `exact-mdp/audit`: the audit, for a solver that is a function. It needs no test runner. */
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { runAudit, type AuditOptions, type AuditReport } from "./audit.js";
import { replyOf, timedOut, type Ask, type AuditModel, type Reply } from "./protocol.js";

export type { AuditOptions, AuditReport } from "./audit.js";
export type { AuditModel } from "./protocol.js";

/** Returns a claim or `{ skip: "why" }`, or a promise of one. Throwing is a crash. */
export type Solver = (model: AuditModel) => unknown;

function asking(solver: Solver): Ask {
  return async (model, seconds) => {
    const late = timedOut(seconds);
    const start = performance.now();
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const waiting = new Promise<Reply>(
        (resolve) => (timer = setTimeout(resolve, 1000 * seconds, late)),
      );
      // The solver gets a copy, so that it cannot change the model that it is judged on.
      const answer = Promise.resolve(solver(structuredClone(model)));
      const reply = await Promise.race([answer.then((each) => replyOf(each, model)), waiting]);
      return performance.now() - start > 1000 * seconds ? late : reply;
    } catch (error) {
      return { kind: "crash", error: String(error) };
    } finally {
      clearTimeout(timer);
    }
  };
}

/**
 * Runs a solver on hundreds of models, judges each answer exactly, and shrinks the failures to small
 * models. A function that never returns cannot be stopped, so audit one that may hang through the command.
 */
export async function audit(solver: Solver, options: AuditOptions = {}): Promise<AuditReport> {
  if (typeof solver !== "function")
    throw new InputError(`the solver is ${quote(solver)}. Give a function.`);
  return runAudit(asking(solver), options);
}

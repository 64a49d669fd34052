/** What a solver under audit is asked, and what may come back. */
import { plainPartOf } from "../claim/names.js";
import { asFields, isList, isRecord } from "../common/data.js";
import { lone } from "../exact/read.js";
import { isPlainNumeral } from "../model/build/number-column.js";

/**
 * A model as a solver receives it. Rewards are maximised, and every action is available in every state.
 * Each number stands for its double exactly, so the solver and the judge have the same model.
 */
export interface AuditModel {
  /** The transition probabilities, as [action][state][next]. Each row sums to exactly 1. */
  readonly P: number[][][];
  /** The rewards, as [state][action]. */
  readonly R: number[][];
  readonly discount: number;
  /** The error that the answer may have in each state. */
  readonly tolerance: number;
  /** The number of stages. Only the suite "horizon" has it. */
  readonly horizon?: number;
  /** Asks for the long-run average reward. Only the suite "average" has it. */
  readonly average?: true;
}

/** What is known about a model that got no usable answer. */
export interface NoAnswer {
  /** What went wrong, or why the model was skipped. */
  readonly error: string;
  /** Whatever else the solver printed. */
  readonly output?: string;
  /** Whether the solver had to be started again. */
  readonly fatal?: boolean;
  /** Whether the whole timeout was spent waiting. */
  readonly waited?: boolean;
}

/** What came of asking a solver about one model. */
export type Reply =
  | { readonly kind: "claim"; readonly claim: unknown; readonly output?: string }
  | { readonly kind: "skip"; readonly reason: string }
  | ({ readonly kind: "crash" | "timeout" } & NoAnswer);

/** Sends a model to the solver, and waits for its reply. */
export interface Ask {
  (model: AuditModel, timeoutSeconds: number): Promise<Reply>;
  /** If the solver is a process: ends it, so that the next model goes to a new one. */
  readonly restart?: () => void;
}

/** What to say of a reply that cannot be read, since it may not have been meant as one. */
export const STRAY_LINE = "If that line was not meant as the reply, print it on standard error.";

/** The outcome of a model on which the time ran out. */
export function timedOut(seconds: number): Extract<Reply, NoAnswer> {
  return { kind: "timeout", error: `there was no reply in ${seconds} s`, waited: true };
}

/** A long numeral in a reply is kept as text, so that no digit is lost. */
function isNumber(value: unknown): boolean {
  return typeof value === "number" || (typeof value === "string" && isPlainNumeral(value));
}

/** Octave and R write a list of one as a bare number, and a table of one row as a flat list. */
function withLists(key: string, value: unknown, { R }: AuditModel): unknown {
  const part = plainPartOf(key);
  if (part === undefined || part === "gain") return value;
  const list = isNumber(value) ? [value] : value;
  if (part !== "q" || !isList(list) || !isNumber(list[0])) return list;
  return R.length === 1 ? [list] : R[0].length === 1 ? Array.from(list, (x) => [x]) : list;
}

/** Tells a solver's answer to a model apart from its `skip` or its `error`. */
export function replyOf(answer: unknown, model: AuditModel): Reply {
  if (!isRecord(answer)) return { kind: "claim", claim: isNumber(answer) ? [answer] : answer };
  const fields = new Map(asFields(answer, "a claim"));
  for (const key of ["skip", "error"]) {
    const said = lone(fields.get(key));
    const text = said === true ? `the reply has "${key}": true` : said;
    // A number under "error" is the solver's estimate of its own error.
    if (typeof text === "string" && text !== "" && !isNumber(text))
      return key === "skip" ? { kind: "skip", reason: text } : { kind: "crash", error: text };
    if (!said || (isList(said) && said.length === 0)) fields.delete(key);
  }
  const parts = [...fields].map(([key, value]) => [key, withLists(key, value, model)]);
  return { kind: "claim", claim: Object.fromEntries(parts) };
}

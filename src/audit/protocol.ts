/** What a solver under audit is asked, and what may come back. */
import { asFields, isRecord } from "../common/data.js";
import { lone } from "../exact/read.js";
import { isPlainNumeral } from "../model/build/number-column.js";

/** Rewards are maximised, and every action is available. Each number is exactly its double. */
export interface AuditModel {
  /** [action][state][next]. Each row sums to exactly 1. */
  readonly P: number[][][];
  /** [state][action]. */
  readonly R: number[][];
  readonly discount: number;
  /** The error that the answer may have. */
  readonly tolerance: number;
  /** Only in the suites of those names. */
  readonly horizon?: number;
  readonly average?: true;
}

export type Reply =
  | { readonly kind: "claim"; readonly claim: unknown; readonly output?: string }
  | { readonly kind: "skip"; readonly reason: string }
  | {
      readonly kind: "crash" | "timeout";
      readonly error: string;
      /** Whatever else the solver printed. */
      readonly output?: string;
      /** Whether it must be started again. */
      readonly fatal?: boolean;
    };

export type Ask = (model: AuditModel, timeoutSeconds: number) => Promise<Reply>;

export function replyOf(answer: unknown): Reply {
  const fields = isRecord(answer) ? asFields(answer, "a claim") : new Map<string, unknown>();
  const text = (key: string): string => String(lone(fields.get(key)));
  if (fields.get("skip")) return { kind: "skip", reason: text("skip") };
  // A number under that key is a solver's own estimate of its error.
  const failed = typeof lone(fields.get("error")) === "string" && !isPlainNumeral(text("error"));
  return failed ? { kind: "crash", error: text("error") } : { kind: "claim", claim: answer };
}

export function sizeOfModel({ P, R }: AuditModel): number {
  return R.length * (P.length + 1e3);
}

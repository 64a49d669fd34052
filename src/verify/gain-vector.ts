/** Under the average, a model checker prints each state's gain where a solver of MDPs prints relative values. */
import { judge } from "./judge.js";
import type { Findings } from "../certificate/findings.js";
import { once } from "../common/data.js";
import { ifPossible } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import type { JudgeOptions } from "../criteria/criterion.js";
import { decimalText } from "../exact/print.js";
import type { Question } from "../question/question.js";

/** A question with what was found of it. */
export interface Judged {
  readonly question: Question;
  readonly findings: Findings;
}

const AS_GAINS = {
  code: "values-are-gains",
  message:
    "Judged the vector as each state's gain, since it passes as that and not as relative values.",
};

/** `judge`, for a claim whose one vector may be either. It is taken as gains only if it passes as those alone. */
export function judgeEitherVector(question: Question, options: JudgeOptions): Judged {
  const { values, gain, form } = question;
  const asRelative = once(() => ({ question, findings: judge(question, options) }));
  if (!values || gain || !form.parts.includes("gain")) return asRelative();
  // Relative values can need an exact solve, which a large model may be refused.
  const first = ifPossible(asRelative);
  if (first?.findings.values?.verdict === "pass") return first;

  const other = { ...question, values: undefined, gain: values };
  const findings = ifPossible(() => judge(other, options));
  const noted = (found: Findings, note: Note): Findings => ({
    ...found,
    notes: [...(found.notes ?? []), note],
  });
  if (findings?.gain?.verdict === "pass")
    return { question: other, findings: noted(findings, AS_GAINS) };
  if (!first || findings?.gain?.verdict !== "fail") return asRelative();
  const message = `Judged the vector as relative values. If it is each state's gain it fails too, by ${findings.solved ? "" : "at least "}${decimalText(findings.gain.lower, 6, "down")} in state ${quote(options.model.states[findings.gain.worst])}.`;
  return { question, findings: noted(first.findings, { code: "values-are-relative", message }) };
}

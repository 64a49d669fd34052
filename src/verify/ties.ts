/**
 * The greedy policy of a Q table takes the first of its best actions. At a discount of 1 that can
 * loop for ever although every number is right, and the fault is then ours and not the table's.
 */
import type { Findings } from "../certificate/findings.js";
import { fromTheStart } from "../claim/from-start.js";
import { InputError, tried } from "../common/errors.js";
import type { JudgeOptions } from "../criteria/criterion.js";
import { criterionOf } from "../criteria/index.js";
import { compare } from "../exact/ratio.js";
import { gather, indexesWhere } from "../model/column.js";
import { endComponents, restingStates } from "../model/graph.js";
import { selectPairs } from "../model/table.js";
import { properPolicy } from "../numeric/proper-policy.js";
import { greedyPolicy, type Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import type { Question } from "../question/question.js";
import { exactIsQuick, judge } from "./judge.js";

const NOTE = {
  code: "ties-matter",
  message:
    "Some actions tie in the Q table, and taking the first of them would loop for ever or lose. " +
    "The ties were broken toward the end instead, as an agent that uses this table must do too.",
};

/** The best policy among the table's best actions. On a large model, one that heads for the end. */
function towardTheEnd(problem: Problem, question: Question, q: Claimed): ExactPolicy | undefined {
  const { table } = question;
  const first = greedyPolicy(table, q).pairs;
  const isTied = (pair: number, best: number = first[table.state[pair]]): boolean =>
    q.floats[pair] === q.floats[best] && compare(q.exact(pair), q.exact(best)) === 0;
  const tied = indexesWhere(table.pairCount, isTied);
  const resting = restingStates(table);
  const loops = endComponents(selectPairs(table, first), () => true).classes;
  // Where totals can be infinite, tied actions can also differ in whether they miss the target.
  const isHarmless = !question.form.mayBeInfinite && loops.every(([state]) => resting[state]);
  if (tied.length === table.stateCount || isHarmless) return undefined;
  const among = { ...question, table: selectPairs(table, tied) };
  const criterion = criterionOf(problem);
  const chosen = exactIsQuick(among)
    ? tried(() => criterion.solve({ ...problem, table: among.table }, {}).policy)
    : properPolicy(among.table);
  // It is refused if every policy of tied actions has an infinite total, and then none would pass.
  if (!chosen || chosen instanceof InputError) return undefined;
  return { pairs: gather(tied, chosen), mixtures: new Map() };
}

/** A second judgement with the ties broken well, if the first failed the policy and the numbers pass. */
export function withTiesBroken(
  problem: Problem,
  { question, findings }: { question: Question; findings: Findings },
  q: Claimed | undefined,
  options: JudgeOptions,
): { question: Question; findings: Findings } | undefined {
  const fails = findings.loss?.verdict === "fail";
  if (!q || !fails || !criterionOf(question).canLoop || findings.q?.verdict === "fail")
    return undefined;
  const chosen = towardTheEnd(problem, question, q);
  const policy = chosen && problem.start ? fromTheStart(problem, [chosen])[0] : chosen;
  const second = policy && judge({ ...question, q, policy }, options);
  if (second?.q?.verdict !== "pass") return undefined;
  const notes = [...(second.notes ?? []), NOTE];
  return {
    question: { ...question, policy },
    findings: { ...second, q: question.q && second.q, notes },
  };
}

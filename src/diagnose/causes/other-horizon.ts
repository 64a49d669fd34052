import { range } from "../../common/data.js";
import { counted } from "../../common/text.js";
import { floatModelOf } from "../../numeric/float-model.js";
import type { HorizonSetting } from "../../question/problem.js";
import { stageOf, type Question, type Stage } from "../../question/question.js";
import { numbersAlone, type Case, type Cause, type Fit } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import type { FailingNumbers } from "../evidence.js";
import { chanceOfAgreeing, SMALL_CHANCE, subjectOf } from "../other-model.js";
import { applied, bellman } from "../update.js";

/**
 * Whether two numbers agree far better than the claim and the optimum do at their worst. Judging another
 * question costs as much as the verdict did, so a cause is first tried at that one index.
 */
function agree({ finding }: FailingNumbers, a: number, b: number): boolean {
  return Math.abs(a - b) <= finding.approximate(finding.worst) / 2;
}

/** The numbers pass with one stage more, or one fewer. */
function withOneStage(failure: Case<HorizonSetting>, change: 1 | -1): Fit | undefined {
  const { question, failing, passes } = failure;
  const { table, actionTable, horizon, evaluated } = question;
  const { stages } = horizon;
  if (!failing || evaluated || stages + change < 1) return undefined;
  const { numbers, optimum, finding, part } = failing;
  if (part === "q" && actionTable) return undefined;
  const [shorter, longer] = change > 0 ? [optimum, numbers.floats] : [numbers.floats, optimum];
  const stepped = applied(bellman(floatModelOf(table)), shorter, part === "q");
  if (!agree(failing, stepped(finding.worst), longer[finding.worst])) return undefined;

  const other = stages + change;
  const alone = numbersAlone(question);
  // Once the horizon has ended there are values, but no actions.
  const later = alone.later?.map((stage, k) => (k + 1 < other ? stage : { values: stage.values }));
  if (!passes({ ...alone, later, horizon: { ...horizon, stages: other } })) return undefined;
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} right for a horizon of ${counted(other, "stage")}, but the horizon is ${stages}.`,
    guess: `The loop over the stages runs once too ${change > 0 ? "often" : "seldom"}.`,
    advice: `Start from the terminal values, and step back exactly ${counted(stages, "time")}.`,
  });
  return { code: "other-horizon", unexplained: 0, freedom: 0, explain };
}

/** The question with each part's stages in the opposite order. The parts can differ in length. */
function reversed(question: Question): Question {
  const stages: Stage[] = [question, ...(question.later ?? [])];
  const backwards = <Part extends keyof Stage>(part: Part): Stage[Part][] =>
    stages.flatMap((stage) => (stage[part] ? [stage[part]] : [])).reverse();
  const values = backwards("values");
  const q = backwards("q");
  const policy = backwards("policy");
  const [first, ...later] = stages.map((_, k) => ({
    values: values[k],
    q: q[k],
    policy: policy[k],
  }));
  return { ...question, ...first, later };
}

/** What fails passes with its stages in the opposite order. */
function inReverse(failure: Case): Fit | undefined {
  const { question, failing, numbersFail, passes } = failure;
  const { table, later = [] } = question;
  if (later.length === 0) return undefined;
  const other = reversed(question);
  if (failing && failing.part !== "gain") {
    const { stage, worst } = failing.finding;
    const moved = stageOf(other, stage)[failing.part]?.floats[worst] ?? NaN;
    if (!agree(failing, moved, failing.optimum[worst])) return undefined;
  }
  const convincing = numbersFail
    ? passes(numbersAlone(other))
    : later[0].policy &&
      passes({
        ...question,
        policy: other.policy,
        later: other.later?.map(({ policy }) => ({ policy })),
      }) &&
      chanceOfAgreeing(table, range(table.stateCount)) ** later.length < SMALL_CHANCE;
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} right with the stages in reverse order.`,
    guess: "The table is indexed by the number of stages left.",
    advice: "Reverse it, so that it begins with the first decision.",
  });
  return convincing ? { code: "other-horizon", unexplained: 0, explain } : undefined;
}

/** The claim is right for one stage more or fewer, or with its stages reversed. */
export const otherHorizon: Cause<HorizonSetting> = (failure) =>
  withOneStage(failure, -1) ?? withOneStage(failure, 1) ?? inReverse(failure);

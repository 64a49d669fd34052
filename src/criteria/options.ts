/** The options that choose a criterion and a start. */
import type { PerState } from "../claim/claim.js";
import { isList } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import type { Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";
import { indexOf, type Goal, type Objective } from "../model/model.js";
import { evenlyOver } from "../model/start.js";
import type { Problem } from "../question/problem.js";

/** The options that choose a criterion, in place of the one that the model names. */
export interface CriterionOptions extends Goal {
  /** With `reach` or `until`: whether the answer is made least or greatest. The default is the model's own. */
  readonly objective?: Objective;
  /** Optimises the long-run average payoff, and sets the discount aside. */
  readonly average?: boolean;
  /** Optimises the total over this many stages. */
  readonly horizon?: number;
  /** What each state is worth when the horizon ends. The default is 0. */
  readonly terminalValues?: PerState<Numeric>;
}

/** The keys of `CriterionOptions`. */
export const CRITERION_OPTIONS = [
  "average",
  "horizon",
  "terminalValues",
  "reach",
  "avoid",
  "until",
  "steps",
  "objective",
];

/** The options that ask a question only from where the process begins. */
export interface StartOptions {
  /** A state to start from, or several that weigh equally. */
  readonly from?: Label | readonly Label[];
  /** Starts where the model itself says. */
  readonly fromStart?: boolean;
}

/** The keys of `StartOptions`. */
export const START_OPTIONS = ["from", "fromStart"];

/** The problem with the start that the options ask for, if they ask for one. */
export function withStart(problem: Problem, { from, fromStart = false }: StartOptions): Problem {
  const { model } = problem;
  if (oneOf("fromStart", fromStart, [true, false])) {
    if (from !== undefined)
      throw new InputError(
        say`${option("from")} and ${option("fromStart", true)} both give a start. Drop one.`,
      );
    if (!model.start) {
      throw new InputError(
        say`the model does not say where it starts. Give it the key start, or name a state with ${option("from")}.`,
      );
    }
    const notes = [...problem.notes];
    return { ...problem, start: model.start(notes), notes };
  }
  if (from === undefined) return problem;
  const stateOf = (label: unknown): number => indexOf(model, "state").id(label);
  const labels = isList(from) ? from : [from];
  return {
    ...problem,
    start: within(option("from"), () => evenlyOver(Array.from(labels, stateOf))),
  };
}

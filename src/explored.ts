/**
 * The functions that solve and verify, as the package exports them. For a model from `exploreMdp`
 * they take and give the user's own states and actions. For any other they change nothing.
 */
import { isRecord } from "./common/data.js";
import type { Numeric } from "./exact/read.js";
import {
  asGiven,
  optionsByLabel,
  stateLabels,
  type AsGiven,
  type ByValue,
  type ExploredMdp,
} from "./model/explore/given.js";
import type { Label } from "./model/labels.js";
import { modelOf, type Mdp } from "./model/mdp.js";
import { indexOf } from "./model/model.js";
import * as allDiscounts from "./solve/all-discounts/solve.js";
import * as evaluating from "./solve/evaluate.js";
import * as solving from "./solve/solve.js";
import * as verifying from "./verify/verify.js";

type ByState<State, Entry> = ReadonlyMap<State, Entry> | readonly Entry[];

/** One action, several that are equally good, or a probability for each. */
type Decision<Action> =
  Action | null | ReadonlySet<Action> | readonly Action[] | ReadonlyMap<Action, Numeric>;

/** A policy in the user's own states and actions. A list follows `mdp.states`. */
export type ExploredPolicy<State, Action> =
  ByState<State, Decision<Action>> | ((state: State) => Decision<Action>);

/** A claim in the user's own states and actions. */
export interface ExploredClaim<State, Action> {
  readonly values?: ReadonlyMap<State, Numeric> | ArrayLike<Numeric>;
  readonly policy?: ExploredPolicy<State, Action>;
  readonly q?: ByState<State, ReadonlyMap<Action, Numeric> | ArrayLike<Numeric>>;
  readonly gain?: Numeric | ByState<State, Numeric>;
  readonly occupancy?: ExploredClaim<State, Action>["values" | "q"];
}

/** The further signature of a function of a model and its options. */
type Solver<Options, Result> = <State, Action>(
  mdp: ExploredMdp<State, Action>,
  options?: ByValue<Options, NoInfer<State>> | readonly NoInfer<State>[],
) => AsGiven<Result, NoInfer<State>, NoInfer<Action>>;

/** That of a function of a model, a solver's answer and options. */
type Judge<Options, Result> = <State, Action>(
  mdp: ExploredMdp<State, Action>,
  answer: NoInfer<
    | ExploredClaim<State, Action>
    | ExploredPolicy<State, Action>
    | ExploredClaim<State, Action>["values"]
  >,
  options?: ByValue<Options, NoInfer<State>>,
) => AsGiven<Result, NoInfer<State>, NoInfer<Action>>;

type Work = (mdp: Mdp, ...rest: never[]) => unknown;

/** `place` is that of the options among the arguments that follow the model. */
function takingValues(work: Work, place: number): unknown {
  return (mdp: Mdp, ...rest: unknown[]): unknown => {
    const model = modelOf(mdp);
    if (!model.given) return work(mdp, ...(rest as never[]));
    const isState = (label?: Label): boolean => indexOf(model, "state").find(label) !== undefined;
    const named = rest.map((given, k) => {
      if (k !== place) return given;
      if (isRecord(given)) return optionsByLabel(given, isState);
      return Array.isArray(given) ? stateLabels(given, isState) : given;
    });
    return asGiven(model, work(mdp, ...(named as never[])));
  };
}

function solver<F extends Work>(work: F): Solver<Parameters<F>[1], ReturnType<F>> & F {
  return takingValues(work, 0) as ReturnType<typeof solver<F>>;
}

function judge<F extends Work>(work: F): Judge<Parameters<F>[2], ReturnType<F>> & F {
  return takingValues(work, 1) as ReturnType<typeof judge<F>>;
}

export const solve = /* @__PURE__ */ solver(solving.solve);
export const solveAverage = /* @__PURE__ */ solver(solving.solveAverage);
export const solveHorizon = /* @__PURE__ */ solver(solving.solveHorizon);
export const solveReachability = /* @__PURE__ */ solver(solving.solveReachability);
export const solveUntil = /* @__PURE__ */ solver(solving.solveUntil);
export const solveAllDiscounts = /* @__PURE__ */ solver(allDiscounts.solveAllDiscounts);
export const evaluate = /* @__PURE__ */ judge(evaluating.evaluate);
export const evaluatePolicy = /* @__PURE__ */ judge(evaluating.evaluatePolicy);
export const verify = /* @__PURE__ */ judge(verifying.verify);

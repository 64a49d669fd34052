/** A model from the user's own functions, by a breadth-first search from its start. */
import { isList, once } from "../../common/data.js";
import { InputError, LimitError, locate, tried } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { refuseAssumptions } from "../../common/notes.js";
import { counted, printable, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { requireOptions } from "../../common/work.js";
import { readRatio, type Numeric } from "../../exact/read.js";
import type { Label } from "../labels.js";
import type { Goal } from "../model.js";
import type { ModelOptions } from "../options.js";
import { buildExplored, type StateSpace } from "./build.js";
import { Found } from "./found.js";
import { optionsByLabel, type ByValue, type ExploredMdp } from "./given.js";

const MODEL_KEYS = [
  "discount",
  "objective",
  "horizon",
  "average",
  "numbers",
  "rowTolerance",
  "emptyRows",
  "strict",
  "onProgress",
] as const;

/** One way in which an action can turn out. */
export type Outcome<State> = readonly [probability: Numeric, next: State, payoff: Numeric];

/**
 * A model as functions. States and actions are numbers, texts, booleans, null, or arrays and plain
 * objects of those, and are compared by value.
 */
export interface ExploreOptions<State, Action>
  extends Pick<ModelOptions, (typeof MODEL_KEYS)[number]>, ByValue<Goal, NoInfer<State>> {
  /** The states where the search begins. They are also the model's start, and weigh equally. */
  readonly start: Iterable<State>;
  /** A state with no actions is terminal, and is worth 0. */
  actions(state: State): Iterable<Action>;
  /** Outcomes with the same next state are merged, and those of probability 0 are not followed. */
  outcomes(state: State, action: Action): Iterable<Outcome<NoInfer<State>>>;
  /** The search stops with a LimitError if there are more. The default is 1,000,000. */
  readonly maxStates?: number;
}

const OWN_KEYS = ["start", "actions", "outcomes", "maxStates", "reach", "avoid", "until"];
const DEFAULT_MAX_STATES = 1_000_000;
const LAST_SHOWN = 3;

/** Calls one of the user's functions, and lists what it gives. A generator throws only as it runs. */
function listed<T>(name: string, call: () => Iterable<T>, what: string): T[] {
  let given: unknown;
  try {
    given = call();
    if (Array.isArray(given)) return given;
    if (typeof given === "object" && given !== null && Symbol.iterator in given)
      return [...(given as Iterable<T>)];
  } catch (error) {
    throw new InputError(`${name} threw ${printable(String(error))}`, { cause: error });
  }
  throw new InputError(`${name} gave ${quote(given)}. Give a list of ${what}.`);
}

/** The same as `locate`, but the error keeps its cause, which has the user's own stack. */
function at(place: string, error: unknown): unknown {
  if (!(error instanceof InputError) || error.cause === undefined) return locate(error, place);
  return new InputError(say`${place}: ${error.wording}`, { cause: error.cause });
}

/** Many programs list the next state first, so the search must not go on with a state as the probability. */
function isZero(probability: unknown): boolean {
  const read = typeof probability === "number" ? probability : tried(() => readRatio(probability));
  if (read instanceof InputError || (typeof read === "number" && read >= 2)) {
    throw new InputError(
      `the probability is ${quote(probability)}. Give each outcome in the order [probability, next, payoff].`,
    );
  }
  return typeof read === "number" ? read === 0 : read.num === 0n;
}

class Search<State, Action> {
  readonly states = new Found<State>("a state");
  readonly actions = new Found<Action>("an action");
  private readonly firstPair = [0];
  private readonly action: number[] = [];
  private readonly firstOutcome = [0];
  private readonly next: number[] = [];
  private readonly probability: Numeric[] = [];
  private readonly payoff: Numeric[] = [];

  constructor(
    private readonly model: ExploreOptions<State, Action>,
    private readonly maxStates: number,
  ) {}

  private stateId(state: State): number {
    const id = this.states.id(state);
    if (id < this.maxStates) return id;
    const last = quoteSome(this.states.names.slice(-LAST_SHOWN));
    throw new LimitError(
      say`found more than ${counted(this.maxStates, "state")}, of which the last are ${last}. If these should not occur, bound the states in outcomes. Otherwise raise ${option("maxStates")}.`,
    );
  }

  private addOutcome(outcome: Outcome<State>): void {
    if (!isList(outcome) || outcome.length !== 3) {
      const found = isList(outcome)
        ? counted((outcome as ArrayLike<unknown>).length, "item")
        : quote(outcome);
      throw new InputError(`expected each outcome as [probability, next, payoff], found ${found}.`);
    }
    const [probability, next, payoff] = outcome;
    if (isZero(probability)) return;
    this.next.push(this.stateId(next));
    this.probability.push(probability);
    this.payoff.push(payoff);
  }

  private visit(id: number): void {
    const { model, states, actions } = this;
    const state = states.values[id];
    let current: number | undefined;
    try {
      const own = listed("actions", () => model.actions(state), "actions, or [] if there are none");
      for (const action of own.map((each) => actions.id(each))) {
        current = action;
        const call = (): Iterable<Outcome<State>> => model.outcomes(state, actions.values[action]);
        const outcomes = listed("outcomes", call, "[probability, next, payoff]");
        watchMemory(30 * outcomes.length);
        for (const outcome of outcomes) this.addOutcome(outcome);
        this.action.push(action);
        this.firstOutcome.push(this.next.length);
      }
    } catch (error) {
      const action = current === undefined ? "" : `, action ${quote(actions.names[current])}`;
      throw at(`state ${quote(states.names[id])}${action}`, error);
    }
    this.firstPair.push(this.action.length);
  }

  run(): StateSpace {
    const { model, states, actions } = this;
    for (const state of listed("start", () => model.start, "states")) this.stateId(state);
    const startCount = states.values.length;
    if (startCount === 0) throw new InputError("start has no state. Give at least one.");
    for (let done = 0; done < states.values.length; done++) {
      if (done % 1024 === 0)
        model.onProgress?.({ phase: "exploring", done, total: this.maxStates });
      this.visit(done);
    }
    const { firstPair, action, firstOutcome, next, probability, payoff } = this;
    const columns = { firstPair, action, firstOutcome, next, probability, payoff };
    return { states: states.names, actions: actions.names, startCount, ...columns };
  }
}

/** Makes a model of every state that the functions reach from `start`. */
export function exploreMdp<State, Action>(
  model: ExploreOptions<State, Action>,
): ExploredMdp<State, Action> {
  requireOptions(model, [...OWN_KEYS, ...MODEL_KEYS]);
  const { start, actions, outcomes, maxStates = DEFAULT_MAX_STATES, ...rest } = model;
  for (const [name, given] of Object.entries({ actions, outcomes })) {
    if (typeof given !== "function")
      throw new InputError(`${name} is ${quote(given)}. Give a function.`);
  }
  if (typeof start !== "object" || start === null || !(Symbol.iterator in start))
    throw new InputError(`start is ${quote(start)}. Give a list of states, even if there is one.`);
  if (!(typeof maxStates === "number" && maxStates >= 1))
    throw new InputError(say`${option("maxStates")} is ${quote(maxStates)}. Give a count above 0.`);

  const search = new Search(model, maxStates);
  const space = search.run();
  const names = once(() => new Set<Label | undefined>(space.states));
  const options: ModelOptions = optionsByLabel(rest, (label) => names().has(label));
  const mdp = buildExplored(space, options, {
    states: search.states.values,
    actions: search.actions.values,
  });
  if (options.strict) refuseAssumptions(mdp.notes);
  return mdp as unknown as ExploredMdp<State, Action>;
}

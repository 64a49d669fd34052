/** Models as arrays, in the habits of the paper, pymdptoolbox and QuantEcon. */
import { usedName, type Fields } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { ZERO, type Ratio } from "../exact/ratio.js";
import { nonFinite } from "../exact/read.js";
import { ModelBuilder } from "../model/build/builder.js";
import { labelKey, Labels } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import type { ModelOptions } from "../model/options.js";
import { declaredLabels, noteUnusedFields, statedDiscount } from "./fields.js";
import { Tensor } from "./tensor.js";

const INDEX_NAMES = ["s_indices", "a_indices"];

/** Where one pair's numbers are. With a payoff for each next state, `payoffAt` is a row's place. */
interface PairPlace {
  readonly state: number;
  readonly action: number;
  readonly rowAt: readonly number[];
  readonly payoffAt: readonly number[];
}

interface Arrays {
  readonly transitions: Tensor;
  readonly payoffs: Tensor;
}

function addPair(builder: ModelBuilder, { transitions, payoffs }: Arrays, place: PairPlace): void {
  const { state, action, rowAt, payoffAt } = place;
  const byOutcome = payoffAt.length < payoffs.shape.length ? payoffs.row(payoffAt) : undefined;
  const marker = payoffs.name === "R" ? -Infinity : Infinity;
  const isMarker = (value: unknown): boolean => nonFinite(value) === marker;
  const row = transitions.row(rowAt);
  const used: number[] = [];
  for (let k = 0; k < row.length; k++) if (row[k] !== 0 && row[k] !== 0n) used.push(k);
  const unavailable = byOutcome
    ? isMarker(byOutcome[used[0] ?? 0]) && used.every((k) => isMarker(byOutcome[k]))
    : isMarker(payoffs.at(payoffAt));
  if (unavailable) return;

  const read = (value: unknown, tensor: Tensor, at: readonly number[], k?: number): Ratio => {
    try {
      return builder.number(value);
    } catch (error) {
      const where = tensor.place(k === undefined ? at : [...at, k]);
      throw locate(error, `${where} (${builder.describe(state, action)})`);
    }
  };
  const outcomes = used.map((next) => ({
    next,
    probability: read(row[next], transitions, rowAt, next),
    payoff: byOutcome && read(byOutcome[next], payoffs, payoffAt, next),
  }));
  builder.add(
    state,
    action,
    byOutcome ? ZERO : read(payoffs.at(payoffAt), payoffs, payoffAt),
    outcomes,
  );
}

function labelsFor(fields: Fields, kind: "state" | "action", count: number): Labels {
  const labels = declaredLabels(fields, kind) ?? Labels.counted(kind, count);
  if (labels.size === count) return labels;
  throw new InputError(
    `${kind}s names ${labels.size}, and the arrays have ${count}. Make them agree.`,
  );
}

function isActionFirst(transitions: Tensor, { layout }: ModelOptions): boolean {
  const [first, second, states] = transitions.shape;
  const fits = { "action-first": second === states, "state-first": first === states };
  const usual = transitions.name === "P" ? "action-first" : "state-first";
  const chosen =
    layout ?? (fits[usual] ? usual : usual === "action-first" ? "state-first" : "action-first");
  if (transitions.shape.length === 3 && fits[chosen]) return chosen === "action-first";
  throw new InputError(
    layout && transitions.shape.length === 3
      ? `${transitions}, which is not ${layout}. Change or drop --layout.`
      : `${transitions}. Give [action][state][next] or [state][action][next], or one row for ` +
          "each pair with s_indices and a_indices.",
  );
}

function readProductForm(fields: Fields, arrays: Arrays, options: ModelOptions): ModelBuilder {
  const { transitions, payoffs } = arrays;
  const actionFirst = isActionFirst(transitions, options);
  const [n, m] = [transitions.shape[2], transitions.shape[actionFirst ? 0 : 1]];
  const builder = new ModelBuilder(
    labelsFor(fields, "state", n),
    labelsFor(fields, "action", m),
    options,
  );
  const ordered = (first: boolean, state: number, action: number): number[] =>
    first ? [action, state] : [state, action];

  const rank = payoffs.shape.length;
  const tableIsActionFirst = n === m ? payoffs.name === "c" : payoffs.hasShape(m, n);
  const payoffsFirst = rank === 3 ? actionFirst : tableIsActionFirst;
  if (
    ![[n], ordered(payoffsFirst, n, m), transitions.shape].some((shape) =>
      payoffs.hasShape(...shape),
    )
  ) {
    throw new InputError(
      `${payoffs}, for ${n} states and ${m} actions. Give one payoff for each state, each state ` +
        "and action, or each transition.",
    );
  }
  if (n === m && n > 1 && (!options.layout || rank === 2)) {
    const order = (first: boolean): string => (first ? "[action][state]" : "[state][action]");
    builder.note(
      "layout-assumed",
      `With as many states as actions, read ${transitions.name} as ${order(actionFirst)}[next]` +
        `${rank === 2 ? ` and ${payoffs.name} as ${order(payoffsFirst)}` : ""}.`,
    );
  }

  for (let state = 0; state < n; state++) {
    builder.progress(state, n);
    for (let action = 0; action < m; action++) {
      const payoffAt = rank === 1 ? [state] : ordered(payoffsFirst, state, action);
      addPair(builder, arrays, {
        state,
        action,
        rowAt: ordered(actionFirst, state, action),
        payoffAt,
      });
    }
  }
  return builder;
}

function readPairForm(fields: Fields, arrays: Arrays, options: ModelOptions): ModelBuilder {
  const { transitions, payoffs } = arrays;
  const [pairs, n] = transitions.shape;
  const indices = INDEX_NAMES.map((name) => new Tensor(name, fields.get(name), "decimal"));
  const misfit =
    transitions.shape.length !== 2
      ? transitions
      : [...indices, ...(payoffs.hasShape(pairs, n) ? [] : [payoffs])].find(
          (t) => !t.hasShape(pairs),
        );
  if (misfit) {
    throw new InputError(
      `${misfit}. Give each pair one row of ${transitions.name}, and one entry elsewhere.`,
    );
  }
  const declared = declaredLabels(fields, "action");
  const builder = new ModelBuilder(
    labelsFor(fields, "state", n),
    declared ?? Labels.open("action"),
    options,
  );
  for (let pair = 0; pair < pairs; pair++) {
    const [state, action] = indices.map((tensor, k) => {
      const index = labelKey(tensor.at([pair]));
      const count = k === 0 ? n : (declared?.size ?? Infinity);
      if (typeof index === "number" && index >= 0 && index < count) return index;
      const range = count === Infinity ? "0 up" : `0 to ${count - 1}`;
      throw new InputError(
        `${tensor.place([pair])} is ${quote(tensor.at([pair]))}. Count from ${range}.`,
      );
    });
    const id = declared ? action : within("a_indices", () => builder.actions.id(action));
    addPair(builder, arrays, { state, action: id, rowAt: [pair], payoffAt: [pair] });
  }
  return builder;
}

export function readArrays(fields: Fields, options: ModelOptions): Mdp {
  const [transitions, payoffs] = [
    ["P", "Q"],
    ["R", "c"],
  ].map((names) => {
    const name = usedName(fields, names);
    if (name) return new Tensor(name, fields.get(name), options.numbers ?? "decimal");
    throw new InputError("the model has no payoffs. Give rewards as R, or costs as c.");
  });
  const byPair = INDEX_NAMES.some((name) => (fields.get(name) ?? null) !== null);
  const builder = (byPair ? readPairForm : readProductForm)(
    fields,
    { transitions, payoffs },
    options,
  );
  noteUnusedFields(builder, fields, ["P", "Q", "R", "c", "states", "actions", ...INDEX_NAMES]);
  const objective = payoffs.name === "R" ? "maximize" : "minimize";
  return builder.finish({ discount: statedDiscount(fields, options), objective });
}

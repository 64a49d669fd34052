/** A model as one array over states, actions and next states, in the habits of the toolboxes. */
import { InputError } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { asFlag, option, say, type Wording } from "../../common/wording.js";
import { toFloat } from "../../exact/float.js";
import { amended, Mdp, modelOf } from "../../model/mdp.js";
import type { Layout } from "../../model/model.js";
import { readRowTolerance, type ModelOptions } from "../../model/options.js";
import type { ModelFields } from "../fields.js";
import { MatrixSums } from "../matrix-sums.js";
import {
  fittingLayouts,
  indexUnder,
  isSymmetric,
  isTransposed,
  orderOf,
  roughly,
  roughSum,
  rowUnder,
  sizesUnder,
} from "./layout.js";
import {
  addPair,
  isBarred,
  labelsFor,
  payoffsOf,
  tensorOf,
  type PairNumbers,
  type Payoffs,
} from "./pairs.js";
import type { Tensor } from "./tensor.js";

/** The arrays of a model, read under one layout. */
class Product {
  readonly n: number;
  readonly m: number;
  /** Whether the payoffs have the shape of the transitions. */
  private readonly byEntry: boolean;
  /** Whether a table of payoffs is [action][state]. */
  readonly tableIsActionFirst: boolean;

  constructor(
    readonly transitions: Tensor,
    readonly payoffs: Payoffs,
    readonly layout: Layout,
  ) {
    const { tensor, objective } = payoffs;
    const [n, m] = sizesUnder(layout, transitions.shape) ?? [transitions.shape[0], 1];
    this.n = n;
    this.m = m;
    this.byEntry = tensor.hasShape(...transitions.shape);
    this.tableIsActionFirst = n === m ? objective === "minimize" : tensor.hasShape(m, n);
    if (
      !this.byEntry &&
      ![[n], [n, 1], [1, n], [n, m], [m, n]].some((shape) => tensor.hasShape(...shape))
    ) {
      throw new InputError(
        `${tensor}, for ${n} states and ${m} actions. Give one payoff for each state, each state ` +
          "and action, or each transition.",
      );
    }
  }

  numbersOf(state: number, action: number): PairNumbers {
    const { transitions, layout, n, m, byEntry } = this;
    const { tensor } = this.payoffs;
    const inTable = this.tableIsActionFirst ? [action, state] : [state, action];
    const perState = tensor.shape.map((length) => (length === 1 ? 0 : state));
    const at = tensor.hasShape(n, m) || tensor.hasShape(m, n) ? inTable : perState;
    return {
      probabilities: rowUnder(transitions, layout, state, action),
      from: 0,
      to: n,
      payoff: byEntry ? rowUnder(tensor, layout, state, action) : tensor.at(at),
      byEntry,
      place(ofPayoff, next) {
        const own = ofPayoff ? tensor : transitions;
        return own.place(next === undefined ? at : indexUnder(own, layout, state, action, next));
      },
    };
  }

  /** How many rows that count do not sum to about 1. */
  badRows(options: ModelOptions): number {
    const tolerance = 1.01 * toFloat(readRowTolerance(options)) + 1e-9;
    let count = 0;
    for (let pair = 0; pair < this.n * this.m; pair++) {
      const numbers = this.numbersOf(Math.floor(pair / this.m), pair % this.m);
      const total = roughSum(numbers.probabilities);
      const allowed = Math.abs(total - 1) <= tolerance || (total === 0 && options.emptyRows);
      if (!allowed && !isBarred(this.payoffs, numbers)) count++;
    }
    return count;
  }
}

/** The notes on each order of axes that the numbers leave open. */
function layoutNotes(
  product: Product,
  alternatives: readonly Product[],
  options: ModelOptions,
): Note[] {
  const { transitions, payoffs, layout, n, m } = product;
  const notes: Note[] = [];
  const assume = (message: string, settlement: Wording): number =>
    notes.push(assumption("layout-assumed", message, settlement));
  const read = `read ${transitions.name} as ${orderOf(transitions, layout)}`;
  const keep = say`To keep this order, pass ${option("layout", layout)}.`;
  if (n === 1) return notes;
  if (alternatives.length > 0) {
    const others = alternatives.map((other) => asFlag(option("layout", other.layout))).join(" or ");
    assume(`With as many states as actions, ${read}. For another order, pass ${others}.`, keep);
  }
  if (!options.layout && isTransposed(transitions, layout) && !isSymmetric(transitions, layout)) {
    const message =
      `With rows and columns that both sum to 1, ${read}. If it was saved column by column, ` +
      "as Julia's JSON is, exchange the axes of the state and the next state.";
    assume(message, keep);
  }
  if (n === m && payoffs.tensor.hasShape(n, m)) {
    const { name } = payoffs.tensor;
    const order = product.tableIsActionFirst ? "[action][state]" : "[state][action]";
    const message = `With as many states as actions, read ${name} as ${order}.`;
    // Every toolbox has rewards as [state][action]. The other order is a habit only for the paper's c and P.
    if (!product.tableIsActionFirst || (name === "c" && layout === "action-first")) {
      notes.push({ code: "layout-assumed", message });
    } else {
      assume(message, 'Give the costs as R[state][action], with "objective": "minimize".');
    }
  }
  return notes;
}

/** The sums of a chain's matrix. */
function sumsOf({ transitions, layout, n }: Product): MatrixSums {
  const sums = new MatrixSums(n);
  for (let state = 0; state < n; state++) {
    const row = rowUnder(transitions, layout, state, 0);
    for (let next = 0; next < n; next++) sums.add(state, next, roughly(row[next]));
  }
  return sums;
}

function build(
  fields: ModelFields,
  product: Product,
  alternatives: readonly Product[],
  options: ModelOptions,
): Mdp {
  const { transitions, payoffs, layout, n, m } = product;
  const builder = fields.builder(labelsFor(fields, "state", n), labelsFor(fields, "action", m));
  builder.note(...layoutNotes(product, alternatives, options));
  try {
    for (let state = 0; state < n; state++) {
      builder.progress(state, n);
      for (let action = 0; action < m; action++) {
        addPair(builder, payoffs, state, action, product.numbersOf(state, action));
      }
    }
  } catch (error) {
    const rowsAreBad =
      error instanceof InputError && product.badRows({ ...options, emptyRows: undefined }) > 0;
    if (rowsAreBad && m === 1) sumsOf(product).refuseGenerator();
    // A sum this far from 1 is no rounding, which `isTransposed` allows in the columns.
    const isFarOff = rowsAreBad && product.badRows({ rowTolerance: 0.001 }) > 0;
    if (!isFarOff || !isTransposed(transitions, layout)) throw error;
    throw new InputError(
      `read as ${orderOf(transitions, layout)}, ${transitions.name} ` +
        "sums to 1 over the state and not over the next state. Exchange those two axes.",
    );
  }
  return fields.finish(builder, payoffs.stated);
}

/** Reads a model under the layout that has the fewest rows whose sum is not 1. */
export function readProductForm(fields: ModelFields, options: ModelOptions): Mdp {
  const transitions = tensorOf(fields, fields.keyOf("transitions") as string, options);
  const layouts = fittingLayouts(transitions, options);
  const [stateCount] = sizesUnder(layouts[0], transitions.shape) ?? transitions.shape;
  const payoffs = payoffsOf(fields, options, stateCount);
  const fitting = layouts.map((each) => new Product(transitions, payoffs, each));
  const bad = fitting.map((product) => (fitting.length > 1 ? product.badRows(options) : 0));
  const [chosen, ...alternatives] = fitting.filter((_, k) => bad[k] === Math.min(...bad));
  const mdp = build(fields, chosen, alternatives, options);
  if (alternatives.length === 0 || chosen.n === 1) return mdp;
  const quiet = { ...options, onProgress: undefined };
  const otherLayouts = alternatives.map(
    (other) => [other.layout, () => modelOf(build(fields, other, [], quiet)).table] as const,
  );
  return amended(mdp, { otherLayouts: new Map(otherLayouts) });
}

/** The arrays that `toArrays` hands out, read back: P, payoffs and the objective. */
import { InputError, within } from "../../common/errors.js";
import { counted } from "../../common/text.js";
import { ONE, subtract, sumOf, ZERO, type Ratio } from "../../exact/ratio.js";
import { nonFinite, readRatio } from "../../exact/read.js";
import { STOP } from "../../model/build/written.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import type { ModelFields } from "../fields.js";
import { roughSum } from "./layout.js";
import { labelsFor, tensorOf } from "./pairs.js";

/** A row that falls short of 1 by less than this was only rounded. */
const LEAST_STOP = 1e-12;

/** Whether the keys are those of `toArrays`, and no other key holds payoffs. */
export function isDenseArrays(fields: ModelFields): boolean {
  const hasKeys = ["P", "payoffs", "objective"].every((key) => fields.all.has(key));
  return hasKeys && fields.keyOf("payoffs") === undefined;
}

/** Unlike other arrays, these have a fixed order of axes, and a row stops with what it lacks of 1. */
export function readDenseArrays(fields: ModelFields, options: ModelOptions): Mdp {
  const transitions = tensorOf(fields, "P", options);
  const payoffs = tensorOf(fields, "payoffs", options);
  const [n, m] = payoffs.shape;
  if (payoffs.shape.length !== 2 || !transitions.hasShape(m, n, n)) {
    throw new InputError(
      `${transitions}, and ${payoffs}. Give P[action][state][next] and payoffs[state][action].`,
    );
  }
  const objective = fields.objective() ?? "maximize";
  const unavailable = objective === "minimize" ? Infinity : -Infinity;
  const builder = fields.builder(labelsFor(fields, "state", n), labelsFor(fields, "action", m));
  let stopping = 0;
  for (let state = 0; state < n; state++) {
    const own = Array.from(payoffs.row([state]));
    const rows = own.map((_, action) => Array.from(transitions.row([action, state])));
    if ([own, ...rows].every((numbers) => numbers.every((x) => x === 0))) continue;
    rows.forEach((row, action) => {
      if (nonFinite(own[action]) === unavailable) return builder.terminals.markBarred(state);
      const read = (x: unknown): Ratio =>
        x === 0
          ? ZERO
          : within(builder.describe(state, action), () => readRatio(x, options.numbers));
      const outcomes = row.flatMap((p, next) => (p === 0 ? [] : { next, probability: read(p) }));
      if (roughSum(row) < 1 - LEAST_STOP) {
        const rest = subtract(ONE, sumOf(outcomes.map(({ probability }) => probability)));
        outcomes.push({ next: STOP, probability: rest });
        stopping++;
      }
      builder.add(state, action, read(own[action]), outcomes);
    });
  }
  if (stopping > 0) {
    const message = `Took ${counted(stopping, "row")} with a sum below 1 as stopping with the rest.`;
    builder.note({ code: "rows-stop", message });
  }
  return fields.finish(builder, { impliedObjective: objective });
}

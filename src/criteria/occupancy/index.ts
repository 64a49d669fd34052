/** Where a policy spends its time: its expected visits under a discount, and its shares under the average. */
import type { Bounds } from "../../certificate/bounds.js";
import { lend } from "../../certificate/gate.js";
import {
  endsOf,
  proveEqualObjectives,
  proveShares,
  proveVisits,
  type Source,
} from "../../certificate/occupancy.js";
import { InputError } from "../../common/errors.js";
import type { Note } from "../../common/notes.js";
import { counted, quote, someOf } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import type { WorkOptions } from "../../common/work.js";
import { toFloat } from "../../exact/float.js";
import { briefText } from "../../exact/print.js";
import { compare, ONE, subtract, sumOf, ZERO, type Ratio } from "../../exact/ratio.js";
import type { Problem } from "../../question/problem.js";
import { boundShares, boundVisits } from "./by-floats.js";
import { solveShares, solveVisits } from "./exact.js";

/** A problem whose table has the one pair that a policy takes in each state. */
export type PolicyChain = Problem;

/** A criterion's meaning of occupancy. */
export interface OccupancyMeaning {
  /** Whether it is a share of time, and not a number of visits. */
  readonly isShare: boolean;
  /** What it is, in a sentence and at the head of a column. */
  readonly subject: string;
  readonly heading: string;
  /** The proved occupancy of each state. `values` are the policy's, if they are known. */
  exactly(
    chain: PolicyChain,
    options: WorkOptions,
    values?: readonly Ratio[],
  ): { occupancy: readonly Ratio[]; notes: Note[] };
  /** Ever narrower bounds, beginning around a claim. There are none where only an exact solve will do. */
  inFloats(chain: PolicyChain, near: Float64Array): Iterable<Bounds | undefined>;
}

/** The paper's primal begins once in every state. */
function sourceOf({ start }: PolicyChain): Source {
  return (state) => (start ? (start.get(state) ?? ZERO) : ONE);
}

/** The same in doubles. */
export function sourceInFloats({ table, start }: PolicyChain): Float64Array {
  const source = new Float64Array(table.stateCount).fill(start ? 0 : 1);
  start?.forEach((chance, state) => (source[state] = toFloat(chance)));
  return source;
}

/** The expected discounted number of visits, which is the solution of the paper's primal. */
export const VISITS: OccupancyMeaning = {
  isShare: false,
  subject: "expected discounted number of visits",
  heading: "visits",
  exactly(chain, options, values) {
    const { table } = chain;
    const occupancy = solveVisits(lend(table), sourceOf(chain), options);
    proveVisits(table, sourceOf(chain), occupancy);
    if (values) proveEqualObjectives(table, sourceOf(chain), occupancy, values);
    return { occupancy, notes: [] };
  },
  inFloats: (chain, near) => boundVisits(chain.table, sourceInFloats(chain), near),
};

/** The ends of a chain. Without a start, one that has several is refused. */
function requireOneAnswer({ model, table, start }: PolicyChain): ReturnType<typeof endsOf> {
  const ends = endsOf(table);
  const { classes, canStop } = ends;
  if (start || classes.length + Number(canStop) === 1) return ends;
  const named = (members: readonly number[]): string =>
    `{${someOf(members, (state) => quote(model.states[state]), 4)}}`;
  throw new InputError(
    say`the chain has ${counted(classes.length, "recurrent class", "recurrent classes")}, ${someOf(classes, named, 4)}${canStop ? ", and can also stop" : ""}, so the long-run share of time depends on the start. Name a state with ${option("from")}.`,
  );
}

/** The long-run share of time, which is the stationary distribution. */
export const SHARES: OccupancyMeaning = {
  isShare: true,
  subject: "long-run share of time",
  heading: "share of time",
  exactly(chain, options) {
    const { canStop } = requireOneAnswer(chain);
    const found = solveShares(lend(chain.table), sourceOf(chain), options);
    proveShares(chain.table, sourceOf(chain), found);
    const total = canStop ? sumOf(found.shares) : ONE;
    const message = `The process stops with probability ${briefText(subtract(ONE, total))}, and then spends its time in no state. So the shares sum to ${briefText(total)}.`;
    const notes = compare(total, ONE) === 0 ? [] : [{ code: "process-stops", message }];
    return { occupancy: found.shares, notes };
  },
  inFloats(chain, near) {
    const { classes, canStop } = requireOneAnswer(chain);
    return classes.length === 1 && !canStop ? boundShares(chain.table, classes[0], near) : [];
  },
};

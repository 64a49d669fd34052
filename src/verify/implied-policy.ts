/** The policy that an occupancy by state and action implies, as a linear program's solver gives it. */
import { fromTheStart } from "../claim/from-start.js";
import { once, range } from "../common/data.js";
import type { Note } from "../common/notes.js";
import { counted, quote } from "../common/text.js";
import { sum } from "../exact/integer.js";
import { ZERO } from "../exact/ratio.js";
import { toVector, type Vector } from "../exact/vector.js";
import { attract } from "../model/graph.js";
import { pairsOf, type Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { actionsAreAlike, reaches, type ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";

/** Each action is taken in proportion to its entry. An entry below 0 is a solver's noise, and counts as 0. */
function mixtureOf(table: Table, state: number, { floats, exact }: Claimed): Vector {
  const { nums } = toVector(pairsOf(table, state).map((a) => (floats[a] > 0 ? exact(a) : ZERO)));
  return { nums, den: sum(nums) };
}

/**
 * A state with no visits has no action in the table. It takes a short way to those that have visits, so that
 * it adds no recurrent class, and it is never blamed for that choice.
 */
export function impliedPolicy(
  problem: Problem,
  visits: Claimed,
): { policy: ExactPolicy; notes: Note[] } {
  const { table } = problem;
  const pairs = new Int32Array(table.stateCount).fill(-1);
  const mixtures = new Map<number, Vector>();
  table.state.forEach((state, pair) => {
    if (!(visits.floats[pair] > 0)) return;
    if (pairs[state] < 0) pairs[state] = pair;
    else if (!mixtures.has(state)) mixtures.set(state, mixtureOf(table, state, visits));
  });
  const isGiven = Uint8Array.from(pairs, (pair) => Number(pair >= 0));
  const ways =
    isGiven.includes(0) && attract(table, (pair) => isGiven[table.state[pair]] === 1).pairs;
  if (ways)
    isGiven.forEach((given, i) => given || (pairs[i] = Math.max(ways[i], table.firstPair[i])));

  const whole: ExactPolicy = { pairs, mixtures };
  const played = problem.start ? fromTheStart(problem, [whole])[0] : whole;
  const open = range(table.stateCount).filter(
    (i) => !isGiven[i] && reaches(played, i) && !actionsAreAlike(table, i),
  );
  if (open.length === 0) return { policy: played, notes: [] };
  const reached = once(() => isGiven.map((given, i) => Number(given && reaches(played, i))));
  const message = `The occupancy is 0 in ${counted(open.length, "state")}, such as ${quote(problem.model.states[open[0]])}, so it gives no action there. Took the shortest way from each to a state that is visited.`;
  return { policy: { ...played, reached }, notes: [{ code: "unvisited-states", message }] };
}

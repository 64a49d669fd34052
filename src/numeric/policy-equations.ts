/** The linear system whose solution is the value of a policy. */
import { add, lowestTerms, subtract, sumOf, times, type Ratio } from "../exact/ratio.js";
import { constraintOf, type Constraint } from "../model/constraint.js";
import type { Row, Table } from "../model/table.js";
import type { MatrixRow } from "./linear/matrix.js";

/** A row of the matrix, with its right side. */
export type Equation = MatrixRow & Pick<Constraint, "bound">;

/** A row with fewer successors than this is not worth comparing with others. */
export const LONG_ROW = 16;

/** A state with the same row as an earlier one. Its value is that one's, plus the difference of their costs. */
interface Repeat {
  readonly of: number;
  readonly difference: Ratio;
}

/** A number that equal rows share, and others seldom do. */
function signatureOf({ firstEntry, next, probability }: Table, pair: number): number {
  let total = 0;
  for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
    total += probability[k] * Math.sqrt(next[k] + 2);
  return total;
}

function areEqual(a: Row, b: Row): boolean {
  return (
    a.total === b.total &&
    a.next.length === b.next.length &&
    a.next.every((state, k) => state === b.next[k] && a.weights[k] === b.weights[k])
  );
}

function repeatsIn(table: Table, policy: Int32Array): Map<number, Repeat> {
  const firstWith = new Map<number, number>();
  const repeats = new Map<number, Repeat>();
  policy.forEach((pair, state) => {
    if (table.firstEntry[pair + 1] - table.firstEntry[pair] < LONG_ROW) return;
    const signature = signatureOf(table, pair);
    const first = firstWith.get(signature);
    if (first === undefined) return void firstWith.set(signature, state);
    const earlier = table.exact(policy[first]);
    const own = table.exact(pair);
    if (areEqual(earlier.row, own.row))
      repeats.set(state, { of: first, difference: lowestTerms(subtract(own.cost, earlier.cost)) });
  });
  return repeats;
}

/** The constraint, with the value of each repeat written in terms of the state that it repeats. */
function withoutRepeats(constraint: Constraint, repeats: ReadonlyMap<number, Repeat>): Equation {
  const merged = new Map<number, bigint>();
  const constants: Ratio[] = [];
  constraint.columns.forEach((column, k) => {
    const weight = constraint.weights[k];
    const repeat = repeats.get(column);
    const target = repeat ? repeat.of : column;
    merged.set(target, (merged.get(target) ?? 0n) + weight);
    if (repeat) constants.push(times(repeat.difference, weight));
  });
  const diagonal = constraint.diagonal - (merged.get(constraint.state) ?? 0n);
  merged.delete(constraint.state);
  const bound = add(constraint.bound, sumOf(constants));
  return { diagonal, columns: [...merged.keys()], weights: [...merged.values()], bound };
}

/**
 * An equation for each state. In models of stock, many states move to one level before chance acts, and
 * so have the same long row. Only the first of them stays in the dense system, and the rest follow from it.
 */
export function policyEquations(table: Table, policy: Int32Array): Equation[] {
  const repeats = repeatsIn(table, policy);
  return Array.from(policy, (pair, state): Equation => {
    const repeat = repeats.get(state);
    if (repeat)
      return { diagonal: 1n, columns: [repeat.of], weights: [1n], bound: repeat.difference };
    const constraint = constraintOf(table, pair);
    return repeats.size > 0 ? withoutRepeats(constraint, repeats) : constraint;
  });
}

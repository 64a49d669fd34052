/** Judging a claim at a discount of 1 by bounds in doubles. */
import { underPolicy } from "../claim/under-policy.js";
import { range } from "../common/data.js";
import { distancesTo, restingStates } from "../model/graph.js";
import type { Table } from "../model/table.js";
import { withStatesEnded } from "../model/variants.js";
import type { Findings } from "./findings.js";
import { encloseTotal, type FloatEnclosure } from "./float-enclosure.js";
import { judgeInFloats } from "./float-judge.js";
import type { Question } from "./question.js";

/** Guesses a vector below the optimal values of a table, and one above. It is not trusted. */
export type Bracket = (
  table: Table,
  near?: Float64Array,
) => Iterable<readonly [Float64Array, Float64Array]>;

function enclosed(table: Table, bracket: Bracket, near?: Float64Array): FloatEnclosure | undefined {
  for (const [under, over] of bracket(table, near)) {
    const enclosure = encloseTotal(table, under, over);
    if (enclosure) return enclosure;
  }
  return undefined;
}

/** The states from which a table of one pair each may go on for ever without reaching `resting`. */
function endlessStates(own: Table, resting: Uint8Array): number[] {
  const toEnd = distancesTo(own, (state) => resting[state] === 1 || own.stops[state] === 1);
  const toTrap = distancesTo(own, (state) => toEnd[state] < 0);
  return range(own.stateCount).filter((state) => toTrap[state] >= 0);
}

/** Returns nothing if the guesses prove nothing. */
export function judgeTotalInFloats(question: Question, bracket: Bracket): Findings | undefined {
  const { table, policy } = question;
  const optimum = enclosed(table, bracket, question.values?.floats);
  if (!optimum) return undefined;
  // The enclosure has proved that going on for ever costs without bound.
  const ownTable = policy && underPolicy(table, policy);
  const unboundedStates = ownTable && endlessStates(ownTable, restingStates(table));
  const findings = judgeInFloats(question, optimum, () => {
    const own =
      ownTable &&
      enclosed(withStatesEnded(ownTable, unboundedStates ?? []), bracket, optimum.centre);
    // No other state leads to these, and their loss is reported apart.
    for (const state of unboundedStates ?? []) if (own) own.centre[state] = optimum.centre[state];
    return own;
  });
  return (
    findings && { ...findings, unboundedStates, ...(unboundedStates?.length && { optimal: false }) }
  );
}

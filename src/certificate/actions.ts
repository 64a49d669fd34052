/** Which of a policy's actions bounds prove wrong, and which should stand in their place. */
import { pairsOf, type Table } from "../model/table.js";
import { reaches, supportOf, type ExactPolicy } from "../question/policy.js";
import type { Bounds } from "./bounds.js";
import type { Correction, Finding, Mend, Shortfall } from "./findings.js";
import type { ActionFindings } from "./judge.js";

/**
 * Judges a policy's actions by bounds on the action values, in which each state may have its own offset.
 * An action that is surely worse than another is not optimal. A policy of actions that are surely the best
 * is optimal, wherever satisfying Bellman's equation is enough for that.
 */
export function judgeActions(
  table: Table,
  { order, infinite }: Bounds,
  policy: ExactPolicy,
): Required<ActionFindings> {
  const { firstPair, stateCount } = table;
  const orderOf = (a: number, b: number): number =>
    infinite && (infinite[a] || infinite[b]) ? Math.sign(infinite[a] - infinite[b]) : order(a, b);
  /** 1 if another pair is surely better, 0 if one may be, and −1 if none is. */
  const doubtOf = (state: number, taken: number): number => {
    let doubt = -1;
    for (let other = firstPair[state]; other < firstPair[state + 1] && doubt < 1; other++)
      if (other !== taken) doubt = Math.max(doubt, orderOf(taken, other));
    return doubt;
  };
  const suboptimalStates: number[] = [];
  let isInDoubt = false;
  for (let state = 0; state < stateCount; state++) {
    const doubt =
      policy.mixtures.size === 0
        ? doubtOf(state, policy.pairs[state])
        : supportOf(firstPair[state], state, policy).reduce(
            (most, pair) => (most > 0 ? most : Math.max(most, doubtOf(state, pair))),
            -1,
          );
    if (doubt < 0 || !reaches(policy, state)) continue;
    if (doubt > 0) suboptimalStates.push(state);
    else isInDoubt = true;
  }
  const correction = (state: number): Correction => {
    const right = pairsOf(table, state).filter((pair) => doubtOf(state, pair) < 1);
    return { right, isSure: right.length === 1 || right.every((pair) => doubtOf(state, pair) < 0) };
  };
  const shortfall = (): Shortfall | undefined =>
    isInDoubt || policy.omitted || suboptimalStates.some((state) => !correction(state).isSure)
      ? "bounds"
      : undefined;
  const optimal = suboptimalStates.length > 0 ? false : !isInDoubt || null;
  return { optimal, suboptimalStates, mend: { correction, shortfall } };
}

/** The corrections under a horizon, gathered from the last stage back. A state keeps that of its first stage. */
export class StagedMend implements Mend {
  private readonly corrections = new Map<number, (state: number) => Correction>();
  private lacks?: Shortfall;

  add(
    stage: number,
    { suboptimalStates, mend }: Required<ActionFindings>,
    loss: () => Finding | undefined,
  ): void {
    const correction = (state: number): Correction => ({
      ...mend.correction(state),
      stage,
      loss: loss(),
    });
    for (const state of suboptimalStates) {
      if (this.corrections.has(state)) this.lacks = "stages";
      this.corrections.set(state, correction);
    }
    this.lacks ??= mend.shortfall();
  }

  /** Those that are wrong at some stage, in order. */
  states(): number[] {
    return [...this.corrections.keys()].sort((a, b) => a - b);
  }

  correction(state: number): Correction {
    return this.corrections.get(state)?.(state) ?? { right: [], isSure: false };
  }

  shortfall(): Shortfall | undefined {
    return this.lacks;
  }
}

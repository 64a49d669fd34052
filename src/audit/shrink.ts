/** Making a failing model small and plain, while it goes on failing in the same way. */
import { range } from "../common/data.js";
import { modelOf } from "../model/mdp.js";
import { solveGainAndBias } from "../criteria/average/gain-and-bias.js";
import { certainRow, withRewards, withRows, type Draft } from "./draw.js";
import type { AuditModel } from "./protocol.js";
import { mdpOf, signatureOf, type Trial } from "./trial.js";

/** Without some states. What led to them leads to `target`, or stays where it is. */
function withoutStates(model: AuditModel, from: number, to: number, target?: number): AuditModel {
  const kept = (state: number): boolean => state < from || state >= to;
  const rowOf = (row: readonly number[], state: number): number[] => {
    const lost = row.slice(from, to).reduce((a, b) => a + b);
    return row
      .map((p, next) => (next === (target ?? state) ? p + lost : p))
      .filter((_, next) => kept(next));
  };
  return {
    ...model,
    P: model.P.map((rows) => rows.map(rowOf).filter((_, state) => kept(state))),
    R: model.R.filter((_, state) => kept(state)),
  };
}

function withoutAction(model: AuditModel, k: number): AuditModel {
  return { ...model, P: model.P.toSpliced(k, 1), R: model.R.map((row) => row.toSpliced(k, 1)) };
}

function* smaller(model: AuditModel): Generator<AuditModel> {
  const states = model.R.length;
  const actions = model.P.length;
  for (const count of [1, 2, 3]) if (count < states - 1) yield withoutStates(model, count, states);
  for (let length = states >> 1; length >= 1; length >>= 1) {
    for (let from = 0; from + length <= states; from += length) {
      yield withoutStates(model, from, from + length);
      if (states - length > 1)
        yield withoutStates(model, from, from + length, from === 0 ? length : 0);
    }
  }
  for (let k = 0; actions > 1 && k < actions; k++) yield withoutAction(model, k);
  // A fault that needs as many states as actions survives only if both go at once.
  for (let k = 0; states === actions && states > 1 && k < states; k++)
    yield withoutAction(withoutStates(model, k, k + 1), k);
  if (model.horizon)
    for (const horizon of new Set([1, model.horizon - 1]))
      if (horizon >= 1 && horizon < model.horizon) yield { ...model, horizon };
}

/** How hard a number is to read. */
function lengthOf(x: number): number {
  return String(x).length + Math.min(Math.abs(x), 1e3) / 1e4;
}

function* plainer(model: AuditModel): Generator<AuditModel> {
  const changed = (draft: Draft): AuditModel => ({ ...model, ...draft });
  for (const discount of [0.5, 0.75, 0.875]) {
    if (model.discount < 1 && lengthOf(discount) < lengthOf(model.discount))
      yield { ...model, discount };
  }
  const certain = (row: readonly number[]): number[] =>
    certainRow(row.length, row.indexOf(Math.max(...row)));
  if (model.P.flat().some((row) => !row.includes(1))) yield changed(withRows(model, certain));
  if (model.R.flat().some((reward) => !Number.isInteger(reward)))
    yield changed(withRewards(model, Math.round));
  for (const [state, rewards] of model.R.entries()) {
    for (const [action, old] of rewards.entries()) {
      const isHere = (i: number, u: number): boolean => i === state && u === action;
      const row = model.P[action][state];
      const possible = row.includes(1) ? [] : range(row.length).filter((j) => row[j] > 0);
      for (const next of possible.slice(0, 3)) {
        yield changed(
          withRows(model, (own, i, u) => (isHere(i, u) ? certainRow(own.length, next) : own)),
        );
      }
      const fewBits = Math.sign(old) * 2 ** Math.round(Math.log2(Math.abs(old)));
      const plain = [0, Math.sign(old), Math.round(old), fewBits, Math.trunc(old / 2)];
      for (const reward of new Set(plain)) {
        if (lengthOf(reward) < lengthOf(old))
          yield changed(withRewards(model, (own, i, u) => (isHere(i, u) ? reward : own)));
      }
    }
  }
}

/** At a discount of 1, a change can leave a model with no finite answer. */
function hasAnswer(model: AuditModel): boolean {
  if (model.discount < 1 || model.horizon || model.average) return true;
  return solveGainAndBias(modelOf(mdpOf(model)).table, {}).gain.every(({ num }) => num === 0n);
}

/** Shrinking sends at most this many models. One that forces a restart, or a wait, counts as several. */
const BUDGET = 500;
const COSTS = { restart: 10, timeout: 50 };

/** The plainest failure like `start` that is found. Only models that `confine` leaves alone are tried. */
export async function shrink(
  start: Trial,
  confine: (model: Draft) => Draft,
  attempt: (model: AuditModel) => Promise<Trial>,
  onSpent: (share: number) => void,
): Promise<Trial> {
  const tried = new Set<string>();
  let best = start;
  let spent = 0;
  const improveBy = async (candidates: Iterable<AuditModel>): Promise<boolean> => {
    for (const model of candidates) {
      if (spent >= BUDGET) return false;
      const key = JSON.stringify(model);
      if (tried.has(key) || key !== JSON.stringify(confine(model)) || !hasAnswer(model)) continue;
      tried.add(key);
      const trial = await attempt(model);
      spent += trial.waited ? COSTS.timeout : trial.fatal ? COSTS.restart : 1;
      onSpent(Math.min(spent / BUDGET, 1));
      if (signatureOf(trial) !== signatureOf(start)) continue;
      best = trial;
      return true;
    }
    return false;
  };
  while ((await improveBy(smaller(best.model))) || (await improveBy(plainer(best.model))));
  return best;
}

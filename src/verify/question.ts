/** A claim matched to a model, in costs. */
import { asFields, usedName, type List, type Note } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import { add, compare, negate, type Ratio } from "../exact/ratio.js";
import { nonFinite, readRatio } from "../exact/read.js";
import { CLAIM_NAMES } from "../model/claim.js";
import { perAction, perState } from "../model/match.js";
import { describePair, type Model } from "../model/mdp.js";
import { readPolicy, type ExactPolicy } from "../model/policy.js";
import { isTerminal, pairsOf, type Table } from "../model/table.js";

/** A number for each state, or for each pair. */
export interface Claimed {
  /** The nearest doubles, or within one unit in the last place of them. */
  readonly floats: Float64Array;
  exact(index: number): Ratio;
}

export interface Tolerance {
  readonly absolute: Ratio;
  readonly relative: Ratio;
}

export interface Question {
  readonly table: Table;
  readonly tolerance: Tolerance;
  readonly values?: Claimed;
  readonly q?: Claimed;
  readonly policy?: ExactPolicy;
  /** Whether the policy was not claimed, but is the greedy one of q. */
  readonly greedy?: boolean;
}

/** The claim as read. A part with NaN or an infinity is left out, and `diverged` says where. */
export interface MatchedClaim extends Pick<Question, "values" | "q" | "policy" | "greedy"> {
  readonly diverged?: { readonly state: number; readonly pair?: number; readonly value: number };
  readonly notes: readonly Note[];
}

export function negated({ floats, exact }: Claimed): Claimed {
  return { floats: floats.map((x) => -x), exact: (index) => negate(exact(index)) };
}

export function shifted({ floats, exact }: Claimed, constant: Ratio): Claimed {
  const moved = (index: number): Ratio => add(exact(index), constant);
  return { floats: floats.map((_, index) => toFloat(moved(index))), exact: moved };
}

/** The numbers as costs, or the index of the first that is not finite. */
function readNumbers(model: Model, list: List, place: (index: number) => string): Claimed | number {
  const floats = new Float64Array(list.length);
  let diverged: number | undefined;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    try {
      if (nonFinite(item) !== undefined) diverged ??= index;
      else
        floats[index] = typeof item === "number" ? item : toFloat(readRatio(item, model.numbers));
    } catch (error) {
      throw locate(error, place(index));
    }
  }
  const claimed = { floats, exact: (index: number) => readRatio(list[index], model.numbers) };
  return diverged ?? (model.objective === "minimize" ? claimed : negated(claimed));
}

/** One item for each pair. What is given for a terminal state or a missing action is not judged. */
function actionValueList(model: Model, rows: List): unknown[] {
  return Array.from(rows).flatMap((row, state) =>
    isTerminal(model.table, state)
      ? [0]
      : within(`state ${quote(model.states[state])}`, () => perAction(model, state, row).items),
  );
}

function greedyPolicy(table: Table, q: Claimed): ExactPolicy {
  const pairs = table.firstPair
    .slice(0, -1)
    .map((_, state) =>
      pairsOf(table, state).reduce((best, a) =>
        compare(q.exact(a), q.exact(best)) < 0 ? a : best,
      ),
    );
  return { pairs, mixtures: new Map(), notes: [] };
}

export function matchClaim(model: Model, claim: unknown): MatchedClaim {
  const fields = asFields(claim, "values, a policy or q");
  const part = (names: readonly string[]): unknown => {
    const name = usedName(fields, names);
    return name && fields.get(name);
  };
  const [givenValues, givenPolicy, givenQ] = Object.values(CLAIM_NAMES).map(part);
  if ((givenValues ?? givenPolicy ?? givenQ) === undefined) {
    throw new InputError("the claim is empty. Give values, a policy or q.");
  }
  const order = fields.get("states") ?? undefined;
  let diverged: MatchedClaim["diverged"];

  const values =
    givenValues === undefined
      ? undefined
      : within("the values", () => {
          const list = perState(model, givenValues, order);
          const read = readNumbers(model, list, (state) => `state ${quote(model.states[state])}`);
          if (typeof read !== "number") return read;
          diverged = { state: read, value: nonFinite(list[read]) as number };
          return undefined;
        });
  const q =
    givenQ === undefined
      ? undefined
      : within("q", () => {
          const list = actionValueList(model, perState(model, givenQ, order, true));
          const read = readNumbers(model, list, (pair) => describePair(model, pair));
          if (typeof read !== "number") return read;
          diverged ??= {
            state: model.table.state[read],
            pair: read,
            value: nonFinite(list[read]) as number,
          };
          return undefined;
        });
  const policy =
    givenPolicy === undefined
      ? q && greedyPolicy(model.table, q)
      : readPolicy(model, givenPolicy, order);
  const ownNotes = fields.get("notes");
  const notes = [
    ...(Array.isArray(ownNotes) && ownNotes !== model.notes ? (ownNotes as Note[]) : []),
    ...(policy?.notes ?? []),
  ];
  return diverged
    ? { policy, diverged, notes }
    : { values, q, policy, greedy: givenPolicy === undefined, notes };
}

/**
 * The certificate of a discount of 1 and of the average, where Bellman's equation alone proves
 * nothing. Each pair has the triple
 *
 *     ( P(a)·g − g_i,   c(a) + P(a)·h − h_i − g_i,   P(a)·w − w_i − h_i ),
 *
 * and is tight if the first two are 0. Suppose that no pair's first two are below (0, 0) in
 * dictionary order, and that the policy's pairs are tight. Then no policy has a gain below g. One
 * that has the gain g takes only tight pairs in its closed classes, and has a bias of at least h − P*h,
 * where P*h averages h over those classes. The policy itself has exactly that bias.
 *
 * Averaging the third entry over a closed class leaves −P*h. So if it is at least 0 for each tight
 * pair that can last for ever, and is 0 for those that the policy repeats, then g is the optimal gain,
 * h is the optimal bias, and the policy attains both. Nothing is solved here.
 */
import { once } from "../common/data.js";
import { add, compare, ZERO, type Ratio } from "../exact/ratio.js";
import { endComponents } from "../model/graph.js";
import type { Table } from "../model/table.js";
import { withoutCosts } from "../model/variants.js";
import { exactSigns, exactSlack, slackSigner } from "./bellman.js";
import type { Optimality } from "./faulty-states.js";
import { ownCopy, refusal, requireUnchanged, seal } from "./gate.js";

/** A solver's answer: g, h and a policy that attains them. */
export interface GainAndBias {
  readonly gain: readonly Ratio[];
  readonly bias: readonly Ratio[];
  /** For each state, its pair. */
  readonly policy: Int32Array;
  /** w. If it is left out it is 0, which serves most models that end. */
  readonly witness?: readonly Ratio[];
}

/** An answer that has passed. */
export interface ProvedGainAndBias extends GainAndBias {
  /** For each pair: the sign of the first entry of its triple, and of the first two in order. */
  readonly gainSigns: Int8Array;
  readonly signs: Int8Array;
  readonly witness: readonly Ratio[];
}

/** The sign of the third entry of any pair's triple. */
function thirdSigns(table: Table, { bias, witness }: ProvedGainAndBias): (pair: number) => number {
  const free = withoutCosts(table);
  return (pair) => {
    const state = table.state[pair];
    return compare(exactSlack(free, pair, add(witness[state], bias[state]), witness), ZERO);
  };
}

function proofOf(table: Table, claimed: GainAndBias): ProvedGainAndBias | string {
  const { gain, bias, witness = bias.map(() => ZERO) } = claimed;
  for (const values of [gain, bias, witness]) seal(table, values);
  const policy = ownCopy(table, claimed.policy);
  const free = withoutCosts(table);
  const gainless = gain.every(({ num }) => num === 0n);
  const gainSigns = gainless ? new Int8Array(table.pairCount) : exactSigns(free, gain, gain);
  const second = slackSigner(table, gainless ? bias : bias.map((h, i) => add(h, gain[i])), bias);
  const signs = gainSigns.map((sign, pair) => sign || second(pair));
  if (signs.includes(-1)) return "an action improves on the gain or the bias";
  if (policy.some((pair, state) => table.state[pair] !== state || signs[pair] !== 0)) {
    return "the policy does not satisfy the equations of the gain and the bias";
  }

  const tight = endComponents(table, (pair) => signs[pair] === 0).lasting;
  const proved = { gain, bias, policy, witness, gainSigns, signs };
  // The policy's pairs are tight, so they cannot last if no tight pair can.
  if (!tight.includes(1)) return proved;
  const third = thirdSigns(table, proved);
  const taken = endComponents(table, (pair) => policy[table.state[pair]] === pair).lasting;
  if (taken.some((lasts, pair) => lasts && third(pair) !== 0)) {
    return "the policy loops for ever without earning the values";
  }
  if (tight.some((lasts, pair) => lasts && third(pair) < 0))
    return "looping for ever may do better than the values";
  return proved;
}

/** The proofs made so far, by their bias, so that checking a solver's checked answer costs nothing. */
const proofs = new WeakMap<readonly Ratio[], { table: Table; proved: ProvedGainAndBias }>();

/** What is proved, which is the thing to report, or else what is false. The table's discount is 1. */
export function checkGainAndBias(table: Table, claimed: GainAndBias): ProvedGainAndBias | string {
  requireUnchanged(table);
  const known = proofs.get(claimed.bias);
  const proved = known?.table === table ? known.proved : proofOf(table, claimed);
  if (typeof proved === "string") return proved;
  proofs.set(proved.bias, { table, proved });
  const { policy, gainSigns, signs } = proved;
  return { ...proved, policy: policy.slice(), gainSigns: gainSigns.slice(), signs: signs.slice() };
}

/** The same, for an answer that must be right. */
export function proveGainAndBias(table: Table, claimed: GainAndBias): ProvedGainAndBias {
  const proved = checkGainAndBias(table, claimed);
  if (typeof proved === "string") throw refusal(proved);
  return proved;
}

/** Which policies have the optimal gain. */
export function gainOptimality({ gainSigns, signs, policy }: ProvedGainAndBias): Optimality {
  return {
    conserves: (pair) => gainSigns[pair] === 0,
    mayRepeat: (pair) => signs[pair] === 0,
    mustEnd: () => true,
    policy,
  };
}

/** Which policies have the optimal bias too. Their closed classes must average 0 in the third entry. */
export function biasOptimality(table: Table, proved: ProvedGainAndBias): Optimality {
  const { signs, policy } = proved;
  const isTight = (pair: number): boolean => signs[pair] === 0;
  const lasting = once(() => endComponents(table, isTight).lasting);
  const third = thirdSigns(table, proved);
  return {
    conserves: isTight,
    mayRepeat: (pair) => lasting()[pair] === 1 && third(pair) === 0,
    mustEnd: () => true,
    policy,
  };
}

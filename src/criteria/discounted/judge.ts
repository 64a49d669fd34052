/** Judging a discounted claim: by bounds in floats, by bounds in more and more digits, or by an exact solve. */
import { enclose, judgeEnclosed, type Enclosure } from "../../certificate/enclosure.js";
import { verdictOf, type Findings } from "../../certificate/findings.js";
import {
  encloseInFloats,
  floatValueBounds,
  judgeInFloats,
  refutingError,
  withRefutation,
  type FloatEnclosure,
} from "../../certificate/float-enclosure.js";
import { lend } from "../../certificate/gate.js";
import { range } from "../../common/data.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { toFloat } from "../../exact/float.js";
import { bitLength } from "../../exact/integer.js";
import { compare, shift, subtract, ZERO, type Ratio } from "../../exact/ratio.js";
import { gather } from "../../model/column.js";
import type { Table } from "../../model/table.js";
import { passSize } from "../../numeric/effort.js";
import { floatModelOf } from "../../numeric/float-model.js";
import {
  firstGuess,
  floatSolve,
  iteratePolicies,
  settleChain,
  sweep,
} from "../../numeric/float-solve.js";
import type { Guess } from "../../numeric/kernels/sweeps.js";
import { exponentOf } from "../../numeric/magnify.js";
import { properPolicy } from "../../numeric/proper-policy.js";
import { refine } from "../../numeric/refine.js";
import { greedyPolicy } from "../../question/numbers.js";
import type { Question } from "../../question/question.js";
import { underPolicy } from "../../question/under-policy.js";
import type { Judge, JudgeOptions } from "../criterion.js";

/** Rounds of sweeps to try in turn on a claim that may pass, before solving in floats outright. */
const SWEEP_SCHEDULE = [0, 1, 2, 4, 8];
const FLOAT_ACCURACY = 2 ** -48;
/** A start for those sweeps need not be as close. */
const FIRST_ACCURACY = 2 ** -36;

/** Once a claim has failed, measuring the failure gets this many rounds of sweeps, which cost about as much as reading the model. */
const MEASURING_ROUNDS = 16;
/** Up to this many numbers in a pass, linear solves are cheap too, and a failure is measured as closely as doubles allow. */
export const MEASURED_IN_FULL = 50_000;
/** Those linear solves get this much work, in rounds of policy iteration times states. */
const SOLVING_WORK = 400_000;

/** The values that a claim without any implies: the best of its Q table, or else what its policy earns. */
function impliedValues({ table, actionTable, q, policy }: Question): Float64Array | undefined {
  if (q && !actionTable) return gather(q.floats, greedyPolicy(table, q).pairs);
  if (!policy) return undefined;
  const own = floatModelOf(underPolicy(table, policy));
  const guess = firstGuess(own);
  if (!settleChain(own, guess.values, FIRST_ACCURACY))
    iteratePolicies(own, guess, FLOAT_ACCURACY, { rounds: 1 });
  return guess.values;
}

/** The widest bounds of any part that does not pass, as a share of their upper end. */
function widestOf({ values, q, loss }: Findings): number {
  const widths = [values, q, loss].map((part) =>
    part && part.verdict !== "pass" ? 1 - toFloat(part.lower) / toFloat(part.upper) : 0,
  );
  return Math.max(...widths);
}

/** The findings on a failure, with a note if the work ended before they were close. */
function noted(findings: Findings): Findings {
  if (widestOf(findings) <= 1 / 2) return findings;
  const message =
    "The failure is proved. It was then measured with work in proportion to the model's size, which left wide bounds. " +
    "A part that is undecided can be judged alone, with --judge.";
  return { ...findings, notes: [{ code: "roughly-measured", message }] };
}

function byFloats(
  question: Question,
  { onProgress, maxIterations = Infinity }: WorkOptions,
): Findings | undefined {
  const { table } = question;
  const isSmall = passSize(table) <= MEASURED_IN_FULL;
  const claimed = question.values?.floats ?? (isSmall ? undefined : impliedValues(question));
  const start = (on: Table, from?: Float64Array): Guess => {
    const guess = firstGuess(on);
    if (from) guess.values.set(from);
    return guess;
  };
  const best = start(table, claimed);
  let own: { table: Table; guess: Guess } | undefined;
  let atClaim: FloatEnclosure | undefined;
  const attempt = (improve: (on: Table, guess: Guess) => void): Findings | undefined => {
    improve(table, best);
    const optimum = encloseInFloats(table, best.values);
    const found =
      optimum &&
      judgeInFloats(question, optimum, (policy) => {
        const restricted = own?.table ?? underPolicy(table, policy);
        own ??= { table: restricted, guess: start(restricted, best.values) };
        improve(own.table, own.guess);
        const enclosure = encloseInFloats(own.table, own.guess.values);
        return enclosure && floatValueBounds(enclosure);
      });
    // The first attempt takes no sweep, so its enclosure is centred on the claimed values.
    if (question.values) atClaim ??= optimum;
    return found && atClaim ? withRefutation(question, found, atClaim) : found;
  };
  const sweeping =
    (rounds: number) =>
    (on: Table, guess: Guess): void => {
      if (rounds > 0) sweep(floatModelOf(on), guess, rounds, FLOAT_ACCURACY);
    };
  const solving =
    (rounds: number) =>
    (on: Table, guess: Guess): void =>
      floatSolve(floatModelOf(on), guess, FLOAT_ACCURACY, {
        rounds: Math.min(rounds, maxIterations),
        onProgress,
        otherStart: () => properPolicy(on),
      });

  // A pass needs no more than bounds. A failure deserves its size, and the right state.
  let failure: Findings | undefined;
  for (const [done, rounds] of (claimed ? SWEEP_SCHEDULE : []).entries()) {
    onProgress?.({ phase: "bounding in floats", done, total: SWEEP_SCHEDULE.length + 1 });
    const findings = attempt(sweeping(rounds));
    if (!findings || verdictOf(findings) === "pass") return findings;
    if (verdictOf(findings) === "undecided") continue;
    failure = findings;
    break;
  }
  if (floatModelOf(table).discount === 1) return undefined;
  if (!failure) return attempt(solving(Infinity));
  // Where every pair has one successor, a linear solve costs no more than a sweep.
  if (isSmall || table.next.length <= table.pairCount)
    return attempt(solving(Math.ceil(SOLVING_WORK / table.stateCount)));
  // Sweeps in place make a constant error uneven, and so can widen bounds that were already close.
  const measured = attempt(sweeping(MEASURING_ROUNDS));
  const isCloser =
    measured && verdictOf(measured) === "fail" && widestOf(measured) <= widestOf(failure);
  return noted(isCloser ? measured : failure);
}

function widthOf({ low, high }: Enclosure): Ratio {
  return subtract(high, low);
}

/** Past this many bits beyond those of the question, an error is taken to sit on the tolerance. */
const SPARE_BITS = 512;

function byMoreDigits(
  question: Question,
  options: JudgeOptions,
  isEnough: (findings: Findings) => boolean,
): Findings | undefined {
  const { table, values, tolerance, policy } = question;
  const start = range(table.stateCount).map((state) => values?.exact(state) ?? ZERO);
  const written = [...start, tolerance.absolute, tolerance.relative, table.discount];
  const bits = written.reduce((most, { den }) => Math.max(most, bitLength(den)), 0);
  // An exact solve settles a near thing sooner than thousands of digits would.
  const floor = -(options.method === "bounds" ? 2 * bits + SPARE_BITS : bits + SPARE_BITS / 4);

  const tables = policy ? [table, underPolicy(table, policy)] : [table];
  let enclosures = tables.map((each) => enclose(each, start));
  for (let round = 1, stalls = 0; ; round++) {
    const findings = judgeEnclosed(question, enclosures[0], enclosures[1]);
    const open = enclosures.map(
      (each) => widthOf(each).num > 0n && exponentOf([widthOf(each)]) > floor,
    );
    if (!findings || isEnough(findings) || !open.includes(true) || stalls === 3) return findings;
    allowIteration(round, options);
    options.onProgress?.({
      phase: "bounding in more digits",
      done: 40 * round,
      total: 40 * round - floor,
    });
    const refined = enclosures.map((each, k) =>
      open[k] ? enclose(each.table, refine({ ...each, table: lend(each.table) })) : each,
    );
    const halved = (each: Enclosure, k: number): boolean =>
      open[k] && compare(shift(widthOf(each), 1), widthOf(enclosures[k])) <= 0;
    if (!refined.some(halved)) stalls++;
    enclosures = refined;
  }
}

function refutesAtOnce(question: Question): boolean {
  const atClaim = question.values && encloseInFloats(question.table, question.values.floats);
  return atClaim !== undefined && refutingError(question, atClaim) !== undefined;
}

/** The ways to judge a discounted claim. */
export const judge: Judge = {
  refutesAtOnce,
  byFloats,
  byMoreDigits,
};

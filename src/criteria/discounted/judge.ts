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
import { bitLength } from "../../exact/integer.js";
import { compare, shift, subtract, ZERO, type Ratio } from "../../exact/ratio.js";
import type { Table } from "../../model/table.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { firstGuess, floatSolve, sweep } from "../../numeric/float-solve.js";
import type { Guess } from "../../numeric/kernels/sweeps.js";
import { exponentOf } from "../../numeric/magnify.js";
import { properPolicy } from "../../numeric/proper-policy.js";
import { refine } from "../../numeric/refine.js";
import type { Question } from "../../question/question.js";
import { underPolicy } from "../../question/under-policy.js";
import type { Judge, JudgeOptions } from "../criterion.js";

/** Rounds of sweeps to try in turn on a claim that may pass, before solving in floats outright. */
const SWEEP_SCHEDULE = [0, 1, 2, 4, 8];
const FLOAT_ACCURACY = 2 ** -48;

/** Once a claim has failed, measuring the failure gets this much work, in rounds times states. */
const SIZING_WORK = 400_000;

function byFloats(
  question: Question,
  { onProgress, maxIterations = Infinity }: WorkOptions,
): Findings | undefined {
  const { table, values } = question;
  const start = (on: Table, from?: Float64Array): Guess => {
    const guess = firstGuess(on);
    if (from) guess.values.set(from);
    return guess;
  };
  const best = start(table, values?.floats);
  let own: { table: Table; guess: Guess } | undefined;
  let optimum: FloatEnclosure | undefined;
  let atClaim: FloatEnclosure | undefined;
  const attempt = (improve: (on: Table, guess: Guess) => void): Findings | undefined => {
    improve(table, best);
    optimum = encloseInFloats(table, best.values);
    return (
      optimum &&
      judgeInFloats(question, optimum, (policy) => {
        const restricted = own?.table ?? underPolicy(table, policy);
        own ??= { table: restricted, guess: start(restricted, best.values) };
        improve(own.table, own.guess);
        const enclosure = encloseInFloats(own.table, own.guess.values);
        return enclosure && floatValueBounds(enclosure);
      })
    );
  };

  // A pass needs no more than bounds. A failure deserves its true size, and the right state.
  let failure: Findings | undefined;
  for (const [done, rounds] of (values ? SWEEP_SCHEDULE : []).entries()) {
    onProgress?.({ phase: "bounding in floats", done, total: SWEEP_SCHEDULE.length + 1 });
    const found = attempt(
      (on, guess) => rounds > 0 && sweep(floatModelOf(on), guess, rounds, FLOAT_ACCURACY),
    );
    if (!found || !optimum || !values) return undefined;
    atClaim ??= optimum;
    const findings = withRefutation(question, found, atClaim);
    const verdict = verdictOf(findings);
    if (verdict === "pass") return findings;
    if (verdict === "undecided") continue;
    failure = findings;
    break;
  }
  if (floatModelOf(table).discount === 1) return undefined;
  const rounds = Math.min(
    failure ? Math.ceil(SIZING_WORK / table.stateCount) : Infinity,
    maxIterations,
  );
  const last = attempt((on, guess) =>
    floatSolve(floatModelOf(on), guess, FLOAT_ACCURACY, {
      rounds,
      onProgress,
      otherStart: () => properPolicy(on),
    }),
  );
  return last && atClaim ? withRefutation(question, last, atClaim) : last;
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

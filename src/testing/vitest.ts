/** `exact-mdp/vitest`: importing this registers the matchers, and their types. */
import type Fraction from "fraction.js";
import { expect } from "vitest";
import { namesPolicy } from "../claim/choose-parts.js";
import { asFields } from "../common/data.js";
import { ifPossible, LimitError } from "../common/errors.js";
import { negate } from "../exact/ratio.js";
import { toFraction } from "../exact/read.js";
import { Mdp, modelOf } from "../model/mdp.js";
import { withNegatedCosts } from "../model/variants.js";
import { checkText } from "../report/text/check.js";
import { verificationText } from "../report/text/verification.js";
import { checkTrace, type CheckTraceOptions, type ClaimedTrace } from "../verify/check-trace.js";
import { verifyInFull, type VerifyOptions } from "../verify/verify.js";

/** Nothing, a promise or an asymmetric matcher, by what the matcher is called on. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Matched = any;

declare module "vitest" {
  // Vitest 4 and 5 give this different type parameters. Only a declaration with none fits both.
  interface Matchers {
    /** The values, policy or q of a claim, or a bare list of values, pass `verify`. */
    toSolveMdp(mdp: Mdp, options?: VerifyOptions): Matched;
    /** A policy, bare or in a claim, loses nothing, or no more than a tolerance if one is given. */
    toBeOptimalPolicy(mdp: Mdp, options?: VerifyOptions): Matched;
    /** The steps of a run pass `checkTrace`. A run in floating point needs a tolerance. */
    toFollowPrimalDual(mdp: Mdp, options?: CheckTraceOptions): Matched;
  }
}

interface MatchResult {
  readonly pass: boolean;
  message(): string;
}

/**
 * The arbitraries draw both objectives, and fast-check shrinks a failure to a model too small for any
 * diagnosis. So a solver that knows only one objective is told here.
 */
function objectiveHint(mdp: Mdp, claim: unknown, options: VerifyOptions): string {
  const model = modelOf(mdp);
  const objective = mdp.objective === "minimize" ? "maximize" : "minimize";
  const other = new Mdp({
    ...model,
    objective,
    table: withNegatedCosts(model.table),
    terminalCosts: model.terminalCosts?.map(negate),
  });
  // The other objective may have no finite optimum.
  const found = ifPossible(() => verifyInFull(other, claim, options, { diagnoses: false }));
  if (found?.result.verdict !== "pass") return "";
  return (
    `This model's payoffs are ${mdp.objective}d, and the answer would pass if they were ${objective}d.\n` +
    `If the solver can only ${objective}, pass { objective: "${objective}" } to the arbitrary that drew the model.\n\n`
  );
}

function match(subject: string, mdp: Mdp, claim: unknown, options: VerifyOptions): MatchResult {
  const verification = verifyInFull(mdp, claim, options);
  const { verdict } = verification.result;
  // Neither the matcher nor its negation may succeed on an open question.
  if (verdict === "undecided") throw new LimitError(verificationText(verification));
  const pass = verdict === "pass";
  const message = (): string =>
    `expected ${pass ? "not " : ""}${subject}\n\n` +
    (pass ? "" : objectiveHint(mdp, claim, options)) +
    verificationText(verification);
  return { pass, message };
}

expect.extend({
  toSolveMdp(received: unknown, mdp: Mdp, options: VerifyOptions = {}) {
    return match("a solution of the model", mdp, received, options);
  },
  toBeOptimalPolicy(received: unknown, mdp: Mdp, options: VerifyOptions = {}) {
    asFields(options, "options");
    const claim = namesPolicy(modelOf(mdp), received) ? received : { policy: received };
    return match("an optimal policy", mdp, claim, {
      ...options,
      judge: "policy",
      tolerance: options.tolerance ?? 0,
    });
  },
  toFollowPrimalDual(received: ClaimedTrace, mdp: Mdp, options: CheckTraceOptions = {}) {
    const check = checkTrace(mdp, received, options);
    const pass = check.verdict === "pass";
    const message = (): string =>
      `expected ${pass ? "not " : ""}a run of the primal-dual algorithm\n\n${checkText(check)}`;
    return { pass, message };
  },
});

const FRACTION = Object.getPrototypeOf(toFraction(0)) as object;

/**
 * A failing comparison would show each Fraction as three bigints. Vitest writes its first line through
 * `inspect`, and its diff through `toJSON`. fraction.js has neither, so they are added, in tests only.
 */
for (const method of ["toJSON", Symbol.for("nodejs.util.inspect.custom")]) {
  if (method in FRACTION) continue;
  Object.defineProperty(FRACTION, method, {
    configurable: true,
    writable: true,
    value(this: Fraction): string {
      return this.toFraction();
    },
  });
}

// Snapshots go through `toJSON` too. Those that users have stored hold the three bigints, and must still match.
expect.addSnapshotSerializer({
  test: (value: unknown) =>
    typeof value === "object" && value !== null && Object.getPrototypeOf(value) === FRACTION,
  serialize: (value: object, config, indentation, depth, refs, printer) =>
    printer({ ...value }, config, indentation, depth, refs),
});

// Certificates of seeded verdicts, made as the command makes them.
import { createMdp, solve, solveReachability, solveUntil, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import * as certificates from "../../src/lean/certificate/index.js";
import { verifyInFull } from "../../src/verify/verify.js";
import { raggedMdp } from "../support/models.js";
import { QUESTIONS, trapModels } from "../support/reaching.js";

const textOf = (statement) =>
  [...certificates.certificateText(statement, certificates.evidenceFor(statement, {}))].join("");

export const verdictCertificate = (mdp, claim, options = {}) =>
  textOf(certificates.verdictStatement(verifyInFull(mdp, claim, options, { diagnoses: false })));

export const solved = (mdp, question) =>
  (question.reach ? solveReachability : question.until ? solveUntil : solve)(mdp, question);

export const solutionCertificate = (mdp, question = {}) =>
  textOf(certificates.solutionStatement(mdp, question, solved(mdp, question)));

/** Claims of every kind about a model, some right and some wrong, each with its options. */
function claimsAbout(mdp, question) {
  const { values, policy } = solved(mdp, question);
  const choices = [...mdp.choices()];
  const own = mdp.states.map((state) => choices.filter((choice) => choice.state === state));
  const byAction = (entry) =>
    own.map((list, i) => Object.fromEntries(list.map((c) => [c.action, entry(c, list, i)])));
  const last = own.map((list) => list.at(-1)?.action ?? null);
  const uniform = byAction((_, list) => `1/${list.length}`).map((row, i) =>
    own[i].length ? row : null,
  );
  const floats = values.map(Number);
  const moved = (by) => values.map((x, i) => (i === 1 && x !== "Infinity" ? x.add(F(by)) : x));
  const stepped = byAction(({ payoff, next }, _, i) => {
    if (question.reach || question.until) return values[i];
    const terms = [...next].map(([j, p]) => p.mul(values[mdp.states.indexOf(j)]));
    return terms.reduce((sum, x) => sum.add(x.mul(mdp.discount)), payoff);
  });
  const from = mdp.states.at(-1);
  const claims = [
    [{ values, policy }, { tolerance: 0 }],
    [{ values: floats, policy: last }, {}],
    [{ values: moved("1/1000"), policy: uniform }, { tolerance: "1/1000" }],
    [
      { values: moved("1e-30"), policy },
      { tolerance: "9e-31", policyTolerance: 1 },
    ],
    [
      { values: moved("1/10"), policy: uniform },
      { tolerance: 0, relativeTolerance: "1/5" },
    ],
    [{ values: floats, policy: last }, { from }],
    [{ values: floats, policy: uniform }, { evaluate: true }],
    [{ values: floats, policy }, { evaluate: true }],
    [{ q: stepped }, {}],
    [{ values: floats, q: stepped, policy: last }, { tolerance: 2 }],
    [{ values: floats.map((x, i) => (i === 0 ? NaN : x)), policy }, {}],
    [{ values: floats.map((x, i) => (i === 0 ? Infinity : x)) }, {}],
  ];
  if (question.reach || question.until) claims.push([{ policy: { [from]: last.at(-1) } }, {}]);
  return claims;
}

/** `count` certificates of verdicts under each criterion and objective, with some of solutions. */
export function seededCertificates(count) {
  const rewarded = (mdp) => {
    const { choices, ...rest } = mdp.toJSON();
    const flipped = choices.map(({ cost, ...choice }) => ({ reward: cost, ...choice }));
    return createMdp({ ...rest, objective: "maximize", choices: flipped });
  };
  const cases = [
    ...fc.sample(raggedMdp, count).map((mdp, k) => [k % 2 ? rewarded(mdp) : mdp, {}]),
    ...fc.sample(trapModels, 2 * count).map((mdp, k) => [mdp, QUESTIONS[k % QUESTIONS.length]]),
  ];
  return cases.map(([mdp, question], k) => {
    const claims = claimsAbout(mdp, question);
    const chosen = claims[k % 17];
    if (!chosen) return solutionCertificate(mdp, question);
    return verdictCertificate(mdp, chosen[0], { ...question, ...chosen[1] });
  });
}

// The plain way, on Fractions and the public view of a model. It shares no code with the solvers.
import { toFraction as F } from "exact-mdp";

export const sum = (terms) => terms.reduce((total, x) => total.add(x), F(0));
export const largest = (terms) => terms.reduce((a, b) => (b.gt(a) ? b : a));
export const least = (terms) => terms.reduce((a, b) => (b.lt(a) ? b : a));
export const texts = (values) => Array.from(values, (x) => x.toFraction());

/** For each state, its choices as costs with dense rows. */
export function plain(mdp) {
  const choices = [...mdp.choices()];
  return mdp.states.map((state) => {
    const own = choices.filter((choice) => choice.state === state);
    if (own.length === 0) return [{ action: null, cost: F(0), row: mdp.states.map(() => F(0)) }];
    return own.map(({ action, payoff, next }) => ({
      action,
      cost: mdp.objective === "minimize" ? payoff : payoff.neg(),
      row: mdp.states.map((target) => next.get(target) ?? F(0)),
    }));
  });
}

/** Between costs and the model's own sign. */
export const signed = (mdp, v) => v.map((x) => (mdp.objective === "minimize" ? x : x.neg()));

export const backup = (mdp, { cost, row }, v) =>
  cost.add(mdp.discount.mul(sum(row.map((p, j) => p.mul(v[j])))));

export function eliminate(matrix, rhs) {
  const rows = matrix.map((row, i) => [...row, rhs[i]]);
  rows.forEach((_, k) => {
    rows[k] = rows[k].map((x) => x.div(rows[k][k]));
    rows.forEach((row, i) => {
      if (i !== k && row[k].n !== 0n) rows[i] = row.map((x, j) => x.sub(row[k].mul(rows[k][j])));
    });
  });
  return rows.map((row) => row.at(-1));
}

/** The costs of taking one given choice in each state. */
export function costsOf(mdp, taken) {
  const matrix = taken.map(({ row }, i) =>
    row.map((p, j) => F(i === j ? 1 : 0).sub(p.mul(mdp.discount))),
  );
  return eliminate(
    matrix,
    taken.map(({ cost }) => cost),
  );
}

export function valuesOf(mdp, policy) {
  const taken = plain(mdp).map(
    (own, i) => own.find(({ action }) => action === policy[i]) ?? own[0],
  );
  return signed(mdp, costsOf(mdp, taken));
}

/** The optimum, by trying every policy. */
export function enumerate(mdp) {
  const table = plain(mdp);
  const policies = table.reduce(
    (all, own) => all.flatMap((taken) => own.map((c) => [...taken, c])),
    [[]],
  );
  const all = policies.map((taken) => costsOf(mdp, taken));
  const costs = table.map((_, i) => least(all.map((v) => v[i])));
  const optimalActions = table.map((own, i) =>
    own
      .filter((c) => c.action !== null && backup(mdp, c, costs).equals(costs[i]))
      .map((c) => c.action),
  );
  return { values: signed(mdp, costs), optimalActions };
}

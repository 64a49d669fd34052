// Solvers that round every operation to float32.
const f = Math.fround;
const argmax = (row) => row.indexOf(Math.max(...row));
const dot = (row, v) => row.reduce((total, p, j) => (p === 0 ? total : f(total + f(p * v[j]))), 0);
const actionValues = ({ P, R, discount }, v) =>
  R.map((row, i) => row.map((reward, u) => f(reward + f(discount * dot(P[u][i], v)))));

/** By default it stops when the contraction bound is met, or when rounding keeps it from that. */
export function valueIteration32(model, threshold = (model.tolerance * (1 - model.discount)) / 2) {
  for (let v = model.R.map(() => 0), sweeps = 0; ; sweeps++) {
    const q = actionValues(model, v);
    const values = q.map((row) => Math.max(...row));
    if (
      sweeps > 30 / (1 - model.discount) ||
      values.every((x, i) => Math.abs(x - v[i]) <= threshold)
    )
      return { values, policy: q.map(argmax) };
    v = values;
  }
}

function evaluate({ P, R, discount }, policy) {
  const rows = policy.map((u, i) => [
    ...P[u][i].map((p, j) => f(+(i === j) - f(discount * p))),
    R[i][u],
  ]);
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : f(row[k] / pivot[k]);
      if (factor !== 0)
        for (let j = k; j < row.length; j++) row[j] = f(row[j] - f(factor * pivot[j]));
    }
  });
  return rows.map((row, i) => f(row.at(-1) / row[i]));
}

/** It stops when a policy comes round again, and ignores a gain below `blur`. */
export function policyIteration32(model, blur = 0) {
  const seen = new Set();
  for (let policy = model.R.map(argmax); ;) {
    const values = evaluate(model, policy);
    if (seen.has(String(policy))) return { values, policy };
    seen.add(String(policy));
    policy = actionValues(model, values).map((q, i) =>
      Math.max(...q) > q[policy[i]] + blur ? argmax(q) : policy[i],
    );
  }
}

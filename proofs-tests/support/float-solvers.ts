// Float solvers on { P[action][state][next], R[state][action], discount }, maximising.
export const dot = (row, v) => row.reduce((total, p, j) => (p === 0 ? total : total + p * v[j]), 0);
export const argmax = (row) => row.indexOf(Math.max(...row));

export const actionValues = ({ P, R, discount }, v, i) =>
  R[i].map((reward, u) => reward + discount * dot(P[u][i], v));

export const greedy = (model, v) => v.map((_, i) => argmax(actionValues(model, v, i)));

/** Action values. A faulty solver may have its own `lookAhead(v, state, action)`. */
export const qOf = (model, v, { lookAhead } = {}) =>
  v.map((_, i) =>
    lookAhead ? model.R[i].map((_, u) => lookAhead(v, i, u)) : actionValues(model, v, i),
  );

/** One sweep. A faulty solver may `choose` a state's value from its action values in its own way. */
export const backUp = (model, v, update = {}) =>
  qOf(model, v, update).map(update.choose ?? ((q) => Math.max(...q)));

/** Sweeps from zero until the values have settled. */
export function fixedPoint(model, update) {
  for (let v = model.R.map(() => 0); ;) {
    const next = backUp(model, v, update);
    if (next.every((x, i) => Math.abs(x - v[i]) <= 1e-13 * (1 + Math.abs(x)))) return next;
    v = next;
  }
}

/** Q-learning from zero. It acts at random, and starts anew in a random state every 10 steps. */
export function learn({ P, R, discount }, { random, steps, rate }) {
  const q = R.map((row) => row.map(() => 0));
  for (let step = 0, i = 0; step < steps; step++) {
    if (step % 10 === 0) i = Math.floor(random() * q.length);
    const u = Math.floor(random() * q[i].length);
    let left = random();
    const next = P[u][i].findIndex((p) => (left -= p) < 0);
    q[i][u] += rate * (R[i][u] + discount * Math.max(...q[next]) - q[i][u]);
    i = next;
  }
  return q;
}

/** Value iteration from zero, until `isDone(changes, sweeps)`. */
export function iterate(model, isDone, { inPlace = false, round = (x) => x } = {}) {
  let v = model.R.map(() => 0);
  for (let sweeps = 1; ; sweeps++) {
    const next = [...v];
    for (let i = 0; i < v.length; i++)
      next[i] = round(Math.max(...actionValues(model, inPlace ? next : v, i)));
    const changes = next.map((x, i) => x - v[i]);
    v = next;
    if (isDone(changes, sweeps)) return v;
  }
}

export function evaluate({ P, R, discount }, policy) {
  const rows = policy.map((u, i) => [...P[u][i].map((p, j) => +(i === j) - discount * p), R[i][u]]);
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      if (factor !== 0) for (let j = k; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  });
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** Policy iteration, which ignores a gain below `blur`. */
export function improve(model, { blur = 0, rounds = Infinity } = {}) {
  for (let policy = model.R.map(argmax), round = 1; ; round++) {
    const values = evaluate(model, policy);
    const least = blur + 1e-13 * Math.max(...values.map(Math.abs));
    const next = policy.map((u, i) => {
      const q = actionValues(model, values, i);
      return Math.max(...q) > q[u] + least ? argmax(q) : u;
    });
    if (round >= rounds || next.every((u, i) => u === policy[i])) return { values, policy };
    policy = next;
  }
}

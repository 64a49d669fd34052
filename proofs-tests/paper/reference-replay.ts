// A run replayed in plain fractions, from the paper's formulas. It shares no code with src/paper.
import { toFraction as F } from "exact-mdp";
import { eliminate, largest, least, plain, sum } from "../support/reference.js";

/** The first wrong step and its field, or else the drift and the margin. Pairs are positions. */
export function referenceReplay(mdp, steps, tolerance) {
  const table = plain(mdp);
  const pairs = table.flatMap((own, i) => own.map((choice, action) => ({ ...choice, i, action })));
  const leftSide = ({ i, row }, x) =>
    x[i].sub(mdp.discount.mul(sum(row.flatMap((p, j) => (p.n === 0n ? [] : p.mul(x[j]))))));
  const errors = [F(0)];
  const isNear = (found, exact) =>
    found.every((x, i) => {
      if (!Number.isFinite(x)) return false;
      errors.push(F(x).sub(exact[i]).abs());
      return errors.at(-1).lte(F(tolerance));
    });

  const lowest = least(pairs.map(({ cost }) => cost));
  let v = table.map(() => (lowest.gt(0) ? F(0) : lowest.sub(1).div(F(1).sub(mdp.discount))));
  if (steps[0]?.v.every(Number.isFinite)) {
    const own = steps[0].v.map(F);
    if (pairs.every((pair) => leftSide(pair, own).lte(pair.cost))) v = own;
  }

  const H = table.map(() => null);
  const gaps = [];
  for (const [k, step] of steps.entries()) {
    const wrong = (field) => ({ verdict: "fail", step: k + 1, field });
    if (!H.includes(null)) return wrong("end");
    if (!isNear(step.v, v)) return wrong("v");
    const B = H.map((pair, i) =>
      H.map((_, j) => F(+(i === j)).sub(pair ? mdp.discount.mul(pair.row[j]) : 0)),
    );
    const direction = eliminate(
      B,
      H.map((pair) => F(+!pair)),
    );
    if (!isNear(step.direction, direction)) return wrong("direction");

    const K = pairs.flatMap((pair) => {
      const rate = leftSide(pair, direction);
      return rate.gt(0) ? { ...pair, ratio: pair.cost.sub(leftSide(pair, v)).div(rate) } : [];
    });
    const theta = least(K.map(({ ratio }) => ratio));
    const taken = K.find(({ i, action }) => i === step.entering[0] && action === step.entering[1]);
    if (!taken?.ratio.equals(theta)) return wrong("entering");
    if (!isNear([step.theta], [theta])) return wrong("theta");
    gaps.push(...K.map(({ ratio }) => ratio.sub(theta)).filter((gap) => gap.gt(0)));
    v = v.map((x, i) => x.add(theta.mul(direction[i])));
    H[taken.i] = taken;
  }
  if (H.includes(null)) return { verdict: "fail", step: Math.max(steps.length, 1), field: "end" };
  return { verdict: "pass", drift: largest(errors), margin: gaps.length > 0 ? least(gaps) : null };
}

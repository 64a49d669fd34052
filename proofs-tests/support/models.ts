import { createMdp } from "exact-mdp";
import {
  arbitraryDegenerateMdp,
  arbitraryIllConditionedMdp,
  arbitraryMdp,
} from "exact-mdp/fast-check";
import fc from "fast-check";

export const anyMdp = (constraints = {}) =>
  fc.oneof(
    arbitraryMdp(constraints),
    arbitraryDegenerateMdp(constraints),
    arbitraryIllConditionedMdp(constraints),
  );

/** Few enough policies to try them all. */
export const smallMdp = anyMdp({ maxStates: 4 });

/** Small models with some choices removed, so that actions differ by state and some are terminal. */
export const raggedMdp = fc
  .tuple(smallMdp, fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }))
  .map(([mdp, keep]) => {
    const json = mdp.toJSON();
    return createMdp({ ...json, choices: json.choices.filter((_, k) => k === 0 || keep[k]) });
  });

/** Models in which every stop is an arrival in some state, as in a Gymnasium table. */
export const arrivingMdp = (constraints = {}) =>
  fc.tuple(anyMdp(constraints), fc.nat(9)).map(([mdp, shift]) => {
    const json = mdp.toJSON();
    const arrival = (k) => json.states[(k + shift) % json.states.length];
    const choices = json.choices.map((choice, k) =>
      choice.stop ? { ...choice, stopsIn: { [arrival(k)]: choice.stop } } : choice,
    );
    return createMdp({ ...json, choices });
  });

export const anyDiscount = fc
  .tuple(fc.bigInt(0n, 10n ** 25n), fc.bigInt(1n, 10n ** 25n))
  .map(([num, rest]) => `${num}/${num + rest}`);

/** A model from rows [state, action, cost, next], where next is a state or a distribution. */
export function model(discount, ...rows) {
  const choices = rows.map(([state, action, cost, next]) => {
    return { state, action, cost, next: typeof next === "object" ? next : { [next]: 1 } };
  });
  return createMdp({ discount, choices });
}

/** Its second step replaces a pair of H. */
export const exchangeModel = model("1/2", [0, 0, 1, 1], [0, 1, 2, 0], [1, 0, 4, 1]);
/** Two pairs attain the first θ. */
export const tieModel = model("9/10", [0, 0, 1, 1], [1, 0, 1, 0]);

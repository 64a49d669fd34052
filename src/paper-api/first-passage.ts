/** The subproblem of Section 4, as a model. */
import { asList } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { fraction, ratioOf } from "../exact/fraction.js";
import { ONE, subtract, sumOf } from "../exact/ratio.js";
import { ModelBuilder } from "../model/build/builder.js";
import { STOP } from "../model/build/written.js";
import { Labels, type Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { indexOf } from "../model/model.js";
import { isTerminal, pairsOf } from "../model/table.js";
import { firstPassagePair } from "../paper/4-first-passage.js";
import { FRACTIONS } from "../paper/field.js";
import { rowOfFractions } from "./arithmetic.js";
import { requireDiscounted } from "../question/problem.js";

/**
 * The first-passage problem on the states G: moves within G are free, and leaving G costs γ and
 * ends the process. Under the policy H, its values are the direction v̂ on G.
 */
export function firstPassageProblem(mdp: Mdp, G: ArrayLike<Label>): Mdp {
  const model = modelOf(mdp);
  requireDiscounted(model);
  const { table } = model;
  const members = Array.from(asList(G, "states"), (label) => indexOf(model, "state").id(label));
  members.sort((a, b) => a - b);
  if (members.every((state) => isTerminal(table, state))) {
    throw new InputError("G has no state with a choice. Add one.");
  }
  const labels = members.map((state) => model.states[state]);
  const states = Labels.listed("state", labels);
  const builder = new ModelBuilder(states, Labels.listed("action", model.actions), {});
  const inG = new Set(members);
  const discount = fraction(table.discount);
  const idOf = (state: number): number => states.id(model.states[state]);
  for (const pair of members.flatMap((i) => (isTerminal(table, i) ? [] : pairsOf(table, i)))) {
    const { cost, row } = firstPassagePair(FRACTIONS, discount, inG, rowOfFractions(table, pair));
    const inside = [...row].map(([j, p]) => ({ next: idOf(j), probability: ratioOf(p) }));
    const rest = subtract(ONE, sumOf(inside.map(({ probability }) => probability)));
    const outcomes = [...inside, { next: STOP, probability: rest }];
    builder.add(idOf(table.state[pair]), table.action[pair], ratioOf(cost), outcomes);
  }
  return builder.finish({ discount, objective: "minimize" }, true);
}

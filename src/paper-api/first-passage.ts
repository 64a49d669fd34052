/** Section 4: the subproblem that the algorithm works on between two additions to G. */
import { asList } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { fraction } from "../exact/fraction.js";
import { multiply, sumOf } from "../exact/ratio.js";
import { ModelBuilder } from "../model/build/builder.js";
import { outcomesOf, STOP } from "../model/build/written.js";
import { Labels, type Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { indexOf } from "../model/model.js";
import { isTerminal, pairsOf, rowOf } from "../model/table.js";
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
  const idOf = (state: number): number => states.find(model.states[state]) ?? STOP;
  for (const pair of members.flatMap((i) => (isTerminal(table, i) ? [] : pairsOf(table, i)))) {
    const outcomes = outcomesOf(rowOf(table, pair));
    const leaving = outcomes.filter(({ next }) => next !== STOP && idOf(next) === STOP);
    const cost = multiply(table.discount, sumOf(leaving.map(({ probability }) => probability)));
    const inside = outcomes.map((outcome) => ({ ...outcome, next: idOf(outcome.next) }));
    builder.add(idOf(table.state[pair]), table.action[pair], cost, inside);
  }
  return builder.finish({ discount: fraction(table.discount), objective: "minimize" }, true);
}

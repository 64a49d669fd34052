/** Section 4: the subproblem that the algorithm works on between two additions to G. */
import { requireDiscounted } from "../../../claim/problem.js";
import { asList } from "../../../common/data.js";
import { InputError } from "../../../common/errors.js";
import { fraction } from "../../../exact/fraction.js";
import { sum } from "../../../exact/integer.js";
import { multiply, ratio } from "../../../exact/ratio.js";
import { ModelBuilder } from "../../../model/build/builder.js";
import { STOP, type Outcome } from "../../../model/build/written.js";
import { Labels, type Label } from "../../../model/labels.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { indexOf } from "../../../model/model.js";
import { isTerminal, pairsOf, rowOf } from "../../../model/table.js";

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
  const states = Labels.listed(
    "state",
    members.map((state) => model.states[state]),
  );
  const builder = new ModelBuilder(states, Labels.listed("action", model.actions), {});

  members.forEach((state, id) => {
    for (const pair of isTerminal(table, state) ? [] : pairsOf(table, state)) {
      const { next, weights, total } = rowOf(table, pair);
      const outcomes = next.map((target, k): Outcome => ({
        next: states.find(model.states[target]) ?? STOP,
        probability: ratio(weights[k], total),
      }));
      const leaving = sum(weights.filter((_, k) => outcomes[k].next === STOP));
      outcomes.push({ next: STOP, probability: ratio(total - sum(weights), total) });
      builder.add(
        id,
        table.action[pair],
        multiply(table.discount, ratio(leaving, total)),
        outcomes,
      );
    }
  });
  return builder.finish({ discount: fraction(table.discount), objective: "minimize" }, true);
}

/** A whole run of the algorithm, from any implementation. */
import type { List } from "../../../common/data.js";
import { within } from "../../../common/errors.js";
import type { WorkOptions } from "../../../common/work.js";
import { compare, ZERO } from "../../../exact/ratio.js";
import { entries, toVector } from "../../../exact/vector.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { signed } from "../../../model/model.js";
import { programOf, type Program } from "../../../paper/program.js";
import { exchange, pairsIn } from "../../../paper/algorithm/basis.js";
import { checkClaimedMove } from "./check-lemmas.js";
import { assertFor } from "../../../paper/lemmas/assertion.js";
import { movesTo, type Move } from "../../../paper/lemmas/invariants.js";
import { readMove, readNumbers, stepFields } from "./read-step.js";

function checkFirst(program: Program, move: Move): void {
  const assert = assertFor("invariants", move);
  assert(pairsIn(move.basis).length === 0, "H is not empty at the start");
  const atStart = [ZERO, program.interiorLevel()].some((level) =>
    entries(move.v).every((value) => compare(value, level) === 0),
  );
  assert(atStart, "v starts neither at 0 nor at the automatic start");
}

function checkLast(program: Program, move: Move, values: unknown): void {
  const assert = assertFor("invariants", move);
  const finished = !exchange(program, move.basis, move.entering).includes(null);
  assert(finished, "the trace ends here, with a state still outside G");
  if (values === undefined) return;
  const costs = readNumbers(program, "values", values).map((x) => signed(program.model, x));
  assert(
    movesTo(program, move, toVector(costs)),
    "the values are not the point where this step ends",
  );
}

/** Throws a LemmaViolation at the first step that is false. */
export function checkTrace(
  mdp: Mdp,
  steps: List,
  values: unknown,
  options: WorkOptions = {},
): void {
  const program = programOf(modelOf(mdp));
  let previous: Move | undefined;
  for (let done = 0; done < steps.length; done++) {
    options.onProgress?.({ phase: "checking steps", done, total: steps.length });
    previous = within(`step ${done + 1}`, () => {
      const fields = stepFields(steps[done]);
      const move = readMove(program, fields, done + 1);
      if (!previous) checkFirst(program, move);
      checkClaimedMove(program, move, fields, previous);
      return move;
    });
  }
  assertFor("invariants", { iteration: 1 })(previous !== undefined, "the trace has no steps");
  checkLast(program, previous as Move, values);
}

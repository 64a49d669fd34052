/** A finite horizon, solved from the last stage back. */
import { proveStep } from "../../certificate/bellman.js";
import type { Horizon } from "../../claim/problem.js";
import { requireRoomForBits } from "../../common/limits.js";
import { requireRoom, watchMemory } from "../../common/memory.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { log2 } from "../../exact/integer.js";
import { add, min } from "../../exact/ratio.js";
import { entries, simplified, toVector } from "../../exact/vector.js";
import { slackOf } from "../../model/constraint.js";
import { pairsOf, type Table } from "../../model/table.js";
import type { OptimalStage } from "../criterion.js";

/** The stages, first to last. Each has passed its certificate. */
export function solveStages(
  table: Table,
  { stages, terminalCosts }: Horizon,
  options: WorkOptions,
): OptimalStage[] {
  const found: OptimalStage[] = [];
  requireRoom(stages * (400 + 200 * table.stateCount), "the solution of every stage");
  let next = terminalCosts;
  for (let done = 0, bits = 0; done < stages; done++) {
    allowIteration(done + 1, options);
    options.onProgress?.({ phase: "stepping back through the stages", done, total: stages });
    const least = next.map((_, state) =>
      pairsOf(table, state)
        .map((pair) => add(slackOf(table, pair, next), next[state]))
        .reduce(min),
    );
    const vector = simplified(toVector(least));
    const values = entries(vector);
    found.push({ values, signs: proveStep(table, values, next) });
    next = values;

    // The numbers have grown steadily, and will go on so.
    bits += table.stateCount * log2(vector.den);
    watchMemory(table.stateCount * (100 + log2(vector.den) / 8));
    if (done % 64 === 63)
      requireRoomForBits(
        bits * (stages / (done + 1)) ** (log2(vector.den) > done / 4 + 256 ? 2 : 1),
      );
  }
  return found.reverse();
}

/** A finite horizon, solved from the last stage back. */
import type { Horizon } from "../../claim/problem.js";
import { requireRoomForBits } from "../../common/limits.js";
import { requireRoom, watchMemory } from "../../common/memory.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { log2 } from "../../exact/integer.js";
import { add, min, type Ratio } from "../../exact/ratio.js";
import { entries, simplified, toVector } from "../../exact/vector.js";
import { slackOf } from "../../model/constraint.js";
import { pairsOf, type Table } from "../../model/table.js";

/** The values of each stage, from the last to the first, for the certificate to prove. */
export function* solveStages(
  table: Table,
  { stages, terminalCosts }: Horizon,
  options: WorkOptions,
): Generator<readonly Ratio[]> {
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
    next = entries(vector);
    yield next;

    // The numbers have grown steadily, and will go on so.
    bits += table.stateCount * log2(vector.den);
    watchMemory(table.stateCount * (100 + log2(vector.den) / 8));
    if (done % 64 === 63)
      requireRoomForBits(
        bits * (stages / (done + 1)) ** (log2(vector.den) > done / 4 + 256 ? 2 : 1),
      );
  }
}

/** A finite horizon, solved from the last stage back. */
import { requireRoomForBits } from "../../common/limits.js";
import { requireRoom, watchMemory } from "../../common/memory.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { log2 } from "../../exact/integer.js";
import { min, ratio, sumOf, times, type Ratio } from "../../exact/ratio.js";
import { dividedBy, entries, toVector } from "../../exact/vector.js";
import { slackOf } from "../../model/constraint.js";
import { costOf, pairsOf, type Table } from "../../model/table.js";
import type { Horizon } from "../../question/problem.js";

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
    // The step runs on the numerators, with the costs multiplied by the denominator to match.
    const { nums, den } = toVector(next);
    const whole = nums.map((num) => ratio(num));
    const least = whole.map((own, state) =>
      pairsOf(table, state)
        .map((a) => sumOf([slackOf(table, a, whole), own, times(costOf(table, a), den - 1n)]))
        .reduce(min),
    );
    const vector = dividedBy(least, den);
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

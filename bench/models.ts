/** The seeded models of the benchmark, and the files that hold them. */
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createMdp, garnet, type Mdp, type SparseArrays } from "exact-mdp";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { folder } from "./process.js";

/** Garnet as a float program would save it: every probability and cost is a printed double. */
export function doubles(states: number): Mdp {
  const random = xoroshiro128plus(1);
  const choices = [...garnet({ states }).choices()].map(({ state, action, next }) => {
    const weights = [...next.keys()].map((target) => [target, uniformFloat64(random)] as const);
    const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
    const row = new Map(weights.map(([target, weight]) => [target, weight / total]));
    return { state, action, cost: 1000 * uniformFloat64(random), next: row };
  });
  return createMdp({ discount: 0.95, states, choices });
}

export function save(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Every number in the grids and in Garnet is a short decimal, so its double prints exactly. */
export function saveCsv(
  name: string,
  { firstPair, action, payoff, firstEntry, next, probability, objective }: SparseArrays,
): string {
  const path = save(
    name,
    `state,action,next,probability,${objective === "minimize" ? "cost" : "reward"}\n`,
  );
  let rows = "";
  for (let state = 0; state + 1 < firstPair.length; state++) {
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
      for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
        rows += `${state},${action[pair]},${next[k]},${probability[k]},${payoff[pair]}\n`;
      }
    }
    if (rows.length < 1e6 && state + 2 < firstPair.length) continue;
    appendFileSync(path, rows);
    rows = "";
  }
  return path;
}

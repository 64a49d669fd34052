/** The seeded models of the benchmark, and the files that hold them. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createMdp, garnet, slipperyGrid, type Mdp } from "exact-mdp";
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

/** A slippery grid at a discount of 1, whose last cell is the goal. Every step costs something. */
export function shortestPathGrid(width: number): Mdp {
  const goal = width * width - 1;
  const choices = [...slipperyGrid({ width }).choices()].flatMap(
    ({ state, action, payoff, next }) =>
      state === goal ? [] : { state, action, cost: payoff.abs().add(1), next },
  );
  return createMdp({ discount: 1, states: goal + 1, choices });
}

/** Judges the run in doubles on two models: npx tsx examples/doubles/check.ts */
import { checkTrace, foldedLadder, twoStateExample } from "exact-mdp";
import { primalDualInDoubles } from "./primal-dual.js";

for (const mdp of [twoStateExample(), foldedLadder({ levels: 8, discount: 0.1 })]) {
  const steps = primalDualInDoubles(mdp.toArrays(), 1e-9);
  const { verdict, message } = checkTrace(mdp, steps, { tolerance: 1e-6 });
  console.log(`${verdict}: ${message.replace(/(?<=[.:;]) /g, "\n      ")}`);
}

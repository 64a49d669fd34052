/** Prints the seconds of one `verify` of a model in memory, and of one float sweep. */
import { slipperyGrid, verify } from "exact-mdp";
import { bellmanSweep, floatAnswer } from "./float-solver.js";

function seconds(work: () => void): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

const mdp = slipperyGrid({ width: Number(process.argv[2]) });
const arrays = mdp.toSparseArrays();
const claim = floatAnswer(arrays);
const values = claim.values.slice();
const policy = claim.policy.slice();
const sweeps = Array.from({ length: 9 }, () =>
  seconds(() => bellmanSweep(arrays, claim.values, values, policy)),
);

// Only the first call is timed: later ones reuse compiled code.
const verifying = seconds(() => {
  const { verdict } = verify(mdp, claim, { tolerance: "1e-6" });
  if (verdict !== "pass") throw new Error(`the verdict is ${verdict}`);
});
console.log(JSON.stringify([verifying, sweeps.sort((a, b) => a - b)[4]]));

/** Prints the seconds that a failing `verify` takes with its diagnoses, and without. */
import { garnet } from "exact-mdp";
import { bellmanSweep, floatAnswer } from "./float-solver.js";

// The switch for the diagnoses is not exported.
const { examine } = (await import(
  new URL("../dist/verify/verify.js", import.meta.url).href
)) as typeof import("../src/verify/verify.js");

const mdp = garnet({ states: 100_000 });
const arrays = mdp.toSparseArrays();
const { values, policy } = floatAnswer(arrays);
if (process.argv[2] === "with noise") {
  values.forEach((value, i) => (values[i] = value + Math.sin(i * i)));
} else {
  values.fill(0);
  for (let sweep = 0; sweep < 100; sweep++) bellmanSweep(arrays, values.slice(), values, policy);
}

// The first call is not counted, so that both are timed on compiled code.
const [, ...seconds] = [true, true, false].map((diagnoses) => {
  const start = performance.now();
  const { result } = examine(mdp, { values, policy }, {}, { diagnoses });
  if (result.verdict !== "fail") throw new Error("the claim was meant to fail");
  return (performance.now() - start) / 1000;
});
console.log(JSON.stringify(seconds));

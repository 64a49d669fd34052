/**
 * Prints the seconds that a failing `verify` takes with its diagnoses, and without. Given a model's file
 * after the fault, it counts the reading too.
 */
import { garnet } from "exact-mdp";
import { readModel } from "exact-mdp/node";
import { bellmanSweep, floatAnswer } from "./float-solver.js";

// The switch for the diagnoses is not exported.
const { verifyInFull } = (await import(
  new URL("../dist/verify/verify.js", import.meta.url).href
)) as typeof import("../src/verify/verify.js");

const [fault, path] = process.argv.slice(2);
const mdp = path ? readModel(path) : garnet({ states: 100_000 });
const arrays = mdp.toSparseArrays();
const sign = mdp.objective === "maximize" ? -1 : 1;
arrays.payoff.forEach((x, pair) => (arrays.payoff[pair] = sign * x));
const { values, policy } = floatAnswer(arrays);
if (fault === "with noise") {
  values.forEach((value, i) => (values[i] = value + Math.sin(i * i)));
} else {
  values.fill(0);
  for (let sweep = 0; sweep < 100; sweep++) bellmanSweep(arrays, values.slice(), values, policy);
}
values.forEach((value, i) => (values[i] = sign * value));

// The first call is not counted, so that both are timed on compiled code.
const [, ...seconds] = [true, true, false].map((diagnoses) => {
  const start = performance.now();
  const { result } = verifyInFull(
    path ? readModel(path) : mdp,
    { values, policy },
    {},
    { diagnoses },
  );
  if (result.verdict !== "fail") throw new Error("the claim was meant to fail");
  if (diagnoses && fault === "stopped early" && result.diagnoses[0]?.code !== "stopped-early")
    throw new Error("the cause was not found");
  return (performance.now() - start) / 1000;
});
console.log(JSON.stringify(seconds));

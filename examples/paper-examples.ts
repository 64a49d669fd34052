/** Examples 1 and 2 beside their closed forms: npx tsx examples/paper-examples.ts 99/100 */
import { primalDual, toFraction, twoStateExample, valueIteration } from "exact-mdp";

const mdp = twoStateExample({ discount: process.argv[2] ?? "9/10" });
const gamma = mdp.discount;
const one = toFraction(1);
const two = toFraction(2);
const power = (k: number): typeof gamma => gamma.pow(toFraction(k));
const limit = two.add(gamma).div(one.sub(power(2)));

console.log("Example 1: Gauss-Seidel-Jacobi value iteration");
for (const { iteration: k, next } of valueIteration(mdp, { variant: "gauss-seidel-jacobi" })) {
  const state = k % 2 === 1 ? 1 : 2;
  const closedForm =
    state === 1
      ? one.add(gamma.mul(limit).mul(one.sub(power(k - 1))))
      : limit.mul(one.sub(power(k)));
  console.log(
    `  v${state}(${k}) = ${next[state - 1].toFraction()}, closed form ${closedForm.toFraction()}`,
  );
  if (k === 4) break;
}

console.log("Example 2: the primal-dual algorithm");
for (const { iteration: k, theta } of primalDual(mdp)) {
  console.log(
    `  θ(${k}) = ${theta.toFraction()}, closed form ${one.sub(power(k)).inverse().toFraction()}`,
  );
}

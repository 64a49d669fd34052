import { createMdp, evaluate, twoStateExample } from "exact-mdp";
import { expect, test } from "vitest";
import { listingPage } from "../../src/report/html/listing.js";
import { verificationPage } from "../../src/report/html/verification.js";
import { evaluationListing } from "../../src/report/listing.js";
import { listingText } from "../../src/report/text/listing.js";
import { verificationText } from "../../src/report/text/verification.js";
import { verifyInFull } from "../../src/verify/verify.js";

const mdp = twoStateExample();
const flat = (text) => text.replace(/\s+/g, " ");

test("a policy that passes is not called not greedy", () => {
  const text = flat(verificationText(verifyInFull(mdp, { values: [0, 90], policy: [0, 0] }, {})));
  expect(text).toContain("The policy passes.");
  expect(text).toContain("The wrong values make another action look better");
  expect(text).not.toContain("not greedy");
});

const ring = {
  P: [0, 1].map((a) => [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => +(j === (i + a) % 4)))),
  c: [0, 1].map((a) => [1, 2, 4, 7].map((c) => c + 9 * a)),
};
const wide = createMdp({ ...ring, discount: "9/10" });
const policy = [1, 1, 1, 0];
const right = evaluate(wide, policy).values.map((x) => x.valueOf());

test.each([
  ["noise", right.map((x, i) => x + Math.sin(i + 1))],
  ["an offset", right.map((x) => x + 1)],
  ["rounding", right.map((x) => Number(x.toFixed(1)))],
  ["one sweep", [10, 11, 13, 7]],
])("an evaluation that fails by %s is never held to an optimum", (_, values) => {
  const options = { evaluate: true, relativeTolerance: "1e-9" };
  const full = verifyInFull(wide, { values, policy }, options);
  expect(full.result.verdict).toBe("fail");
  expect(verificationText(full) + verificationPage(wide, full)).not.toMatch(/optim/);
});

const atHalf = createMdp({ ...ring, discount: "1/2" });

test.each([
  ["opposite-sign", right.map((x) => -x)],
  ["scaled", right.map((x) => 3 * x)],
  ["other-discount", evaluate(atHalf, policy).values.map((x) => x.valueOf())],
  ["other-layout", right.toReversed()],
  ["truncated", [73, 71, 67, 61]],
])("nor is one whose cause is %s", (code, values) => {
  const full = verifyInFull(wide, { values, policy }, { evaluate: true });
  expect(full.result.diagnoses.map((each) => each.code)).toEqual([code]);
  expect(verificationText(full) + verificationPage(wide, full)).not.toMatch(/optim/);
});

test("nor is the result of evaluate", () => {
  const listing = evaluationListing(wide, evaluate(wide, policy), {});
  expect(listingText(listing) + listingPage(listing)).not.toMatch(/optim/);
});

test("more sweeps are not advised where the values are right, and the policy ignores them", () => {
  const claim = { values: ["280/19", "290/19"], policy: [0, 1] };
  const text = flat(verificationText(verifyInFull(mdp, claim, {})));
  expect(text).toContain("not greedy");
  expect(text).not.toContain("value iteration");
});

// The TypeScript, the proved checker and a plain solver each check the others.
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededCertificates } from "../certificates.js";
import { conclusionsOf, plainVerdicts } from "../plain-verdicts.js";
import { check } from "./checker.js";

const certificates = seededCertificates(Number(process.env.RUNS ?? 1) * 102);

test("the checker proves each verdict of verify and each solution, and refuses its opposite", () => {
  const seen = new Set();
  for (const text of certificates) {
    const conclusions = conclusionsOf(text);
    const said = conclusions.map((each) => `proved: ${each}`).join("\n");
    expect(check(text), text).toEqual({ status: 0, said });
    expect(plainVerdicts(text), text).toEqual(expect.arrayContaining(conclusions));
    const flipped = check(
      text.replace(/ (pass|fail)$/gm, (word) => (word === " pass" ? " fail" : " pass")),
    );
    expect(flipped.status, text).toBe(1);
    expect(flipped.said, text).not.toMatch(/^proved/m);
    for (const each of conclusions) seen.add(text.split("\n").slice(1, 3) + each);
  }
  expect(seen.size, "each part passes and fails, under each criterion and objective").toBe(24);
});

/** Small changes are the likeliest to get through. */
const CHANGES = [(n) => n + 1n, (n) => n - 1n, (n) => 2n * n, (n) => n / 2n, () => 0n, (n) => -n];

test("a change of one number is refused, or leaves the conclusions true", () => {
  const picks = fc.sample(
    fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...CHANGES)),
    5 * certificates.length,
  );
  const counts = [0, 0, 0];
  picks.forEach(([place, change], k) => {
    const text = certificates[k % certificates.length];
    // A changed count or version could only make the file malformed.
    const numbers = [...text.matchAll(/(?<!^(exact-mdp|state).*)\d+/gm)].filter(
      ([n]) => change(BigInt(n)) !== BigInt(n),
    );
    const { 0: old, index } = numbers[place % numbers.length];
    const changed = text.slice(0, index) + change(BigInt(old)) + text.slice(index + old.length);
    const { status } = check(changed);
    counts[status]++;
    if (status === 0)
      expect(plainVerdicts(changed), changed).toEqual(
        expect.arrayContaining(conclusionsOf(changed)),
      );
  });
  const [proved, refused, malformed] = counts;
  expect(proved + refused + malformed).toBe(picks.length);
  expect(proved + refused, "changes that reach the rules").toBeGreaterThan(1000);
  expect(Math.min(proved, refused)).toBeGreaterThan(200);
});

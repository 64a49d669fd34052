// Files as version 1 wrote them. Every later release must open them, so they are never rewritten.
import { readFileSync } from "node:fs";
import { verify } from "exact-mdp";
import { readClaim, readModel } from "exact-mdp/node";
import { expect, test } from "vitest";
import { run } from "../support/command.js";

const stored = (name) => `proofs-tests/formats/version-1/${name}.json`;

test("a stored model opens whole", () => {
  const written = JSON.parse(readFileSync(stored("model"), "utf8"));
  expect({ ...readModel(stored("model")).toJSON(), notes: written.notes }).toEqual(written);
});

test.each(["solution", "trace"])("a stored %s passes check, and is a claim", (name) => {
  expect(run(["check", stored("model"), stored(name)]).status).toBe(0);
  const { verdict } = verify(readModel(stored("model")), readClaim(stored(name)), { tolerance: 0 });
  expect(verdict).toBe("pass");
});

import { expect, test } from "vitest";
import { createMdp, InputError, parseClaim, solve, verify } from "exact-mdp";
import { explainFailure } from "../../src/cli/exit.js";
import { tried } from "../../src/common/errors.js";
import { asKeyword } from "../../src/python/keywords.js";

const mdp = createMdp({ discount: "1/2", P: [[[1]], [[1]]], c: [[1], [2]] });

test("each front end spells an error's option in its own way", () => {
  const claim = parseClaim('{"policy": [2]}');
  const error = tried(() => verify(mdp, claim, { strict: true }));
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^`strict: true` allows nothing .* Pass `indexBase: 1`\.$/);
  expect(explainFailure(error, []).text).toMatch(/^--strict allows .* Pass --index-base 1\.$/);
  expect(explainFailure(error, [], asKeyword).text).toMatch(/^strict=True .* index_base=1\.$/);
});

test("a user's label that looks like a flag is left as it is", () => {
  const error = tried(() => solve(mdp, { from: "a --average b" }));
  expect(explainFailure(error, [], asKeyword).text).toContain('no state "a --average b"');
});

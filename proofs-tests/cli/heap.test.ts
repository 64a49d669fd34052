import { expect, test } from "vitest";
import { run, scratch } from "../support/command.js";

const file = scratch();

// The second size of the young generation is Node 24's own.
test.each([16, 64])("work that would fill the heap exits 3, with semi-spaces of %i MB", (young) => {
  const model = file("loop.json", '{"P": [[[1]]], "R": [[1]], "discount": 1}');
  const NODE_OPTIONS = `--max-old-space-size=32 --max-semi-space-size=${young}`;
  const { status, stderr } = run(["solve", model, "--horizon", "40000", "--json"], {
    env: { ...process.env, NODE_OPTIONS },
  });
  expect([status, stderr]).toEqual([
    3,
    expect.stringMatching(/heap of 32 MB.*--max-old-space-size=/),
  ]);
});

import { arbitraryMdp } from "exact-mdp/fast-check";
import "exact-mdp/vitest";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { sound as mySolver } from "./solvers.js";

test("my solver is right to 1e-9", () => {
  fc.assert(
    fc.property(arbitraryMdp(), (mdp) => {
      expect(mySolver(mdp.toArrays(), 1e-9)).toSolveMdp(mdp, { tolerance: 1e-9 });
    }),
  );
});

import { createMdp, solve, toFraction as F, verify } from "exact-mdp";
import { arbitraryEpisodicMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CRITERIA } from "../../src/criteria/index.js";
import { modelOf } from "../../src/model/mdp.js";
import { exactSolveIsQuick } from "../../src/numeric/effort.js";
import { model } from "../support/models.js";
import { backup, plain, signed } from "../support/reference.js";

const codes = ({ notes }) => notes.map(({ code }) => code);

function optimalTable(mdp) {
  const costs = signed(mdp, solve(mdp).values);
  return plain(mdp).map(
    (own) => new Map(own.map((c) => [c.action, signed(mdp, [backup(mdp, c, costs)])[0]])),
  );
}

test("at a discount of 1 the exact optimal Q table passes, however its ties fall", () => {
  let helped = 0;
  fc.assert(
    fc.property(arbitraryEpisodicMdp({ maxStates: 4 }), (mdp) => {
      for (const judge of [undefined, "policy"]) {
        const result = verify(mdp, { q: optimalTable(mdp) }, { tolerance: 0, judge });
        expect(result.verdict).toBe("pass");
        expect(result.values === null).toBe(judge === "policy");
        helped += Number(codes(result).includes("ties-matter"));
      }
    }),
    { numRuns: 150 },
  );
  expect(helped).toBeGreaterThan(4);
});

const prize = model(1, [0, "wait", 0, 0], [0, "go", -1, 1], [1, "rest", 0, 1]);

test("a table whose numbers fail gets no help with its ties", () => {
  const q = [{ wait: 0, go: 0 }, { rest: 0 }];
  for (const judge of [undefined, "policy"]) {
    const result = verify(prize, { q }, { judge });
    expect([result.policy.verdict, codes(result)]).toEqual(["fail", []]);
  }
});

test("a policy that is claimed beside the table gets no help either", () => {
  const claim = { q: [{ wait: -1, go: -1 }, { rest: 0 }], policy: ["wait", "rest"] };
  expect(verify(prize, claim).policy.verdict).toBe("fail");
});

test("the ties of a model too large for a quick solve are broken along shortest paths", () => {
  const [size, rare] = [400, F(1).div(F(3).pow(300))];
  const choices = Array.from({ length: size }, (_, state) => [
    { state, action: "wait", reward: 0, next: { [state]: 1 } },
    { state, action: "go", reward: rare, stop: rare, next: { end: F(1).sub(rare) } },
  ]).flat();
  const last = { state: "end", action: "go", reward: 1, stop: 1, next: {} };
  const mdp = createMdp({ discount: 1, choices: [...choices, last] });
  expect(exactSolveIsQuick(modelOf(mdp).table)).toBe(false);
  const result = verify(mdp, { q: mdp.states.map(() => [1, 1]) });
  expect([result.verdict, codes(result)]).toEqual(["pass", ["ties-matter"]]);
});

test("a loop can last for ever and count only without a discount, a horizon or an average", () => {
  const looping = Object.keys(CRITERIA).filter((name) => CRITERIA[name].canLoop);
  expect(looping.sort()).toEqual(["reachability", "total", "until"]);
});

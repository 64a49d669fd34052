import { createMdp, twoStateExample, verify } from "exact-mdp";
import { expect, test, vi } from "vitest";
import { verificationPage } from "../../src/report/html/verification.js";
import { verificationText } from "../../src/report/text/verification.js";
import { verifyInFull } from "../../src/verify/verify.js";

vi.mock("../../src/diagnose/causes/transposed-payoffs.js", () => ({
  transposedPayoffs() {
    throw new Error("a cause that breaks down");
  },
}));

test("a cause that throws costs neither the verdict nor the other causes", () => {
  const { verdict, diagnoses } = verify(twoStateExample(), [-280 / 19, -290 / 19]);
  expect([verdict, diagnoses.map(({ code }) => code)]).toEqual(["fail", ["opposite-sign"]]);
});

const EXPONENTS = [-400, -320, -160, 0, 160, 307, 320];

test.each([
  ["a discount", { discount: "1/2" }, {}],
  ["a discount of 1", { discount: 1 }, {}],
  ["a horizon", { discount: 1 }, { horizon: 3 }],
  ["the average", { discount: 1 }, { average: true }],
])(
  "under %s, numbers of any size keep their verdict and get a readable report",
  (_, own, options) => {
    for (const payoffs of EXPONENTS) {
      const choices = [0, 1, 2].flatMap((state) =>
        [0, 1].map((action) => ({
          state,
          action,
          reward: `${1 + 3 * state + action}e${payoffs}`,
          next: { [(state + action) % 3]: "1/3" },
          stop: "2/3",
        })),
      );
      const mdp = createMdp({ ...own, choices });
      for (const size of EXPONENTS) {
        const values = [1, 7, -9].map((x) => `${x}e${size}`);
        const q = values.map((x) => [x, 0]);
        for (const claim of [
          { values, policy: [0, 0, 0] },
          options.average ? { gain: values } : { q },
        ]) {
          const verification = verifyInFull(mdp, claim, { ...options, tolerance: 0 });
          expect(verification.result.verdict).toBe("fail");
          expect(verification.result.diagnoses).toEqual([]);
          expect(verificationText(verification)).not.toMatch(/NaN|Infinity/);
          expect(verificationPage(mdp, verification)).not.toMatch(/NaN|Infinity/);
        }
      }
    }
  },
);

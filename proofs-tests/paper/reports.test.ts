// What the reports on the paper say is counted again here, from the steps themselves.
import {
  forest,
  primalDual,
  slipperyGrid,
  solve,
  solveAllDiscounts,
  twoStateExample,
} from "exact-mdp";
import { describe, expect, test } from "vitest";
import { traceOf } from "../../src/paper-api/trace.js";
import { discountsPage } from "../../src/report/html/discounts.js";
import { tracePage } from "../../src/report/html/trace.js";
import { traceText } from "../../src/report/text/trace.js";
import { exchangeModel, model } from "../support/models.js";

const reports = (mdp, options) =>
  [traceText, tracePage].map((report) => report(mdp, traceOf(mdp, options)).replace(/\s+/g, " "));

describe("a trace's text and page", () => {
  test("count the ties apart from the degenerate steps", () => {
    // Two twins tie once, and the one outside H stays tight to the end.
    const twins = model("1/2", [0, 0, 1, 1], [0, 1, 1, 1], [1, 0, 4, 2], [2, 0, 9, 2]);
    expect([...primalDual(twins)].map(({ minimizers }) => minimizers.length)).toEqual([2, 1, 1]);
    for (const report of reports(twins))
      expect(report).toContain("1 step had a tie for θ. At 2 steps more pairs were tight");
  });

  test("speak of no tie where a pair was merely tight at the start", () => {
    const free = model("1/2", [0, 0, 0, 1], [1, 0, 2, 0]);
    for (const report of reports(free, { start: "zero" })) {
      expect(report).not.toContain("had a tie");
      expect(report).toContain("At 1 step more pairs were tight");
    }
  });

  test("say that Lemma 6 held only where a pair left H", () => {
    const [text, page] = reports(exchangeModel);
    expect(text).toContain("Lemma 6 held at the 1 step that replaced an action.");
    expect(page.match(/(?<=">Lemma 6 )[a-z ]+/g)).toEqual([
      "does not apply",
      "holds",
      "does not apply",
    ]);
    expect(reports(twoStateExample())[0]).toContain("Lemma 6 never applied");
  });

  test("the picture of two states counts every step, shown or not", () => {
    // Each action is tangent to a parabola, so all of them take a turn.
    const tangents = Array.from({ length: 160 }, (_, k) => [
      0,
      k,
      `${1000 + k * k}/1000`,
      { 0: `${k}/160`, 1: `${160 - k}/160` },
    ]);
    const mdp = model("1/2", ...tangents, [1, 0, 1e6, 1]);
    const trace = traceOf(mdp);
    expect(trace.iterations).toBe(161);
    expect(tracePage(mdp, trace)).toContain("primal-dual: 161 steps");
  });

  test("a plot of only some states says so", () => {
    expect(reports(forest({ states: 7 }))[1]).toContain("6 of the 7 states.");
    expect(reports(forest({ states: 6 }))[1]).not.toContain("of the 6 states");
  });
});

test("each lemma is counted where it applied", () => {
  const mdp = slipperyGrid({ width: 3 });
  const steps = [...primalDual(mdp)];
  const { lemmas } = solve(mdp, { method: "primal-dual" });
  const exchanges = steps.filter(({ leaving }) => leaving).length;
  expect(lemmas[6].applied).toBe(exchanges);
  expect(lemmas[3].applied).toBe(steps.filter(({ theta }) => theta.n > 0n).length);
  expect(lemmas[5].applied).toBe(steps.length);
  expect(exchanges).toBeGreaterThan(0);
});

describe("the page for every discount", () => {
  const pageOf = (mdp) => discountsPage(mdp, solveAllDiscounts(mdp));

  test("speaks of dashed lines only if it draws some", () => {
    const dashes = (page) =>
      [/<polyline class="[^"]*dashed/, /each dashed line/].map((mark) => mark.test(page));
    expect(dashes(pageOf(twoStateExample()))).toEqual([false, false]);
    expect(dashes(pageOf(forest()))).toEqual([true, true]);
  });

  test("says when it plots only some states, and when actions share a colour", () => {
    const loops = (count) => model("1/2", ...Array.from({ length: count }, (_, i) => [i, i, 1, i]));
    expect(pageOf(loops(7))).toMatch(/6 of the 7 states\.[^]*share a colour/);
    expect(pageOf(loops(6))).not.toMatch(/of the 6 states|share a colour/);
  });
});

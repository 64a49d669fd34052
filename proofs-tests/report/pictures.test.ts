// What a picture marks is read back from its markup, and compared with the solver's own answer.
import { readFileSync, writeFileSync } from "node:fs";
import { forest, garnet, slipperyGrid, solve } from "exact-mdp";
import { readModel } from "exact-mdp/node";
import { describe, expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";
import { claimPictures } from "../../src/report/html/claim-pictures.js";
import { gridLayout } from "../../src/report/html/grid-layout.js";
import { heatFigures } from "../../src/report/html/heat-map.js";
import { listingPage } from "../../src/report/html/listing.js";
import { CHART_STYLE, PICTURE_STYLE } from "../../src/report/html/style.js";
import { verificationPage } from "../../src/report/html/verification.js";
import { solutionListing } from "../../src/report/listing.js";
import { verifyInFull } from "../../src/verify/verify.js";
import { model } from "../support/models.js";

const lake = readModel("examples/lake/model.json");
const LAKE = { grid: { rows: 4, columns: 6 } };
const { policy } = JSON.parse(readFileSync("examples/lake/policy.json", "utf8"));

const solutionPage = (mdp, drawing, options = {}) =>
  listingPage(solutionListing(mdp, solve(mdp, options), options), drawing);
const verdictPage = (mdp, claim, drawing, options = {}) =>
  verificationPage(mdp, verifyInFull(mdp, claim, options), drawing);

/** The arrows of each cell of the first grid, by the way from each one's tail to its tip. */
function arrowsIn(page) {
  const WAYS = { "0,-1": "up", "1,0": "right", "0,1": "down", "-1,0": "left" };
  const ARROW = /class="mark (\w+)">(?:<g[^>]*>)?<path d="M(\S+) ([^L]+)L(\S+) ([^M]+)M/g;
  const grid = page.match(/<svg[^>]*class="grid"[^]*?<\/svg>/)[0];
  const cells = grid.split("<title>State ").slice(1);
  const arrows = cells.flatMap((cell) =>
    [...cell.matchAll(ARROW)].map(([, role, x, y, tipX, tipY]) => {
      const way = WAYS[[Math.sign(tipX - x), Math.sign(tipY - y)].join()];
      return `${cell.match(/^\d+/)} ${role} ${way}`;
    }),
  );
  return arrows.sort();
}

describe("a grid", () => {
  const { optimalActions } = solve(lake);
  const optimal = optimalActions.flatMap((own, state) =>
    own.map((way) => `${state} chosen ${way}`),
  );

  test("of a solution has an arrow for each optimal action, and no other", () => {
    expect(arrowsIn(solutionPage(lake, LAKE))).toEqual(optimal.toSorted());
  });

  test.each(["exact", "bounds"])(
    "of a verdict by %s has the right arrow beside each wrong one",
    (method) => {
      const expected = Object.entries(policy).flatMap(([state, way]) => {
        const [best] = optimalActions[state];
        return way === best
          ? `${state} chosen ${way}`
          : [`${state} wrong ${way}`, `${state} right ${best}`];
      });
      expect(expected.filter((each) => each.includes("wrong"))).toHaveLength(2);
      expect(arrowsIn(verdictPage(lake, { policy }, LAKE, { method }))).toEqual(expected.sort());
    },
  );

  test("shows the labels of actions that have no direction", () => {
    const loops = model(
      "1/2",
      ...[0, 1].flatMap((i) => [
        [i, "buy", 1, i],
        [i, "sell", 2, i],
      ]),
    );
    const page = verdictPage(loops, { policy: ["buy", "sell"] }, { grid: { rows: 1, columns: 2 } });
    expect(arrowsIn(page)).toEqual([]);
    expect(
      [...page.matchAll(/class="mark (\w+)"><text[^>]*>(buy|sell)/g)].map(
        (each) => `${each[1]} ${each[2]}`,
      ),
    ).toEqual(["chosen buy", "wrong sell", "right buy"]);
  });

  test("keeps each state in its cell when the start reaches only some", () => {
    const walk = (i) => [
      [i, "right", 1, Math.min(i + 1, 3)],
      [i, "down", 2, i],
    ];
    const corridor = model("1/2", ...[0, 1, 2, 3].flatMap(walk));
    const drawing = { grid: { rows: 1, columns: 4 } };
    const page = verdictPage(corridor, { policy: { 2: "down", 3: "right" } }, drawing, {
      from: [2],
    });
    expect(page).toMatch(/translate\(120 24\)[^>]*><title>State 2: loss 2\n/);
    expect(page).not.toContain("State 1");
    expect(arrowsIn(page)).toEqual(["2 right right", "2 wrong down"]);
  });

  test("of 250,000 states is small, and no patch hides its one wrong state", () => {
    const states = Array.from({ length: 250_000 }, (_, i) => i);
    const large = { ...modelOf(model("1/2", [0, 0, 1, 0])), states };
    const layout = gridLayout(large, { grid: { rows: 500, columns: 500 } });
    const size = (state) => (state === 123_457 ? 1 : 0);
    const heat = {
      title: "error",
      size,
      text: (i) => String(size(i)),
      marks: () => [],
      meanings: {},
    };
    const { text } = heatFigures(large, layout, { ...heat, worst: 123_457 });
    expect(text.length).toBeLessThan(500_000);
    // The state is in row 246 and column 457.
    expect(text.match(/(?<=0\.60" d=")[^"]*/g)).toEqual(["M456 244h4v4h-4z", "M457 246h1v1h-1z"]);
  });
});

describe("a diagram", () => {
  const marked = (page) => page.match(/(?<=<title>State )[^<]*, action [^<]*: [^<]*/g);

  test("marks the optimal actions, and a wrong one", () => {
    expect(marked(solutionPage(forest()))).toEqual(
      [0, 1, 2].map((state) => `${state}, action wait: an optimal action`),
    );
    expect(marked(verdictPage(forest(), { policy: ["wait", "cut", "wait"] })).slice(1, 3)).toEqual([
      "1, action cut: a wrong action",
      "1, action wait: an optimal one",
    ]);
  });

  test("of a dense model says what it leaves out", () => {
    expect(solutionPage(garnet({ states: 14 }))).toMatch(
      /Only the 14 marked actions of 56 are drawn\. Each action shows its likeliest 4 outcomes/,
    );
    expect(solutionPage(forest())).not.toMatch(/Only the|likeliest/);
  });

  test("is drawn for 32 states, and not for 33", () => {
    const isDrawn = (states) => solutionPage(forest({ states })).includes('class="diagram"');
    expect([32, 33].map(isDrawn)).toEqual([true, false]);
  });
});

test("a long fraction is in the page, folded away", () => {
  const mdp = slipperyGrid({ width: 4 });
  const exact = solve(mdp).values[0].toFraction();
  expect(exact.length).toBeGreaterThan(24);
  const page = solutionPage(mdp);
  expect(page).toContain(`</summary>${exact}</details>`);
  expect(page).not.toContain("too long");
});

test("the manual's picture of the lake is the one that the code draws", () => {
  const [figure] = claimPictures(modelOf(lake), verifyInFull(lake, { policy }, {}), LAKE);
  const [svg] = figure.text.match(/<svg xmlns[^]*?<\/svg>/);
  const style = `<style>${CHART_STYLE}${PICTURE_STYLE}</style>`;
  const alone = `${svg.replace(/ style="[^"]*"(.*?)>/, `$1>${style}`)}\n`;
  if (process.env.UPDATE_DOCS) writeFileSync("docs/lake.svg", alone);
  expect(readFileSync("docs/lake.svg", "utf8")).toBe(alone);
});

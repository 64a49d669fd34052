// Set CHROMIUM to use another browser binary, and SCREENSHOTS to a folder to keep pictures.
import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { garnet, slipperyGrid } from "exact-mdp";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { FOREST, run, scratch } from "../support/command.js";
import { model } from "../support/models.js";

const file = scratch();
const saved = (name, value) => file(`${name}.json`, JSON.stringify(value));
const SCRIPT = "<script>alert(1)</script>";
const hostile = saved(
  "hostile",
  model(
    0.9,
    [SCRIPT, SCRIPT, 1, '"><img src=x>'],
    ['"><img src=x>', "a", 2, SCRIPT],
    [SCRIPT, "b", 9, SCRIPT],
  ),
);
const grid = saved("grid", slipperyGrid({ width: 60 }));

const LAKE = ["examples/lake/model.json", "--grid", "4x6"];
/** A run on examples/two-states.json that takes the wrong pair at its second step. */
const floatRun = saved("run", [
  { theta: 10.000000001, entering: [1, "swap"] },
  { entering: [2, "stay"] },
]);

const MYOPIC = `require("readline").createInterface(process.stdin).on("line", (line) =>
  console.log(JSON.stringify({ values: JSON.parse(line).R.map((row) => Math.max(...row)) })))`;

const PAGES = {
  solution: ["solve", FOREST[0]],
  verdict: ["verify", ...FOREST],
  trace: ["trace", "examples/two-states.json"],
  "large-solution": ["solve", saved("garnet-700", garnet({ states: 700 }))],
  "large-verdict": [
    "verify",
    grid,
    saved("claim", { values: Array(3600).fill(400), policy: Array(3600).fill("north") }),
  ],
  "large-trace": ["trace", saved("garnet-110", garnet({ states: 110, successors: 2 }))],
  "grid-solution": ["solve", ...LAKE, "--q"],
  "grid-verdict": ["verify", ...LAKE, "examples/lake/policy.json"],
  "grid-trace": ["trace", ...LAKE],
  "large-grid-verdict": ["verify", grid, file("claim.json"), "--grid", "60x60"],
  "dense-diagram": ["solve", saved("garnet-30", garnet({ states: 30 }))],
  "float-run": ["check", "examples/two-states.json", floatRun, "--tolerance", "1e-6"],
  "hostile-grid": ["solve", hostile, "--grid", "1x2"],
  "huge-values": ["trace", saved("huge", model(0.5, [0, 0, "1e400", 1], [1, 0, "3e400", 0]))],
  "hostile-solution": ["solve", hostile],
  "hostile-verdict": ["verify", hostile, saved("poor", { values: [90, 15], policy: ["b", "a"] })],
  "hostile-trace": ["trace", hostile],
  "hostile-discounts": ["discounts", hostile],
  discounts: ["discounts", saved("grid-3", slipperyGrid({ width: 3 }))],
  evaluation: ["evaluate", FOREST[0], FOREST[1], "--from", "young"],
  average: ["solve", FOREST[0], "--average"],
  "horizon-verdict": ["verify", ...FOREST, "--horizon", "9"],
  audit: ["audit", "--runs", "4", "--", process.execPath, "-e", MYOPIC],
};

let browser;
let complaints = [];

beforeAll(async () => {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Chromium is missing. On Debian: apt-get install chromium");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  for (const [name, words] of Object.entries(PAGES))
    run(words.toSpliced(1, 0, "--html", file(`${name}.html`)));
});
afterAll(() => browser?.close());
afterEach(() => {
  const found = complaints;
  complaints = [];
  expect(found).toEqual([]);
});

async function open(name, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1100, height: 800 },
    offline: true,
    ...options,
  });
  const url = pathToFileURL(file(`${name}.html`)).href;
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("dialog", (dialog) => complaints.push("a label ran as a script") && dialog.dismiss());
  page.on(
    "request",
    (request) => request.url() !== url && complaints.push(`requested ${request.url()}`),
  );
  await page.goto(url);
  return page;
}

/** Runs in the page: whatever but a diagram would have to be scrolled sideways, and any label that leaves its plot. */
function clipped() {
  const { document } = globalThis;
  const scrolls = [...document.querySelectorAll("main :not(svg, svg *, input, .scroll)")].filter(
    (each) => each.clientWidth > 0 && each.scrollWidth > each.clientWidth + 1,
  );
  const cut = [...document.querySelectorAll("svg text")].filter((label) => {
    const [own, plot] = [label, label.closest("svg")].map((each) => each.getBoundingClientRect());
    return own.width > 0 && (own.left < plot.left - 1 || own.right > plot.right + 1);
  });
  return [...scrolls, ...cut].map((each) => each.textContent.slice(0, 40));
}

const [WHITE, BLACK] = ["rgb(255, 255, 255)", "rgb(15, 20, 26)"];
/** Colours do not change the layout, so the last two are opened only for their pictures. */
const WINDOWS = [
  ["light", 1100, WHITE],
  ["dark", 360, BLACK],
  ["dark", 1100, BLACK],
  ["light", 360, WHITE],
].slice(0, process.env.SCREENSHOTS ? 4 : 2);

describe.each(Object.keys(PAGES))("the %s page", (name) => {
  test.each(WINDOWS)(
    "is small, and fits a %s window %i pixels wide",
    async (colorScheme, width, background) => {
      const page = await open(name, { colorScheme, viewport: { width, height: 800 } });
      expect(statSync(file(`${name}.html`)).size).toBeLessThan(500_000);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(
        width,
      );
      expect(await page.evaluate(clipped)).toEqual([]);
      expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe(
        background,
      );
      expect(
        await page
          .locator(name === "audit" ? "main" : "svg[role=img]")
          .first()
          .innerHTML(),
      ).not.toMatch(/NaN|Infinity/);
      if (name.startsWith("hostile")) expect(await page.innerText("main")).toContain(SCRIPT);
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}-${width}.png`),
          fullPage: true,
        });
      await page.close();
    },
  );
});

test("a trace is stepped through by keyboard and by button", async () => {
  const page = await open("trace");
  const shown = () => page.locator("section:visible").innerText();
  const drawn = (part) => page.locator(`.diagram ${part}:not([hidden])`);
  const diagram = async () => ({
    v: await drawn(".state .amount").allTextContents(),
    H: await drawn(".chosen").locator("title").allTextContents(),
    entering: await drawn(".entering").locator("title").allTextContents(),
  });
  const inH = (state) => `State ${state}, action swap: in H, and so in J`;
  const enters = (state) => `State ${state}, action swap: enters H`;

  expect(await shown()).toMatch(/Step 1 of 2[^]*direction is \(1, 1\)[^]*θ = 10,[^]*Lemma 2 holds/);
  expect(await diagram()).toEqual({ v: ["0", "0"], H: [], entering: [enters(1)] });
  await page.keyboard.press("ArrowRight");
  expect(await shown()).toMatch(
    /Step 2 of 2[^]*\(9\/10, 1\)[^]*100\/19[^]*until \(2, swap\)[^]*H\s+\(1,\sswap\)/,
  );
  expect(await diagram()).toEqual({ v: ["10", "10"], H: [inH(1)], entering: [enters(2)] });
  expect(
    await page
      .locator("svg:not(.diagram) g[data-step]:not([hidden])")
      .evaluateAll((all) => all.map((g) => g.dataset.step)),
  ).toEqual(["1", "1"]);
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowRight");
  expect(await shown()).toMatch(/The optimum[^]*280\/19/);
  expect(await diagram()).toEqual({ v: ["280/19", "290/19"], H: [inH(1), inH(2)], entering: [] });
  await page.getByRole("button", { name: "Back" }).click();
  expect(await shown()).toMatch(/Step 2/);
  await page.keyboard.press("Home");
  expect(await shown()).toMatch(/Step 1/);
});

test("a grid follows the stepper, with a mark for each pair of H", async () => {
  const page = await open("grid-trace");
  const count = (role) => page.locator(`.grid .${role}:not([hidden])`).count();
  const { steps } = JSON.parse(run(["trace", LAKE[0], "--json"]).stdout);
  for (const { H } of steps) {
    expect([await count("chosen"), await count("entering")]).toEqual([H.length, 1]);
    await page.keyboard.press("ArrowRight");
  }
  expect([await count("chosen"), await count("entering")]).toEqual([24, 0]);
});

test("a long fraction unfolds by keyboard", async () => {
  const page = await open("grid-solution");
  const cell = page.locator("details").first();
  expect(await cell.innerText()).toBe("fraction");
  await cell.locator("summary").press("Enter");
  expect(await cell.innerText()).toMatch(/\d{12}\/\d{12}/);
});

test("a run in floating point shows its drift and its first wrong step", async () => {
  const page = await open("float-run");
  expect(await page.innerText("main")).toMatch(/^FAIL\s+Step 2 takes[^]*wrong step: 2[^]*drift/);
});

test("a verdict shows the errors against the tolerance, the losing states and the diagnosis", async () => {
  const page = await open("verdict");
  expect(await page.innerText("main")).toMatch(
    /^FAIL[^]*constant-offset[^]*young\s+5\.93215488\s+74\.6496/,
  );
  const errors = page.locator('svg[aria-label="The error of each state"]');
  expect([
    await errors.locator("circle.fail").count(),
    await errors.locator(".dashed").count(),
  ]).toEqual([3, 1]);
  expect(await page.innerText("main")).toMatch(/residual/i);
  expect(await (await open("large-verdict")).innerText("main")).toMatch(
    /the policy takes north[^]*Policy: fail[^]*action taken\s+optimal/,
  );
});

test("the bundled core solves and verifies a model in the browser", async () => {
  const [{ text }] = buildSync({
    entryPoints: ["dist/index.js"],
    bundle: true,
    platform: "browser",
    globalName: "core",
    write: false,
  }).outputFiles;
  const page = await open("solution");
  await page.addScriptTag({ content: text });
  const answers = await page.evaluate(`(() => {
    const mdp = core.parseModel(new TextEncoder().encode("s,a,to,p,cost\\n0,a,1,1,1\\n1,a,0,1,2"), { discount: 0.9 });
    const large = core.garnet({ states: 150 });
    return [core.solve(mdp).values[0].toFraction(), core.verify(large, core.solve(large), { tolerance: 0 }).verdict];
  })()`);
  expect(answers).toEqual(["280/19", "pass"]);
});

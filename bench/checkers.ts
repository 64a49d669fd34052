/**
 * PRISM computing a vector from a model's source, beside `verify` judging that vector and `solve`
 * finding the exact one. Nothing is built or fetched. The three paths are:
 *
 * PRISM    its launcher, bin/prism
 * QCOMP    a checkout of github.com/ahartmanns/qcomp, the Quantitative Verification Benchmark Set
 * EXPORTS  a folder with NAME.drn.gz for each row, as PRISM exports it with -exact. It must have
 *          the row's label, which a properties file can add under -exportmodel NAME.drn:proplabels.
 */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  exactMdp,
  folder,
  printHeadings,
  printRow,
  runOnce,
  shown,
  sideBySide,
  timesText,
} from "./process.js";

interface Row {
  readonly name: string;
  /** Under benchmarks/mdp in QCOMP. */
  readonly source: string;
  readonly constants: string;
  readonly property: string;
  /** The same question, as our flags. */
  readonly question: string;
  /** Whether PRISM's vector is within a millionth of the truth, in proportion, in every state. */
  readonly passes: boolean;
  /** The exact value at the start, as the benchmark set publishes it. */
  readonly reference: string;
}

const ROWS: readonly Row[] = [
  {
    name: "consensus-4-2",
    source: "consensus/consensus.4.prism",
    constants: "K=2",
    property: 'Pmax=? [ F "finished" & !"agree" ]',
    question: "--reach t_disagree --maximize",
    passes: false,
    reference: "170112531/577765376",
  },
  {
    name: "zeroconf-1000-2",
    source: "zeroconf/zeroconf.prism",
    constants: "N=1000,K=2,reset=false",
    property: "Pmax=? [ F l=4 & ip=1 ]",
    question: "--reach correct --maximize",
    passes: false,
    reference:
      "112837095879559192321516954389961004970702311637500701078872808428757271079569044549/" +
      "106370117908196767423945907461171565825002460001121044695818504043800387207169732972549",
  },
  {
    name: "firewire-36",
    source: "firewire/firewire.false.prism",
    constants: "delay=36,deadline=200",
    property: 'R{"time"}min=? [ F "done" ]',
    question: "--until done --reward time --minimize",
    passes: true,
    reference: "553/4",
  },
  {
    name: "wlan-4",
    source: "wlan/wlan.4.prism",
    constants: "COL=0",
    property: 'R{"cost"}max=? [ F s1=12 & s2=12 ]',
    question: "--until sent --reward cost --maximize",
    passes: false,
    reference: "12949633130974550652875/56972294504841216",
  },
];

/** Prints the table. Each round verifies the vector that PRISM has just written. */
export function againstPrism(...paths: readonly (string | undefined)[]): void {
  if (paths.length !== 3) throw new Error("give three paths: checkers PRISM QCOMP EXPORTS");
  const [prism, qcomp, exports] = paths.map((path) => resolve(path as string));
  printHeadings("model", "PRISM", "verify", "verdict", "verify ÷ PRISM", "solve", "solve ÷ PRISM");
  for (const { name, source, constants, property, question, passes, reference } of ROWS) {
    const model = join(exports, `${name}.drn.gz`);
    const vector = join(folder, `${name}.vec`);
    const asked = [model, ...question.split(" ")];
    const solving = exactMdp("solve", ...asked, "--from-start");
    const [theirs, verify, solve] = sideBySide([
      [
        prism,
        join(qcomp, "benchmarks/mdp", source),
        "-explicit",
        "-javamaxmem",
        "3g",
        "-const",
        constants,
        "-pf",
        property,
        "-exportvector",
        vector,
      ],
      {
        status: passes ? 0 : 1,
        command: exactMdp(
          "verify",
          ...asked,
          "--values",
          vector,
          "--tolerance",
          "0",
          "--relative-tolerance",
          "1e-6",
        ),
      },
      solving,
    ]);
    const { output } = runOnce([...solving, "--json"]);
    const { startValue } = JSON.parse(readFileSync(output, "utf8")) as { startValue: string };
    if (startValue !== reference) throw new Error(`${name} gives ${startValue}, not ${reference}`);
    const verdict = passes ? "passes" : "fails";
    printRow(
      name,
      shown(theirs),
      shown(verify),
      verdict,
      timesText(verify, theirs),
      shown(solve),
      timesText(solve, theirs),
    );
  }
}

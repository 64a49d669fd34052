import { InputError, parseClaim, parseModel } from "exact-mdp";
import { gzipSync, zipSync } from "fflate";
import { createTar } from "nanotar";
import { describe, expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../src/common/limits.js";
import { bytesOf, npy, npz, rawNpy } from "../support/writers.js";

function refusals(parse, cases) {
  test.each(cases.map(([source, message]) => [message, source]))("%s", (message, source) => {
    const attempt = () =>
      parse(source, {
        name: "file",
        ...(parse === parseModel && { discount: 0.5, objective: "minimize" }),
      });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(/^file: /);
    expect(attempt).toThrow(message);
  });
}

const choice = (fields) =>
  JSON.stringify({
    choices: [
      { state: 0, action: 0, cost: 1, next: { 0: 1 } },
      { state: 1, action: 0, next: { 0: 1 }, ...fields },
    ],
  });
const HEAD = "state,action,next,probability,reward\n";
const PREAMBLE = "states: 2 actions: go\n";
const drn = (head, body = "state 0\naction a\n0 : 1") =>
  `${head}\n@nr_states\n1\n@model\n${body}\n`;

describe("any file", () =>
  refusals(parseModel, [
    [" \n", /empty/],
    ["hello", /`format`/],
    [Uint8Array.of(0x80, 4, 0x95), /pickle/],
    [npy([1]), /numpy\.savez/],
    [Uint8Array.of(0xff, 0xfe, 0, 0), /UTF-32/],
    [zipSync({ "xl/workbook.xml": bytesOf("x") }), /save the sheet as CSV/],
    [gzipSync(bytesOf(HEAD)).subarray(0, 30), /damaged/],
    [npz({ P: rawNpy("|O", [1]) }), /P: .*pickled/],
    [npz({ P: rawNpy("<c16", [1]) }), /"c16"/],
  ]));

describe("JSON", () =>
  refusals(parseModel, [
    ['{"P": [1,\n 2,]}', /line 2, column 4: expected a value/],
    ["{'P': 1}", /double quotes/],
    ['{"P": 1, "P": 2}', /"P" is given twice/],
    ['{"P": [[[1', /cut short/],
    ['{"values": [1]}', /not a model/],
    ['{"X": [[[1]]], "R": [1]}', /keys are \["X", "R"\]/],
    ['{"version": 2, "choices": []}', /version is 2/],
    [choice({ reward: 1 }), /choices\[1\]: this has a reward/],
    [choice({}), /no cost or reward/],
    [choice({ cost: 1, stops: 0 }), /"stops" is unknown/],
    [
      '{"states": 1, "choices": [{"state": 0, "action": 0, "cost": 1, "next": {"7": 1}}]}',
      /no state 7/,
    ],
    ['{"P": [[[1, 0], [1]]], "R": [0, 0]}', /P\[0\]\[1\] has 1 entries/],
    ['{"P": [[[1]]]}', /no payoffs/],
    ['{"P": [[[1]]], "R": [1, 2]}', /R has the shape 2/],
    ['{"P": [[[1]]], "R": [Infinity]}', /R\[0\] \(state 0, action 0\)/],
    ['{"P": [[[1]]], "R": [1], "c": [1]}', /both R and c/],
    ['{"Q": [[1]], "R": [1], "s_indices": [2], "a_indices": [0]}', /s_indices\[0\] is 2/],
    ['{"Q": [[1], [1]], "R": [1, 1], "s_indices": [0, 0], "a_indices": [0, 0]}', /given twice/],
    ['{"0": {"0": [[1, 5, 0, false]]}}', /state 0, action 0: there is no state 5/],
    ['{"0": {"0": [[1, 0, 0, "no"]]}}', /terminated is "no"/],
  ]));

describe("CSV", () =>
  refusals(parseModel, [
    ["state,action,next,reward\n0,0,0,1", /samples/],
    [`${HEAD.trim()},idoutcome\n0,0,0,1,1,0\n0,0,0,1,1,1`, /row 3: idoutcome/],
    [`${HEAD}0,0,0,1,2,5`, /row 2: "5" is past the last heading/],
    [`${HEAD}0,0,0,1,`, /row 2: the cell under "reward" is empty/],
    [`${HEAD}0,0,0,1,1\n0,1,0,one,1`, /row 3: expected a finite number, found "one"/],
    [`${HEAD}0,"a,0,1,1\n0,b,0,1,1`, /row 2: a quote/],
    [`${HEAD.trim()},cost\n0,0,0,1,1,1`, /reward and a cost/],
    [`${HEAD.trim()},p\n0,0,0,1,1,1`, /both name the probability/],
    [`${HEAD}1,0,01,1,1`, /"01" has no choices/],
    [`${HEAD.trim()},done\n0,0,0,1,1,maybe`, /true or false/],
    [HEAD, /no choices/],
    [`${HEAD}0,0,0,1,$1\n0,1,0,1,€1`, /row 3: .*one currency/],
    [`${HEAD}0,0,0,1,1$5`, /found "1\$5"/],
    [bytesOf(`${HEAD}0,a\0,0,1,1`), /line 2, column 4: found a zero byte/],
    [Uint8Array.of(...bytesOf(`${HEAD}éé`), 0xe9), /line 2, column 3: this is not valid utf-8/],
  ]));

describe("Cassandra", () =>
  refusals(parseModel, [
    [`${PREAMBLE}T: go : 0 1 T: go : 1 0 1`, /line 2.*another number/],
    [`${PREAMBLE}T: go : 0 1 0 0`, /found "0"/],
    [`${PREAMBLE}T: stay identity`, /no action "stay"/],
    [`${PREAMBLE}T: go : 2 : 0 1`, /no state 2/],
    [`${PREAMBLE}O: go uniform`, /needs observations/],
    [`${PREAMBLE}R: go : 0 : 0 : 1 5`, /one too many/],
    [`${PREAMBLE}values: gain`, /reward or cost/],
    ["actions: 1 T: 0 identity", /states are not declared/],
    [`${PREAMBLE}T: go identity discount: 0.9`, /too late/],
    [`${PREAMBLE}horizon: 3`, /"horizon:" is not a statement/],
    [
      `${PREAMBLE}observations: 2 T: go identity R: go : * : * : 1 5`,
      /O: "go" : 0: the probabilities sum to 0/,
    ],
  ]));

describe("DRN", () =>
  refusals(parseModel, [
    [drn("@type: CTMC"), /"CTMC"/],
    [drn("@type: MDP\n@parameters\np q"), /parametric/],
    [drn("@type: MDP\n@value_type: complex"), /@value_type is "complex"/],
    [drn("@type: MDP\n@value_type: double-interval"), /interval/],
    [drn("@type: MDP", "state 0\naction a\n0 : [0.5, 1]"), /line 7: this is an interval/],
    [drn("@type: MDP\n@nr_choices\n2"), /@nr_choices gives 2 as the number of choices/],
    [drn("@type: MDP", "state 0\n0 : 1"), /line 6: expected/],
    [drn("@type: MDP", "state 0 init [3]\naction a\n0 : 1"), /misplaced/],
    [drn("@type: MDP", "state 0 [1, 2]\naction a\n0 : 1"), /2 rewards/],
    [drn("@type: MDP", "state 0"), /no action/],
  ]));

describe("a limit is met before memory is spent", () => {
  const lying = npz({ P: npy([1]) }, 0);
  const directory = Buffer.from(lying).lastIndexOf("PK\x01\x02");
  new DataView(lying.buffer).setUint32(directory + 24, 4e9, true);
  const member = gzipSync(new Uint8Array(1 << 24));

  refusals(parseModel, [
    ["states: 1000000000\nactions: 1\nT: * identity", /1,000,000,000 states, and the limit/],
    ['{"states": 1000000000, "choices": []}', /1,000,000,000 states/],
    ["@type: MDP\n@nr_states\n1000000000\n@model", /1,000,000,000 states/],
    ["states: 1000000\nactions: 1000000", /state-action pairs/],
    ["states: 1000000\nactions: 1\nT: * uniform", /transitions, and the limit/],
    ['{"P": [[[1]]], "R": [1e1000000000]}', /exponent/],
    ["[".repeat(100_000), /levels of nesting/],
    [npz({ P: rawNpy("<f8", [1e5, 1e5, 1e5]) }), /damaged/],
    [lying, /4,000,000,000 bytes when unpacked/],
    [
      gzipSync(Buffer.from(createTar([{ name: "m", data: "states: 1000000000\nactions: 1" }]))),
      /1,000,000,000 states/,
    ],
  ]);

  test("the members of a gzip file count together", () => {
    // Unpacking as far as the real limit takes twenty seconds.
    const limit = LIMITS["bytes when unpacked"];
    onTestFinished(() => void (LIMITS["bytes when unpacked"] = limit));
    LIMITS["bytes when unpacked"] = 2 ** 25;
    expect(() => parseModel(Buffer.concat(Array(3).fill(member)))).toThrow(/bytes when unpacked/);
  });
});

describe("a file that is not text is called what it is", () =>
  refusals(parseModel, [
    [Uint8Array.of(0xfd, ...bytesOf("7zXZ"), 0, 0, 4), /xz/],
    [Uint8Array.from({ length: 600 }, (_, k) => (k * k) % 7), /binary/],
  ]));

describe("claims", () =>
  refusals(parseClaim, [
    ['{"P": [[[1]]]}', /not a claim/],
    ["1\ntwo\n", /row 2/],
    ["state,value\n0,\n", /cell under "value" is empty/],
    ["state,reward\n0,1", /Name the columns/],
    ["state,action,q\n0,0,1\n0,0,2", /given twice/],
  ]));

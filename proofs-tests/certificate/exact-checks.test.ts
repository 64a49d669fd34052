// Each exact check, given a true certificate and then that certificate spoilt in one place.
import { describe, expect, test } from "vitest";
import { exactSigns, exactSlack, proveStages, proveStep } from "../../src/certificate/bellman.js";
import { checkDiscounted } from "../../src/certificate/check-solution.js";
import { enclose } from "../../src/certificate/enclosure.js";
import { encloseInFloats } from "../../src/certificate/float-enclosure.js";
import { checkGainAndBias, proveGainAndBias } from "../../src/certificate/gain-and-bias.js";
import { lend } from "../../src/certificate/gate.js";
import { judgeStagesInFloats } from "../../src/certificate/horizon-judge.js";
import { checkPieces } from "../../src/certificate/pieces.js";
import { encloseTotal } from "../../src/certificate/total-enclosure.js";
import { readCosts, readStoredActions } from "../../src/claim/stored.js";
import { multiply } from "../../src/exact/ratio.js";
import {
  floats,
  labelled,
  OPTIMUM,
  plus,
  question,
  R,
  ratios,
  STAYING,
  table,
  text,
  twoStates,
} from "./tables.js";

const NUDGES = ["1e-40", "-1e-40"];

describe("Bellman's equation", () => {
  test("a slack is the cost, plus the discounted next value, less the state's own", () => {
    const one = table("2/3", [0, "5/7", { 0: "1/5", 1: "3/5" }], [1]);
    expect(text(exactSlack(one, 0, R("1/2"), ratios("15/4", "-5/11")))).toBe("41/77");
  });

  test("the optimum is proved, with the sign of each slack", () => {
    const values = ratios(...OPTIMUM);
    expect([...proveStep(twoStates(), values, values)]).toEqual([0, 1, 0]);
    expect([...proveStep(twoStates(), values, values)]).toEqual([0, 1, 0]);
  });

  test.each([0, 1].flatMap((state) => NUDGES.map((nudge) => [state, nudge])))(
    "it is refused with state %i moved by %s",
    (state, nudge) => {
      const moved = ratios(...OPTIMUM).with(state, plus(OPTIMUM[state], nudge));
      expect(() => proveStep(twoStates(), moved, ratios(...OPTIMUM))).toThrow(/own check.*Bellman/);
      expect(() => proveStep(twoStates(), moved, moved)).toThrow(/Bellman/);
    },
  );

  test("the values of a policy that can be improved are refused", () => {
    expect(() => proveStep(twoStates(), ratios(...STAYING), ratios(...STAYING))).toThrow(/Bellman/);
  });

  test("a horizon's stages are each proved from the next, and counted", () => {
    const horizon = { stages: 2, terminalCosts: ratios(0, 6) };
    const prove = (...stages) =>
      proveStages(
        twoStates(),
        horizon,
        stages.map((v) => ratios(...v)),
      );
    const told = prove([3, 6], [4, 6.5]).map(({ values, signs }) => `${values.map(text)} ${signs}`);
    expect(told).toEqual(["4,13/2 0,1,0", "3,6 1,0,0"]);
    expect(() => prove([3, 6], [3, 6])).toThrow(/Bellman/);
    expect(() => prove([3, 6])).toThrow(/1 stages of 2/);
  });

  test("values and costs are cut in the same units, whatever their denominators", () => {
    const two = table("1/2", [0, "7/3", 1], [0, "5/3", 1], [1, 0, 1]);
    expect([...exactSigns(two, ratios("5/2", "2/3"), ratios(0, "4/3"))]).toEqual([1, -1, 0]);
    expect([...exactSigns(two, ratios("22/7", 0), ratios(0, "4/3"))]).toEqual([-1, -1, 1]);
    const paid = table("1/2", [0, "-7/3", 1], [0, 9, 1], [1, 0, 1]);
    expect(exactSigns(paid, ratios(-1, 0), ratios(0, 0))[0]).toBe(-1);
    expect(exactSigns(paid, ratios("-5/3", 0), ratios(0, 1))[0]).toBe(-1);
  });

  test.each(["1", "1e300", "1e-310", "1e400"])(
    "doubles never hide a better action, among numbers of size %s",
    (size) => {
      const sized = (x) => multiply(R(x), R(size));
      const values = [sized("20/3"), sized("10/7")];
      const second = (gap) => sized(plus("20/3", "-768/245", gap));
      const withGap = (gap) =>
        table(
          "9/10",
          [0, sized("2/3"), 0],
          [0, second(gap), { 0: "2/5", 1: "4/7" }],
          [1, sized("1/7"), 1],
        );
      expect(exactSlack(withGap(0), 1, values[0], values).num).toBe(0n);
      expect([...proveStep(withGap(0), values, values)]).toEqual([0, 0, 0]);
      for (let places = 8; places <= 20; places++) {
        expect([...proveStep(withGap(`1e-${places}`), values, values)]).toEqual([0, 1, 0]);
        expect(() => proveStep(withGap(`-1e-${places}`), values, values)).toThrow(/Bellman/);
      }
    },
  );

  test("nor does a sum that rounds upwards", () => {
    const chances = { 0: "1/3", 1: "2/3" };
    for (let k = 1; k <= 60; k++) {
      const values = ratios(`${k}/7`, `${k}/7`);
      const cost = `${k}/70`;
      const better = table("9/10", [0, cost, 0], [0, plus(cost, "-1e-30"), chances], [1, cost, 1]);
      expect(() => proveStep(better, values, values)).toThrow(/Bellman/);
      expect([
        ...proveStep(table("9/10", [0, cost, 0], [0, cost, chances], [1, cost, 1]), values, values),
      ]).toEqual([0, 0, 0]);
    }
  });

  test("a slack that overflows in doubles is not taken to be positive", () => {
    const values = ratios("2e308", "1.5e308");
    const huge = table("1/2", [0, "1e308", 0], [0, "1e308", 1], [1, "0.75e308", 1]);
    expect(() => proveStep(huge, values, values)).toThrow(/Bellman/);
  });

  test("cutting values to 32 binary places never changes a sign", () => {
    const cut = table("99/100", [0, "1/3", { 1: 1 }], [0, 9, 0], [1, 0, 1]);
    for (let k = -9; k <= 9; k++) {
      const next = ratios(0, { num: BigInt(k), den: 5n << 31n });
      for (let gap = -9; gap <= 9; gap++) {
        const own = plus("1/3", { num: BigInt(99 * k - 100 * gap), den: 500n << 31n });
        expect(exactSigns(cut, [own, R(0)], next)[0]).toBe(Math.sign(gap));
      }
    }
  });
});

describe("an enclosure from any vector", () => {
  const ends = ({ low, high }) => [low, high].map(text);

  test("its ends are the least and greatest gap, over 1 − γ", () => {
    const enclosure = enclose(twoStates(), ratios(0, 2));
    expect([enclosure.slacks.map(text), ends(enclosure)]).toEqual([
      ["2", "3", "8/3"],
      ["4", "16/3"],
    ]);
  });

  test("where a row can stop, 0 counts among the gaps", () => {
    expect(ends(enclose(table("1/2", [0, 1]), ratios(0)))).toEqual(["0", "2"]);
  });
});

describe("a solution with its actions", () => {
  const tied = labelled(table("1/2", [0, 2, 0], [0, 1, 0], [0, 1, 0], [1]), "maximize");
  const check = (costs, actions = {}) => checkDiscounted(tied, ratios(...costs), actions);

  test("any optimal action passes, and anything in a terminal state", () => {
    const optimalActions = [["c", "b"], []];
    expect(check([2, 0], { policy: ["c", "x"], optimalActions })).toEqual({ valid: true });
    expect(check([2, 0], { policy: null })).toEqual({ valid: true });
  });

  test.each([
    [[4, 0], {}, "s", /value is -4, and the best action, "b", gives -3, a difference of 1\.$/],
    [[2, 1], {}, "t", /^state "t": Bellman.* value is -1, and a terminal state gives 0/],
    [[2, 0], { policy: ["a", null] }, "s", /takes "a", and the optimal actions are "b", "c"/],
    [[2, 0], { optimalActions: [["b"], []] }, "s", /are \["b", "c"\], not \["b"\]/],
    [[2, 0], { optimalActions: [["a", "b"], []] }, "s", /not \["a", "b"\]/],
    [[2, 0], { optimalActions: [["a", "b", "c"], []] }, "s", /not \["a", "b", "c"\]/],
  ])("%j with %j is false in state %s", (costs, actions, state, message) => {
    const expected = { valid: false, state, message: expect.stringMatching(message) };
    expect(check(costs, actions)).toEqual(expected);
  });

  test("values are read as costs, and a list that does not fit is the user's error", () => {
    expect(readCosts(tied, "v", Float32Array.of(0.1, 2)).map(text)).toEqual(["-1/10", "-2"]);
    expect(() => readCosts(tied, "v", [1])).toThrow(/v has 1 entries.* 2 states\. Give one/);
    expect(() => readCosts(tied, "v", [1, NaN])).toThrow(/^v\[1\]: /);
    expect(() => readStoredActions(tied, { optimalActions: [1, 2] })).toThrow(/optimal actions/);
  });
});

describe("a gain and a bias", () => {
  const answer = (gain, bias, policy, witness?) => ({
    gain: ratios(...gain),
    bias: ratios(...bias),
    policy: Int32Array.from(policy),
    witness: witness && ratios(...witness),
  });
  /** State 0 chooses between a loop that costs 1 a step and one that costs 2. */
  const fork = () => table(1, [0, 5, 1], [0, 0, 2], [0, 6, 1], [1, 1, 1], [2, 2, 2]);
  const forkAnswer = () => answer([1, 1, 2], [4, 0, 0], [0, 3, 4]);
  /** The state can wait for nothing, or stop at this cost. */
  const wait = (cost) => table(1, [0, 0, 0], [0, cost]);

  test("the true ones are proved, with the signs of each pair", () => {
    const { gainSigns, signs } = proveGainAndBias(fork(), forkAnswer());
    expect([gainSigns.join(), signs.join()]).toEqual(["0,1,0,0,0", "0,1,1,0,0"]);
    const cycle = table(1, [0, 1, 1], [1, -1, 0]);
    const cancelling = answer([0, 0], ["1/2", "-1/2"], [0, 1], [0, "1/2"]);
    expect(proveGainAndBias(cycle, cancelling).signs.join()).toBe("0,0");
    expect(proveGainAndBias(wait(-1), answer([0], [-1], [1])).signs.join()).toBe("0,0");
    expect(proveGainAndBias(wait(0), answer([0], [0], [1])).signs.join()).toBe("0,0");
  });

  test.each(["gain", "bias"])("they are refused with any %s moved by 1e-40", (part) => {
    for (const nudge of NUDGES) {
      for (const state of [0, 1, 2]) {
        const spoilt = forkAnswer();
        spoilt[part][state] = plus(spoilt[part][state], nudge);
        expect(() => proveGainAndBias(fork(), spoilt)).toThrow(/own check/);
      }
    }
  });

  test.each([
    ["a dearer action", fork, answer([1, 1, 2], [4, 0, 0], [2, 3, 4]), /does not satisfy/],
    ["another state's pair", fork, answer([1, 1, 2], [4, 0, 0], [3, 3, 4]), /does not satisfy/],
    ["a pair out of range", fork, answer([1, 1, 2], [4, 0, 0], [0, 3, 5]), /does not satisfy/],
    ["a worse gain", fork, answer([2, 1, 2], [-2, 0, 0], [1, 3, 4]), /improves/],
    ["a worse bias", fork, answer([1, 1, 2], [5, 0, 0], [2, 3, 4]), /improves/],
    ["waiting, as if it earned", () => wait(-1), answer([0], [-1], [0]), /without earning/],
    ["paying, where waiting is free", () => wait(1), answer([0], [1], [1]), /may do better/],
  ])("%s is refused", (_, model, claim, reason) => {
    expect(checkGainAndBias(model(), claim)).toMatch(reason);
  });

  test("a loop that loses needs no witness, although its state is worth more than 0", () => {
    const losing = table(1, [0, 1, 0], [0, 5]);
    expect(checkGainAndBias(losing, answer([0], [5], [1]))).toHaveProperty("signs");
  });

  test("a gain of 0 in one state does not excuse the others", () => {
    const split = table(1, [0, 1, 1], [1, 0, 1]);
    expect(checkGainAndBias(split, answer([1, 0], [0, 0], [0, 1]))).toMatch(/improves/);
  });

  test("nothing done to an answer after its proof changes what was proved", () => {
    const [model, claim] = [fork(), forkAnswer()];
    const first = proveGainAndBias(model, claim);
    for (const list of [claim.policy, first.policy, first.signs, first.gainSigns]) list.fill(2);
    const again = proveGainAndBias(model, { ...first, gain: ratios(7, 7, 7) });
    expect(again).toEqual(proveGainAndBias(fork(), forkAnswer()));
  });

  test("a proof is not taken from memory once its table has been written into", () => {
    const model = lend(fork());
    const proved = proveGainAndBias(model, forkAnswer());
    model.next.fill(0);
    expect(() => proveGainAndBias(model, proved)).toThrow(/wrote into the model/);
  });

  test("a proof for one table is none for another", () => {
    const proved = proveGainAndBias(wait(-1), answer([0], [-1], [1]));
    expect(() => proveGainAndBias(wait(-2), proved)).toThrow(/improves/);
  });
});

describe("the gate", () => {
  const loop = () => table("1/2", [0, 1, 0]);
  const stop = table(1, [0, 2]);
  const policy = Int32Array.of(0);
  const takers = {
    "proveStep, as this stage": (values) => proveStep(loop(), values, ratios(2)),
    "proveStep, as the next stage": (values) => proveStep(loop(), ratios(2), values),
    enclose: (values) => enclose(loop(), values),
    checkDiscounted: (values) => checkDiscounted(labelled(loop()), values, {}),
    "a bias": (bias) => proveGainAndBias(stop, { gain: ratios(0), bias, policy }),
    "a gain": (gain) => proveGainAndBias(table(1, [0, 2, 0]), { gain, bias: ratios(0), policy }),
    "a witness": (witness) =>
      proveGainAndBias(stop, { gain: ratios(0), bias: ratios(2), policy, witness }),
  };

  test.each(Object.entries(takers))(
    "%s takes only well-formed values, and keeps them",
    (_, take) => {
      expect(() => take([{ num: -2n, den: -1n }])).toThrow(/denominator is not positive/);
      expect(() => take([{ num: 0n, den: 0n }])).toThrow(/denominator is not positive/);
      expect(() => take([])).toThrow(/0 entries for 1 states/);
      expect(() => take(ratios(2, 2))).toThrow(/2 entries for 1 states/);
      const values = [{ num: 2n, den: 1n }];
      take(values);
      expect(() => (values[0].num = 3n)).toThrow(TypeError);
      expect(() => (values[0] = R(3))).toThrow(TypeError);
    },
  );

  test("a policy or a float guess of the wrong length is refused", () => {
    const short = { gain: ratios(0), bias: ratios(2), policy: Int32Array.of() };
    expect(() => proveGainAndBias(stop, short)).toThrow(/0 entries/);
    expect(() => encloseInFloats(twoStates(), floats(1))).toThrow(/1 entries/);
    expect(() => encloseTotal(stop, floats(1), floats(3, 3))).toThrow(/2 entries/);
  });

  test("a float enclosure does not follow its guess", () => {
    const guess = floats(2);
    const { centre } = encloseInFloats(loop(), guess);
    guess[0] = 3;
    expect(centre[0]).toBe(2);
  });

  const COLUMNS = "firstPair state action firstEntry next stops probability cost costSize".split(
    " ",
  );
  test.each(COLUMNS)("a write into the lent column %s is noticed, even if lent again", (name) => {
    const lent = twoStates();
    lend(lent);
    expect(encloseInFloats(lent, floats(0, 0))).toBeDefined();
    const column = lent[name];
    column[column.length - 1] += column instanceof Float64Array ? column.at(-1) * 2 ** -52 : 1;
    lend(lent);
    expect(() => encloseInFloats(lent, floats(0, 0))).toThrow(/wrote into the model/);
  });

  test("no proof is made of a table whose costs a solver has negated", () => {
    const lent = table("1/2", [0, 1, 1], [1, 1, 0]);
    lend(lent);
    lent.cost.fill(-1);
    const [v, x] = [ratios(2, 2), floats(2, 2)];
    for (const prove of [
      () => proveStep(lent, v, v),
      () => enclose(lent, v),
      () => encloseTotal(lent, x, x),
      () => checkGainAndBias(lent, { gain: ratios(0, 0), bias: v, policy }),
      () => checkPieces(labelled(lent), [], {}),
      () => judgeStagesInFloats(question(lent, {}), { stages: 1, terminalCosts: v }, {}),
    ])
      expect(prove).toThrow(/wrote into the model/);
  });
});

// It has a file of its own so that it runs beside the other tests.
import { toLean } from "exact-mdp/lean";
import { expect, test } from "vitest";
import { taxi } from "../models.js";
import { accepted, file, lean } from "./lean.js";

test("Lean accepts the optimum of Taxi's 500 states", () => {
  const { status, messages } = lean(file("taxi.lean", toLean(taxi())));
  expect([status, messages.map(({ data }) => data)]).toEqual([0, accepted("optimal")]);
});

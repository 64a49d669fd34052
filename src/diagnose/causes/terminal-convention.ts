import { range } from "../../common/data.js";
import { absorbs } from "../../model/graph.js";
import type { Cause } from "../case.js";
import { endsThere, faultStates, namesOf } from "../fault-states.js";

/** The claim goes wrong only where the process ends. */
export const terminalConvention: Cause = ({ model, evidence }) => {
  const found =
    evidence &&
    faultStates(evidence).find(({ states }) =>
      states.every((state) => endsThere(evidence.table, state)),
    );
  // Where most states can stop, a fault that is anywhere is likely to be in one.
  const ending =
    found && range(model.states.length).filter((state) => endsThere(evidence.table, state));
  const telling =
    found &&
    ending &&
    (found.states.every((state) => absorbs(evidence.table, state)) ||
      (ending.length / model.states.length) ** found.states.length <= 0.1);
  if (!found || !telling) return undefined;
  const message = (): string =>
    `${found.observed} ${namesOf(model, found)}, where the process ends or is absorbed. Most likely the solver ` +
    "has another convention there, such as a goal that is paid twice, or an entry that keeps its first value. " +
    "Give such a state no value beyond the payoffs that the model pays from it.";
  return {
    code: "terminal-convention",
    unexplained: found.unexplained,
    supersedes: ["local-fault"],
    message,
  };
};

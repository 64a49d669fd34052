import { print } from "../../node/output.js";
import { jsonDocument } from "../../report/json.js";
import { EXIT } from "../exit.js";
import type { Flags } from "./load.js";

/** Enough of Example 1 to show the pattern, while its fractions are still short. */
const EXAMPLE_ITERATIONS = 6;

export async function paperCommand(flags: Flags & { readonly discount: string }): Promise<number> {
  const { agrees, paperExamples } = await import("../../paper/examples/at-one-discount.js");
  const examples = paperExamples(flags.discount, EXAMPLE_ITERATIONS);
  if (!agrees(examples)) throw new Error("a computed number differs from its closed form");
  if (flags.json) print(jsonDocument({ ...examples, notes: [] }));
  else print((await import("../../report/text/paper.js")).paperText(examples));
  return EXIT.pass;
}

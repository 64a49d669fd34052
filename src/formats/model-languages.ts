/** The languages in which a model checker is given a model. They are not read, and are told how to export it. */
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";

const CONTINUOUS_TIME = "Only models in discrete time are covered: a DTMC, an MDP or a POMDP.";

/** A word as a shell needs it. */
function shellWord(word: string): string {
  return /^[\w./+-]+$/.test(word) ? word : `'${printable(word).replaceAll("'", "'\\''")}'`;
}

/** The file, and the same with another ending, as they stand in a command. */
function fileWords(name: string | undefined, ending: string): (other?: string) => string {
  const path = name !== undefined && /\.\w+$/.test(name) ? name : `model.${ending}`;
  return (other) => shellWord(other ? path.replace(/\w+$/, other) : path);
}

function refusePrism(code: string, name?: string): never {
  if (/^\s*(ctmc|stochastic|ctmdp|pta|popta)\b/m.test(code)) {
    throw new InputError(`this is PRISM source for a model in continuous time. ${CONTINUOUS_TIME}`);
  }
  const file = fileWords(name, "prism");
  const open = Array.from(
    code.matchAll(/\bconst\s+(?:\w+\s+)?(\w+)\s*;/g),
    ([, constant]) => `${constant}=…`,
  );
  const constants = open.length > 0 ? ` -const ${open.join(",")}` : "";
  // The .tra file of a POMDP has another form, which is not read.
  const [exported, given] = /^\s*pomdp\b/m.test(code) ? ["drn", "drn"] : ["all", "tra"];
  throw new InputError(
    "this is PRISM source, which is not read. Export its states with " +
      `prism ${file()}${constants} -exportmodel ${file(exported)}, and give ${file(given)}.`,
  );
}

function refuseJani(text: string, name?: string): never {
  if (/"type"\s*:\s*"(ctmc|ctmdp|ma|ta|pta|sta|ha|pha|sha)"/.test(text)) {
    throw new InputError(`this is JANI for a model in continuous time. ${CONTINUOUS_TIME}`);
  }
  const file = fileWords(name, "jani");
  /* eslint-disable no-restricted-syntax -- these flags are Storm's */
  throw new InputError(
    "this is JANI, which is not read. Export its states with " +
      `storm --jani ${file()} --buildfull --buildchoicelab --exportbuild ${file("drn")}, and give ${file("drn")}. ` +
      "Storm's --constants sets any constant that the file leaves open.",
  );
  /* eslint-enable no-restricted-syntax */
}

/** Refuses the PRISM language and JANI. Their marks are looked for in the first megabyte. */
export function refuseModelLanguage(text: string, name?: string): void {
  const start = text.slice(0, 1 << 20);
  if (/^\s*\{/.test(start)) {
    if (/"jani-version"\s*:/.test(start) || /\.jani$/i.test(name ?? "")) refuseJani(start, name);
  } else if (start.includes("endmodule")) {
    const code = start.replace(/\/\/.*/g, "");
    if (/^[ \t]*(\w+[ \t]+)?module\s+\w+/m.test(code)) refusePrism(code, name);
  }
}

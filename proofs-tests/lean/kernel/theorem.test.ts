// What the checker's theorem rests on, and that the code which runs is the code which it is about.
import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { CHECKER } from "./checker.js";
import { file } from "./lean.js";

/** Lists each definition of ours whose compiled code could differ from what the kernel sees. */
const AUDIT = `import Lean
import Theorem
import Main
open Lean
#print axioms checker_is_sound
partial def planted (n : Nat) : Nat := planted n
@[implemented_by Nat.succ] def swapped (n : Nat) : Nat := n
run_meta do
  let env ← getEnv
  let mut infos := env.constants.map₂.toList.map (·.2)
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless [\`Init, \`Std, \`Lean].contains module.getRoot do infos := data.constants.toList ++ infos
  let mut found := #[]
  for info in infos do
    let name := info.name
    if name.isInternalDetail then continue
    if info.isUnsafe || info.isPartial || info matches .opaqueInfo _ | .axiomInfo _ || isExtern env name ||
        (Compiler.getImplementedBy? env name).isSome || Compiler.hasCSimpAttribute env name then
      found := found.push name.toString
  unless infos.any (·.name == \`Certificate.check) do throwError "the checker was not searched"
  logInfo s!"{found.qsort}"
`;

test("the theorem has the three standard axioms, and nothing is unsafe, partial or replaced", () => {
  const env = { ...process.env, LEAN_PATH: dirname(CHECKER) };
  const { stdout } = spawnSync("lean", [file("Audit.lean", AUDIT)], { encoding: "utf8", env });
  console.log(stdout.split("\n")[0]);
  expect(stdout).toBe(
    "'checker_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound]\n#[planted, swapped]\n",
  );
});

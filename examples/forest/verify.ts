/**
 * `npm start`. claim.json holds what pymdptoolbox's value iteration reports for its forest example.
 * The command is meant to refute it, so this script succeeds when the command exits with 1.
 */
import { spawnSync } from "node:child_process";

const words = ["verify", "examples/forest/model.json", "examples/forest/claim.json"];
// A reader that leaves early, as `head` does, is no error.
process.stdout.on("error", () => undefined);
console.log(`$ exact-mdp ${words.join(" ")}`);
const { status } = spawnSync(process.execPath, ["dist/exact-mdp.cjs", ...words], {
  stdio: "inherit",
});
process.exitCode = status === 1 ? 0 : 1;

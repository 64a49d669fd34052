/** Node's own `spawn`, except that on Windows it also finds scripts and .cmd files, as a shell would. */
declare module "cross-spawn" {
  export { spawn as default } from "node:child_process";
}

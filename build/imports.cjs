/* global module */
/** The rules on imports that need the whole graph. eslint.config.js has those on single files. */
module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      name: "the-certificate-reaches-no-solver",
      severity: "error",
      from: { path: "^src/certificate/" },
      to: {
        reachable: true,
        path: "^src/",
        pathNot: "^src/(common|exact|model|claim|certificate)/",
      },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: "node_modules", exclude: "compiled\\.ts$" },
};

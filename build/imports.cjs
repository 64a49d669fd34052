/* global module */
/** The rules on imports that need the whole graph. eslint.config.js has those on single files. */
module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      // Even exact/ is out of reach, because its gcd lets doubles guess the quotients.
      name: "the-paper-reaches-no-float",
      severity: "error",
      from: { path: "^src/paper/" },
      to: { reachable: true, path: "^src/", pathNot: "^src/(common|paper)/" },
    },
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
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: "node_modules",
    exclude: "(compiled|embedded)\\.ts$",
  },
};

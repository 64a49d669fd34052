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
        pathNot: "^src/(common|exact|model|question|certificate)/",
      },
    },
    {
      // Of model/build it needs only the making of a table and its exact rows, for a mixed policy.
      name: "the-certificate-reaches-no-reader",
      severity: "error",
      from: { path: "^src/(question|certificate)/" },
      to: {
        reachable: true,
        path: "^src/model/",
        pathNot: [
          "^src/model/(column|graph|labels|model|table|tuples|variants)\\.ts$",
          "^src/model/build/(decimal-pair|exact-pair|normalize|number-column|repair|tabulate|written)\\.ts$",
        ],
      },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: "node_modules",
    exclude: "(compiled|embedded)\\.ts$",
  },
};

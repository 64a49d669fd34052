import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders of src, lowest first. Each may import only those before it. */
const LAYERS = [
  "common",
  "exact",
  "paper",
  "model",
  "question",
  "certificate",
  "claim",
  "numeric",
  "paper-api",
  "criteria",
  "solve",
  "diagnose",
  "verify",
  "formats",
  "families",
  "audit",
  "lean",
  "report",
  "testing",
  "node",
  "cli",
  "python",
];

function forbiddenImports(layer) {
  const above = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const patterns = [
    {
      regex: `^(\\.\\./)+((${[...above, "src"].join("|")})/|index\\.js)`,
      message: `${layer}/ may import only the folders before it in docs/architecture.md.`,
    },
  ];
  if (!["node", "cli", "python"].includes(layer)) {
    patterns.push({ regex: "^node:", message: "The core must run in a browser." });
  }
  if (layer !== "testing") {
    patterns.push({ regex: "^(vitest|fast-check)", message: "These peers are optional." });
  }
  if (layer !== "exact" && layer !== "paper") {
    patterns.push({
      regex: "^(fraction|big)\\.js$",
      allowTypeImports: true,
      message:
        "Only exact/ and paper/ make Fractions and Bigs: their constructors approximate floats.",
    });
  }
  return patterns;
}

const FLAG_IN_AN_ERROR = {
  selector:
    "NewExpression[callee.name=/^(Input|Limit)Error$/] :matches(Literal[value=/(^| )--/], TemplateElement[value.raw=/(^| )--/])",
  message: "Name an option with say and option, so that each front end can spell it.",
};

const PACKED_DECLARATION = {
  selector:
    "VariableDeclarator[id.type='ArrayPattern'] > ArrayExpression.init:not(:has(> SpreadElement))",
  message: "Declare each variable in a statement of its own.",
};

export default defineConfig(
  { ignores: ["dist"] },
  { files: ["**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["src/**/*.ts", "bench/**/*.ts", "examples/**/*.ts", "build/*.ts"],
    ignores: ["**/*.test.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "no-restricted-syntax": ["error", FLAG_IN_AN_ERROR, PACKED_DECLARATION] },
  },
  LAYERS.map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns: forbiddenImports(layer) }] },
  })),
);

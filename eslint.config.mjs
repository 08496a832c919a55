// Strict typed linting of all code, and the order of the layers: a folder imports only from the folders before it.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

const LAYERS = ["db", "syntax", "names", "types", "rules", "mir", "borrows", "logic", "goals", "solver", "explain"];
const ORDER = [...LAYERS, "project", "verify", "ide", "lsp", "cli"];

/** Modules that only some layers may import. */
const CONFINED = [
  { regex: "tree-sitter", to: ["syntax"] },
  { regex: "^z3-solver", to: ["solver"] },
  { regex: "^vscode-(languageserver|jsonrpc)", to: ["lsp"] },
  { regex: "^(node:)?fs", to: ["syntax", "solver", "project", "lsp", "cli"] },
  { regex: "^(node:)?(child_process|net|tls|dgram|https?|http2)$|^vscode$|/client/", to: [] },
];

function restrict(files, patterns) {
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const layering = ORDER.map((layer, index) =>
  restrict(`server/src/${layer}/**`, [
    ...ORDER.slice(index + 1).map((later) => ({
      regex: `^(\\.\\./)+${later}/`,
      message: `${layer}/ comes before ${later}/ and cannot import from it.`,
    })),
    ...CONFINED.filter(({ to }) => !to.includes(layer)).map(({ regex, to }) => ({
      regex,
      message: to.length > 0 ? `Only ${to.join("/, ")}/ may import this.` : "The server never needs this.",
    })),
  ]),
);

export default defineConfig(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  { files: ["**/*.mjs"], extends: [ts.configs.strict], languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: "tsconfig.test.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true, allowBoolean: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["{client,server,shared}/src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  layering,
  restrict("client/src/**", [{ regex: "/server/", message: "The client talks to the server through LSP only." }]),
  restrict("shared/src/**", [{ regex: "/(server|client)/", message: "shared/ depends on neither side." }]),
);

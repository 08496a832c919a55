// Strict typed linting of all code, and the order of the layers: a folder imports only from the folders before it.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

const LAYERS = ["db", "syntax", "names", "types", "rules", "mir", "borrows", "logic", "goals", "solver", "explain"];
const ORDER = [...LAYERS, "inference", "project", "verify", "ide", "lsp", "cli"];

/** The order of a layer's sub-folders. The files beside them come last, but for those in `base`, which come first. */
const PARTS = {
  goals: { base: [], parts: ["theory", "contracts", "cells", "exec"] },
  solver: { base: ["query"], parts: ["encode", "z3", "search"] },
};

/** Modules that only some layers may import. */
const CONFINED = [
  { regex: "tree-sitter", to: ["syntax"] },
  { regex: "^z3-solver", to: ["solver"] },
  { regex: "^vscode-(languageserver|jsonrpc)", to: ["lsp"] },
  { regex: "^(node:)?fs", to: ["syntax", "solver", "project", "lsp", "cli"] },
  { regex: "^(node:)?(child_process|net|tls|dgram|https?|http2)$|^vscode$|/client/", to: [] },
];

const DECLARATION = ":matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration";
const EMPTY_TABLE = "NewExpression[callee.name=/^(Weak)?(Map|Set)$/][arguments.length=0]";
const READONLY = "[id.typeAnnotation.typeAnnotation.typeName.name=/^Readonly/]";

/** State in a module outlives every edit, and no query knows of it. */
const MODULE_STATE = [
  `${DECLARATION}[kind!="const"]`,
  `${DECLARATION} > VariableDeclarator:not(${READONLY}) > ${EMPTY_TABLE}`,
].map((selector) => ({ selector, message: "Keep state in a query, in `derived`, or in a field of its owner." }));

function restrict(files, patterns) {
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

/** What a layer may not import from outside itself. */
function forbidden(layer) {
  return [
    ...ORDER.slice(ORDER.indexOf(layer) + 1).map((later) => ({
      regex: `^(\\.\\./)+${later}/`,
      message: `${layer}/ comes before ${later}/ and cannot import from it.`,
    })),
    ...CONFINED.filter(({ to }) => !to.includes(layer)).map(({ regex, to }) => ({
      regex,
      message: to.length > 0 ? `Only ${to.join("/, ")}/ may import this.` : "The server never needs this.",
    })),
  ];
}

const layering = ORDER.map((layer) => restrict(`server/src/${layer}/**`, forbidden(layer)));

const partLayering = Object.entries(PARTS).flatMap(([layer, { parts, base }]) =>
  parts.flatMap((part, index) =>
    [1, 2].map((depth) =>
      restrict(`server/src/${layer}/${part}${"/*".repeat(depth)}.ts`, [
        ...forbidden(layer),
        ...parts.slice(index + 1).map((later) => ({
          regex: `^(\\.\\./)+${later}/`,
          message: `${layer}/${part}/ comes before ${layer}/${later}/ and cannot import from it.`,
        })),
        {
          regex: `^(\\.\\./){${depth}}(?!(${base.join("|")})$)[^/]+$`,
          message: `The entry files of ${layer}/ come after its sub-folders.`,
        },
      ]),
    ),
  ),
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
  {
    files: ["server/src/**/*.ts"],
    ignores: ["server/src/db/**"],
    rules: { "no-restricted-syntax": ["error", ...MODULE_STATE] },
  },
  layering,
  partLayering,
  restrict("client/src/**", [{ regex: "/server/", message: "The client talks to the server through LSP only." }]),
  restrict("shared/src/**", [{ regex: "/(server|client)/", message: "shared/ depends on neither side." }]),
);

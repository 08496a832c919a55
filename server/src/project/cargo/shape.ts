// Values of the wrong kind in a manifest. Cargo refuses them, and to read one as missing would leave code unchecked.
import { isTable, type Table, type TomlFiles } from "../toml";

const KINDS = {
  "a table": isTable,
  "a string": (value: unknown): boolean => typeof value === "string",
  "`true` or `false`": (value: unknown): boolean => typeof value === "boolean",
  "a version or a table": (value: unknown): boolean => typeof value === "string" || isTable(value),
};

const DEPENDENCIES = ["dependencies", "dev-dependencies", "build-dependencies"];
const LISTS = DEPENDENCIES.flatMap((list) => [list, `target.*.${list}`, `workspace.${list}`]);
const within = (paths: readonly string[], ...keys: string[]): readonly string[] =>
  paths.flatMap((path) => keys.map((key) => `${path}.${key}`));

/** `*` stands for each key of a table, or each element of a list. Lists of strings are checked where they are read. */
const EXPECTED: readonly (readonly [keyof typeof KINDS, readonly string[]])[] = [
  ["a table", ["package", "workspace", "lib", "bin.*", "features", "target", "target.*", "patch", "profile", ...LISTS]],
  ["a version or a table", within(LISTS, "*")],
  [
    "a string",
    [
      "package.name",
      "package.workspace",
      ...within(["lib", "bin.*"], "name", "path"),
      ...within(LISTS, "*.path", "*.package"),
    ],
  ],
  [
    "`true` or `false`",
    ["package.autolib", "package.autobins", "lib.proc-macro", ...within(LISTS, "*.optional", "*.default-features")],
  ],
];

/** The values at `path`, each with the last key on the way to it. */
function valuesAt(value: unknown, [first, ...rest]: readonly string[], key: string): readonly [string, unknown][] {
  if (first === undefined) return [[key, value]];
  if (Array.isArray(value)) return first === "*" ? value.flatMap((each) => valuesAt(each, rest, key)) : [];
  const entries = isTable(value) ? Object.entries(value) : [];
  return entries.flatMap(([name, each]) => (first === "*" || first === name ? valuesAt(each, rest, name) : []));
}

export function checkShape(files: TomlFiles, manifest: string, toml: Table): void {
  for (const [kind, paths] of EXPECTED) {
    for (const [key, value] of paths.flatMap((path) => valuesAt(toml, path.split("."), path))) {
      if (!KINDS[kind](value)) files.complain(manifest, key, `\`${key}\` must be ${kind}`);
    }
  }
}

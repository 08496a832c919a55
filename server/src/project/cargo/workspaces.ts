// Which workspace a manifest belongs to.
import { dirname, join, resolve } from "node:path";
import { isWithin } from "../files";
import { type Table, table, text, type TomlFiles } from "../toml";

export const MANIFEST = "Cargo.toml";

export function packageTable(toml: Table | undefined): Table | undefined {
  const about = toml?.package ?? toml?.project;
  return about === undefined ? undefined : table(about);
}

/** `exclude` names folders, with all under them, and takes no patterns. A member that is spelled out overrules it. */
export function excludes(files: TomlFiles, root: string, manifest: string): boolean {
  const workspace = table(files.read(root)?.workspace);
  const isUnder = (key: string): boolean =>
    files.strings(root, workspace, key).some((folder) => isWithin(manifest, resolve(dirname(root), folder)));
  return isUnder("exclude") && !isUnder("members");
}

/** The manifest that has the `[workspace]`. A package that is in none is its own root. */
export function rootOf(files: TomlFiles, manifest: string): string {
  const pointer = (file: string): string | undefined => {
    const given = text(packageTable(files.read(file))?.workspace);
    return given === undefined ? undefined : resolve(dirname(file), given, MANIFEST);
  };
  for (let folder = dirname(manifest); ; folder = dirname(folder)) {
    const file = join(folder, MANIFEST);
    if (files.read(file)?.workspace && (file === manifest || !excludes(files, file, manifest))) return file;
    const root = pointer(file);
    if (root !== undefined || folder === dirname(folder)) return root ?? manifest;
  }
}

/** Whether a package gets the features that tests, build scripts and other platforms ask for, as under resolver 1. */
export function unifiesAll(files: TomlFiles, root: string): boolean {
  const toml = files.read(root);
  const [workspace, about] = [table(toml?.workspace), table(packageTable(toml))];
  const edition = table(about.edition).workspace === true ? table(workspace.package).edition : about.edition;
  const resolver = text(workspace.resolver) ?? text(about.resolver);
  return resolver === undefined ? (text(edition) ?? "2015") < "2021" : resolver === "1";
}

// The library, the binaries and the build script of a package: those that it declares, and those that Cargo finds.
import { basename, dirname, join, resolve } from "node:path";
import { type Table, table, text, type TomlFiles } from "../toml";

export interface BuildTarget {
  readonly name: string;
  readonly root: string;
  readonly edition: number;
  readonly requiredFeatures: readonly string[];
}

export interface Targets {
  readonly library: BuildTarget | undefined;
  readonly isProcMacro: boolean;
  readonly binaries: readonly BuildTarget[];
  readonly buildScripts: readonly string[];
}

/** What the targets of a manifest take from its `[package]`. */
interface Owner {
  readonly manifest: string;
  readonly toml: Table;
  readonly about: Table;
  readonly name: string;
  readonly edition: number;
}

export function editionOf(files: TomlFiles, manifest: string, written: unknown, otherwise: number): number {
  if (written === undefined) return otherwise;
  if (/^20\d\d$/.test(text(written) ?? "")) return Number(written);
  files.complain(manifest, "edition", 'the edition must be a year in quotes, such as "2024"');
  return 2024;
}

/** Without a `path`, its root is the first of `usual` that exists. */
function targetOf(
  files: TomlFiles,
  owner: Owner,
  declared: Table,
  name: string,
  usual: readonly string[],
): BuildTarget {
  const { manifest } = owner;
  const given = text(declared.path);
  const places = (given === undefined ? usual : [given]).map((place) => resolve(dirname(manifest), place));
  return {
    name,
    root: places.find((place) => files.exists(place)) ?? places[0] ?? manifest,
    edition: editionOf(files, manifest, declared.edition, owner.edition),
    requiredFeatures: files.strings(manifest, declared, "required-features"),
  };
}

function libraryOf(files: TomlFiles, owner: Owner): BuildTarget | undefined {
  const { toml, about, edition } = owner;
  const name = text(table(toml.lib).name) ?? owner.name.replaceAll("-", "_");
  const usual = ["src/lib.rs", ...(toml.lib && edition === 2015 ? [`src/${name}.rs`] : [])];
  const library = targetOf(files, owner, table(toml.lib), name, usual);
  return toml.lib || (about.autolib !== false && files.exists(library.root)) ? library : undefined;
}

function binariesOf(files: TomlFiles, owner: Owner, hasLibrary: boolean): readonly BuildTarget[] {
  const { manifest, toml, about, edition } = owner;
  const bin = join(dirname(manifest), "src", "bin");
  const entries = files.reader.list(bin).filter((entry) => !entry.startsWith("."));
  const found = [
    targetOf(files, owner, {}, owner.name, ["src/main.rs"]),
    ...entries.flatMap((entry) => {
      const place = join(bin, entry);
      if (files.reader.kind(place) === "folder") return targetOf(files, owner, {}, entry, [join(place, "main.rs")]);
      return entry.endsWith(".rs") ? targetOf(files, owner, {}, basename(entry, ".rs"), [place]) : [];
    }),
  ].filter(({ root }) => files.exists(root));
  if (toml.bin !== undefined && !Array.isArray(toml.bin))
    files.complain(manifest, "bin", "write `[[bin]]` for a binary");
  const declared = (Array.isArray(toml.bin) ? toml.bin : []).map(table).map((each) => {
    const name = text(each.name) ?? owner.name;
    const older = [...(hasLibrary ? [] : [`src/${name}.rs`]), "src/main.rs", "src/bin/main.rs"];
    const usual = found.filter((target) => target.name === name).map(({ root }) => root);
    return targetOf(files, owner, each, name, [...usual, `src/bin/${name}.rs`, ...(edition === 2015 ? older : [])]);
  });
  // In the first edition, to declare a binary is to declare them all.
  const isSearched = typeof about.autobins === "boolean" ? about.autobins : edition > 2015 || toml.bin === undefined;
  if (!isSearched) return declared;
  const paths = (Array.isArray(toml.bin) ? toml.bin : []).flatMap((each) => text(table(each).path) ?? []);
  const isNew = ({ name, root }: BuildTarget): boolean =>
    !declared.some((each) => each.name === name) && !paths.some((path) => resolve(dirname(manifest), path) === root);
  return [...declared, ...found.filter(isNew)];
}

function buildScriptsOf(files: TomlFiles, { manifest, about: { build } }: Owner): readonly string[] {
  const usual = join(dirname(manifest), "build.rs");
  if (build === undefined || build === true) return build || files.exists(usual) ? [usual] : [];
  return [build].flat().flatMap((each) => (typeof each === "string" ? resolve(dirname(manifest), each) : []));
}

export function targetsOf(files: TomlFiles, owner: Owner): Targets {
  const lib = table(owner.toml.lib);
  const library = libraryOf(files, owner);
  const types = [lib["crate-type"] ?? lib.crate_type].flat();
  return {
    library,
    isProcMacro: (lib["proc-macro"] ?? lib.proc_macro) === true || types.includes("proc-macro"),
    binaries: binariesOf(files, owner, library !== undefined),
    buildScripts: buildScriptsOf(files, owner),
  };
}

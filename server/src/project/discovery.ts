// Finds the crates that a path stands for, and the crates that a file may belong to.
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type CrateSource, looseCrate } from "../names/source";
import { InputError } from "./input-error";
import { loadCargo } from "./cargo";
import { isWithin, readContent, statOf } from "./files";
import { findAbove, type Notice } from "./settings";

/** A crate to check, with the manifests that describe it. */
export interface Target {
  readonly source: CrateSource;
  readonly manifests: readonly string[];
  readonly notices: readonly Notice[];
}

export const MANIFEST = "Cargo.toml";

const disk = {
  text(path: string): string | undefined {
    const content = readContent(path);
    return content && "text" in content ? content.text : undefined;
  },
  list(folder: string): string[] {
    try {
      return readdirSync(folder).sort();
    } catch {
      return [];
    }
  },
};

export function looseTarget(file: string): Target {
  return { source: looseCrate(file), manifests: [], notices: [] };
}

/** Throws an `InputError` when the manifest gives no crate. */
export function cargoTargets(manifest: string, features: readonly string[]): readonly Target[] {
  const { members, manifests, problems } = loadCargo(manifest, disk, features);
  if (members.length === 0) {
    const reasons = problems.map(({ file, line, message }) => `${file}:${line}: ${message}`);
    throw new InputError(reasons.join("\n") || `${manifest} describes no library or binary to check`);
  }
  const notices = problems.map((problem) => ({ ...problem, code: "manifest" }));
  return members.map((source) => ({ source, manifests, notices }));
}

/** The crates that may have `file` among their modules, the likeliest first. Only loading one tells for sure. */
export function candidatesFor(file: string, features: readonly string[]): readonly Target[] {
  const manifest = findAbove(file, MANIFEST);
  if (manifest === undefined) return [];
  const { members, manifests, problems } = loadCargo(manifest, disk, features);
  const notices = problems.map((problem) => ({ ...problem, code: "manifest" }));
  const rooted = members.filter(({ root }) => root === file);
  const near = rooted.length > 0 ? rooted : members.filter(({ root }) => isWithin(file, dirname(root)));
  return near.map((source) => ({ source, manifests, notices }));
}

/** The manifests and the `.rs` files under a folder, without entering packages, hidden folders or build output. */
export function sourcesUnder(folder: string): readonly string[] {
  const names = disk.list(folder);
  if (names.includes(MANIFEST)) return [join(folder, MANIFEST)];
  const paths = names.filter((name) => !/^(\.|target$|node_modules$)/.test(name)).map((name) => join(folder, name));
  const isRoot = (path: string): boolean => ["lib.rs", "main.rs"].includes(basename(path));
  const files = paths.filter((path) => path.endsWith(".rs") && statOf(path)?.isFile());
  // Links to folders are not followed, as they may form a cycle.
  const folders = new Set(realFolders(folder));
  return [
    ...files.filter(isRoot),
    ...files.filter((path) => !isRoot(path)),
    ...paths.filter((path) => folders.has(basename(path))).flatMap(sourcesUnder),
  ];
}

function realFolders(folder: string): readonly string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

// Finds the crates that a path stands for, and the crates that a file may belong to.
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { memo } from "../../../shared/src/util";
import { type CrateSource, looseCrate } from "../names/source";
import { InputError } from "./input-error";
import { type CargoProject, loadCargo } from "./cargo/crates";
import { MANIFEST } from "./cargo/workspaces";
import { isWithin, statOf } from "./files";
import { findAbove, type Notice } from "./settings";
import type { Survey } from "./survey";
import type { CargoChoice } from "./cargo/selection";

/** A crate to check. */
export interface Target {
  readonly source: CrateSource;
  /** See `identityOf`. */
  readonly identity: string;
  /** What was read to find it. */
  readonly survey: Survey;
  readonly notices: readonly Notice[];
}

export { MANIFEST };

/** Equal for two crates just when they are compiled alike. One root file may be compiled in several ways. */
export function identityOf(source: CrateSource, known = new Map<CrateSource, string>()): string {
  return memo(known, source, () => {
    const dependencies = source.dependencies.map((each) => ({
      ...each,
      source: each.source && identityOf(each.source, known),
    }));
    // The `cfg` of an external crate is worked out only if the crate is read, and follows from that of its user.
    const { root, features, external } = source;
    const described = external === undefined ? { ...source, dependencies } : { root, features, dependencies };
    return createHash("sha1").update(JSON.stringify(described)).digest("base64");
  });
}

export function looseTarget(file: string, survey: Survey): Target {
  const source = looseCrate(file);
  return { source, identity: identityOf(source), survey, notices: [] };
}

function targetsOf({ members, problems: notices }: CargoProject, survey: Survey): readonly Target[] {
  const known = new Map<CrateSource, string>();
  return members.map((source) => ({ source, identity: identityOf(source, known), survey, notices }));
}

/** Throws an `InputError` when the manifest gives no crate. */
export function cargoTargets(
  manifest: string,
  features: readonly string[],
  survey: Survey,
  choice?: CargoChoice,
): readonly Target[] {
  const project = loadCargo(manifest, survey, features, choice);
  if (project.members.length > 0) return targetsOf(project, survey);
  const reasons = project.problems.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  throw new InputError(reasons.join("\n") || `${manifest} describes no library or binary to check`);
}

/** The crates that may have `file` among their modules, the likeliest first. Only loading one tells for sure. */
export function candidatesFor(
  file: string,
  features: readonly string[],
  survey: Survey,
  choice?: CargoChoice,
): readonly Target[] {
  const manifest = findAbove(file, MANIFEST, survey);
  if (manifest === undefined) return [];
  const targets = targetsOf(loadCargo(manifest, survey, features, choice), survey);
  const rooted = targets.filter(({ source }) => source.root === file);
  return rooted.length > 0 ? rooted : targets.filter(({ source }) => isWithin(file, dirname(source.root)));
}

/** The manifests and the `.rs` files under a folder, without entering packages, hidden folders or build output. */
export function sourcesUnder(folder: string, survey: Survey): readonly string[] {
  const names = survey.list(folder);
  if (names.includes(MANIFEST)) return [join(folder, MANIFEST)];
  const paths = names.filter((name) => !/^(\.|target$|node_modules$)/.test(name)).map((name) => join(folder, name));
  const isRoot = (path: string): boolean => ["lib.rs", "main.rs"].includes(basename(path));
  const files = paths.filter((path) => path.endsWith(".rs") && statOf(path)?.isFile());
  // Links to folders are not followed, as they may form a cycle.
  const folders = new Set(realFolders(folder));
  return [
    ...files.filter(isRoot),
    ...files.filter((path) => !isRoot(path)),
    ...paths.filter((path) => folders.has(basename(path))).flatMap((path) => sourcesUnder(path, survey)),
  ];
}

function realFolders(folder: string): readonly string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

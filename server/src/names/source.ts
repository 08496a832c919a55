// What name resolution is handed: crates and their files. It never reads the disk.
import * as path from "node:path";
import type { Document } from "../syntax/document";
import type { Cfg } from "./attributes/cfg-options";

export interface Files {
  document(file: string): Document | undefined;
}

export interface Dependency {
  /** The name that the code uses. */
  readonly name: string;
  /** Missing when the source is out of sight. */
  readonly source: CrateSource | undefined;
  /** The package's own crate name, when the manifest renames it. */
  readonly package?: string;
  /** It is out of sight, but known to export nothing but macros. */
  readonly isProcMacro?: boolean;
  /** For Creusot's library: it is optional and off, or for `cfg(creusot)` alone, so that a plain build does without it. */
  readonly isUnbuilt?: true;
  /** For the same: the versions that the manifest takes, such as `0.13`. */
  readonly version?: string | undefined;
  /** For the same: no manifest turns on its feature `sc-drf`. */
  readonly lacksScDrf?: true;
}

export interface CrateSource {
  readonly name: string;
  readonly edition: number;
  readonly root: string;
  readonly features: readonly string[];
  /** Missing for that of a plain build. */
  readonly cfg?: Cfg;
  readonly dependencies: readonly Dependency[];
  /** There is no manifest, so any unknown name may be a dependency. */
  readonly loose?: boolean;
  /** The folder of a package from a registry, from git or from a patch. No run verifies its code. */
  readonly external?: string;
}

/** A file that belongs to no Cargo project. */
export function looseCrate(file: string): CrateSource {
  const name = path.basename(file, ".rs").replace(/\P{XID_Continue}/gu, "_");
  return { name, edition: 2024, root: file, features: [], dependencies: [], loose: true };
}

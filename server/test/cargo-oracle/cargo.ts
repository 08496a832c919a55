// Asks Cargo what it makes of a project: its members, and each call of rustc, with the `cfg` that rustc then has.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export interface Compilation {
  /** Ends the names of its output files. */
  readonly suffix: string;
  readonly name: string;
  readonly root: string;
  readonly edition: number;
  /** Whether its package was asked for. */
  readonly isPrimary: boolean;
  readonly cfg: readonly string[];
  /** The file of each crate that it may name. */
  readonly externs: ReadonlyMap<string, string>;
}

export interface Answer {
  /** The manifests of the workspace's members, if the manifest is the workspace's. */
  readonly members: readonly string[] | undefined;
  readonly compilations: readonly Compilation[];
}

export interface Question {
  readonly manifest: string;
  readonly features: readonly string[];
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** An empty folder. */
  readonly scratch: string;
}

/** Stands in for rustc. Only build scripts are compiled, and they use none of their dependencies. */
const RECORDER = `#!/bin/sh
case "$*" in *--crate-name\\ build_script_*|*--print*|*-vV*) exec "$@";; esac
file=$(mktemp "$(dirname "$0")/calls/XXXXXX")
printf '%s\\n' "$PWD" "$CARGO_PRIMARY_PACKAGE" "$@" "" > "$file"
"$@" --print cfg >> "$file"
`;

/** The oracle compares Portent's one target with the machine's own. */
export function hasCargo(): boolean {
  const { status, stdout } = spawnSync("cargo", ["-vV"], { encoding: "utf8" });
  return status === 0 && stdout.includes("host: x86_64-unknown-linux-gnu");
}

function compilationOf(record: string): Compilation {
  const [folder = "", primary, ...lines] = record.trimEnd().split("\n");
  const args = lines.slice(0, lines.lastIndexOf(""));
  const after = (flag: string): string[] => args.filter((_, index) => args[index - 1] === flag);
  const value = (prefix: string): string => args.find((arg) => arg.startsWith(prefix))?.slice(prefix.length) ?? "";
  const externs = after("--extern").map((each) => each.split("="));
  return {
    suffix: value("extra-filename="),
    name: after("--crate-name").join(),
    root: resolve(folder, args.find((arg) => arg.endsWith(".rs")) ?? ""),
    edition: Number(value("--edition=")),
    isPrimary: primary === "1",
    cfg: lines.slice(args.length + 1),
    externs: new Map(externs.flatMap(([name = "", file]) => (file === undefined ? [] : [[name, file]]))),
  };
}

/** Cargo's error, if it refuses the project. */
export function askCargo({ manifest, features, environment, scratch }: Question): Answer | string {
  const [recorder, calls] = [join(scratch, "record"), join(scratch, "calls")];
  mkdirSync(calls, { recursive: true });
  writeFileSync(recorder, RECORDER, { mode: 0o755 });
  const env = { ...environment, RUSTC_WRAPPER: recorder, CARGO_TARGET_DIR: join(scratch, "target") };
  const cargo = (...args: string[]) =>
    spawnSync("cargo", [...args, "--offline"], { cwd: dirname(manifest), env, encoding: "utf8" });
  const metadata = cargo("metadata", "--no-deps", "--format-version=1");
  if (metadata.status !== 0) return metadata.stderr;
  const described = JSON.parse(metadata.stdout) as { workspace_root: string; packages: { manifest_path: string }[] };
  const isRoot = described.workspace_root === dirname(manifest);
  const build = cargo(
    "build",
    "--quiet",
    ...(isRoot ? ["--workspace"] : []),
    ...features.map((each) => `--features=${each}`),
  );
  if (build.status !== 0) return build.stderr;
  return {
    members: isRoot ? described.packages.map((pack) => pack.manifest_path) : undefined,
    compilations: readdirSync(calls).map((name) => compilationOf(readFileSync(join(calls, name), "utf8"))),
  };
}

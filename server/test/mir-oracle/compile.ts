// Has rustc print the MIR of a crate. Cargo builds a plain crate; one with contracts is erased and given to rustc directly.
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, resolve } from "node:path";
import { memo, must } from "../../../shared/src/util";
import type { CrateSource } from "../../src/names/source";
import { eraseSpecifications, removeFaults, STUB } from "./erase";

/** An error of rustc's, for which a body or an item was left out. */
export interface Fault {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface Compiled {
  readonly mir: string;
  readonly faults: readonly Fault[];
  /** The file that a path in the MIR stands for. */
  sourceOf(path: string): string;
}

export class NotCompiled extends Error {}

/** `-Zunpretty=mir` prints the text of `--emit=mir`, and generates no code. No optimisation and no unwinding, whole paths and positions, and none of the checks that a debug build inserts. */
const MIR_FLAGS = [
  ...["-Zunpretty=mir", "-Zmir-opt-level=0", "-Zmir-include-spans=on", "-Ztrim-diagnostic-paths=no", "-Cpanic=abort"],
  ...["-Coverflow-checks=off", "-Cdebug-assertions=on", "-Zub-checks=no", "--cap-lints=allow"],
];
const MAX_ROUNDS = 40;

/** `RUSTC_BOOTSTRAP` lets a stable compiler take the `-Z` flags, for this crate alone. */
function run(command: string, args: readonly string[], crate: string, cwd: string): SpawnSyncReturns<string> {
  const env = { ...process.env, RUSTC_BOOTSTRAP: crate };
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 30, env, cwd });
  if (result.error) throw new Error(`cannot run ${command}: ${result.error.message}`);
  return result;
}

/** The MIR is kept in `folder`, and taken from there when it is asked for again. */
export function compileWithCargo(source: CrateSource, folder: string): Compiled {
  const name = source.root.replace(/\W/g, "_").slice(-200);
  const output = join(folder, `${name}.mir`);
  if (!existsSync(output)) {
    const { stdout, stderr } = run("cargo", ["metadata", "--no-deps", "--format-version=1"], "", dirname(source.root));
    if (stdout === "") throw new Error(`Cargo cannot read the package of ${source.root}:\n${stderr}`);
    const { packages, workspace_root } = JSON.parse(stdout) as {
      workspace_root: string;
      packages: { manifest_path: string; targets: { name: string; kind: string[]; src_path: string }[] }[];
    };
    const targets = packages.flatMap(({ manifest_path, targets }) => targets.map((it) => ({ ...it, manifest_path })));
    const target = must(
      targets.find(({ src_path }) => resolve(src_path) === source.root),
      `Cargo to know ${source.root}`,
    );
    const which = target.kind.includes("bin") ? ["--bin", target.name] : ["--lib"];
    const cargo = ["rustc", ...which, "--profile=check", "--target-dir", join(folder, "target"), "--"];
    const lock = join(workspace_root, "Cargo.lock");
    const hadLock = existsSync(lock);
    const built = run("cargo", [...cargo, ...MIR_FLAGS], source.name, dirname(target.manifest_path));
    if (!hadLock) rmSync(lock, { force: true });
    if (built.status !== 0) throw new NotCompiled(`Cargo cannot build ${source.name}:\n${built.stderr.slice(-2000)}`);
    writeFileSync(output, built.stdout);
  }
  return { mir: readFileSync(output, "utf8"), faults: [], sourceOf: (path) => (isAbsolute(path) ? path : source.root) };
}

interface Message {
  readonly level: string;
  readonly message: string;
  readonly spans: readonly Place[];
}

interface Place {
  readonly is_primary: boolean;
  readonly file_name: string;
  readonly line_start: number;
  readonly byte_start: number;
  readonly expansion: { readonly span: Place } | null;
}

/** The errors in rustc's JSON output, each at the outermost macro call around it. */
export function errorsIn(stderr: string): { readonly message: string; readonly span: Place }[] {
  const messages = stderr.split("\n").filter((each) => each.startsWith("{"));
  return messages.flatMap((line) => {
    const { level, message, spans } = JSON.parse(line) as Message;
    let span = spans.find((each) => each.is_primary);
    while (span?.expansion) span = span.expansion.span;
    return level === "error" && span ? { message, span } : [];
  });
}

/** `files` are those of the crate and of its dependencies. What rustc refuses in them is left out, until the rest compiles. */
export function compileErased(
  source: CrateSource,
  files: Iterable<string>,
  folder: string,
  edit = (text: string): string => text,
): Compiled {
  const mirror = join(folder, "erased");
  const copyOf = (file: string): string => join(mirror, relative(parse(file).root, file));
  const originals = new Map<string, string>();
  for (const file of files) {
    if (!existsSync(file)) continue;
    mkdirSync(dirname(copyOf(file)), { recursive: true });
    writeFileSync(copyOf(file), eraseSpecifications(edit(readFileSync(file, "utf8"))));
    originals.set(copyOf(file), file);
  }
  const stub = join(folder, "libcreusot_std.rmeta");
  if (!existsSync(stub)) {
    writeFileSync(join(folder, "creusot_std.rs"), STUB);
    const flags = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "creusot_std.rs"];
    const { status, stderr } = run("rustc", flags, "", folder);
    if (status !== 0) throw new Error(`rustc refuses the stub of creusot_std:\n${stderr}`);
  }

  const faults: Fault[] = [];
  const removeErrors = (stderr: string): boolean => {
    const offsets = new Map<string, number[]>();
    for (const { message, span } of errorsIn(stderr)) {
      const file = originals.get(resolve(span.file_name));
      if (!file) continue;
      faults.push({ file, line: span.line_start, message });
      const offset = readFileSync(copyOf(file)).subarray(0, span.byte_start).toString().length;
      memo(offsets, copyOf(file), () => []).push(offset);
    }
    return [...offsets]
      .map(([file, at]) => {
        const text = readFileSync(file, "utf8");
        const rest = removeFaults(text, at);
        writeFileSync(file, rest);
        return rest !== text;
      })
      .includes(true);
  };

  const compile = (crate: CrateSource, request: readonly string[]): string => {
    const flags = [
      ...[`--edition=${crate.edition}`, "--crate-type=lib", `--crate-name=${crate.name}`, "--error-format=json"],
      ...[`-L${folder}`, "--cfg=creusot", "--cfg=portent", ...request],
      ...["creusot_std", "creusot_contracts"].map((name) => `--extern=${name}=${stub}`),
      ...crate.dependencies.flatMap((each) => (each.source ? [`--extern=${each.name}=${library(each.source)}`] : [])),
      ...crate.features.map((feature) => `--cfg=feature="${feature}"`),
    ];
    for (let round = 0; ; round++) {
      const { status, stdout, stderr } = run("rustc", [...flags, copyOf(crate.root)], crate.name, folder);
      if (status === 0) return stdout;
      if (round < MAX_ROUNDS && removeErrors(stderr)) continue;
      throw new NotCompiled(
        `rustc cannot compile ${crate.root}: ${/"message":"(.*?)","code"/.exec(stderr)?.[1] ?? stderr}`,
      );
    }
  };
  const libraries = new Map<CrateSource, string>();
  const library = (crate: CrateSource): string =>
    memo(libraries, crate, () => {
      const output = join(folder, `lib${crate.name}.rmeta`);
      compile(crate, [`--emit=metadata=${output}`, "--cap-lints=allow"]);
      return output;
    });
  return { mir: compile(source, MIR_FLAGS), faults, sourceOf: (path) => originals.get(resolve(path)) ?? source.root };
}

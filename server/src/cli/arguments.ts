// Reads the command line into a command, or refuses it with a message.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { InputError } from "../project/input-error";
import type { Options } from "../verify/options";
import { type Stage, STAGES } from "../verify/dump/stages";
import { MANIFEST } from "../project/cargo/workspaces";
import { findAbove } from "../project/settings";
import { Survey } from "../project/survey";

const FORMATS = ["human", "json", "sarif"] as const;

export interface CheckCommand {
  readonly kind: "check";
  readonly paths: readonly string[];
  readonly format: (typeof FORMATS)[number];
  readonly functions: readonly string[];
  readonly shard?: { readonly index: number; readonly count: number };
  readonly watch: boolean;
  readonly unneeded: boolean;
  readonly fix: boolean;
  readonly baseline?: { readonly file: string; readonly write: boolean };
  readonly options: Partial<Options>;
}

export interface DumpCommand {
  readonly kind: "dump";
  readonly path: string;
  readonly stage: Stage;
  readonly functions: readonly string[];
  readonly options: Partial<Options>;
}

export type Command = CheckCommand | DumpCommand | { readonly kind: "lsp" | "help" | "version" };

export const HELP = `Portent proves that Rust functions meet their Pearlite contracts.

Usage:
  portent check [PATH...] [OPTIONS]    Verify .rs files, crates or Cargo workspaces (default: this folder)
  cargo portent [OPTIONS]              Verify the packages that \`cargo build\` would build here
  portent lsp [--stdio]                Run the language server
  portent dump --stage STAGE PATH      Print one stage: ${STAGES.join(", ")}

Options:
  --format FORMAT      human (default), json or sarif
  --function NAME      Only this function, such as pop or Stack::pop; may be repeated
  --features A,B       Cargo features to turn on, besides the default ones
  --all-features       Turn on every feature of the packages that are checked
  --no-default-features
                       Leave out their default features
  -p, --package NAME   Only this package of the workspace; may be repeated
  --workspace          Every package of the workspace
  --manifest-path FILE The Cargo.toml to start from
  --baseline FILE      Fail only on the findings that are not in this file
  --write-baseline FILE
                       Write the findings into this file
  --timeout SECONDS    The limit for one goal
  --jobs N             The number of solver workers
  --no-cache           Neither read nor write the proof cache
  --cache-dir FOLDER   Keep the proof cache there
  --shard I/N          Only the I-th of N shares of the functions, counting from 1
  --strict             Infer nothing, see through no helper and unroll no loop, like Creusot
  --no-infer           Infer no invariant, variant or contract; --strict implies it
  --fix                Write the inferred invariants into the source
  --vacuity            Warn about preconditions and invariants that contradict each other
  --unneeded           List the assertions and invariants that no proof needs
  --watch              Check again whenever a file changes
  -h, --help           Print this text
  -V, --version        Print the version

The exit status is 0 when every function is verified or trusted and there is no error,
1 otherwise, and 2 when Portent could not run.
`;

const FLAGS = {
  format: { type: "string" },
  function: { type: "string", multiple: true },
  features: { type: "string", multiple: true, short: "F" },
  "all-features": { type: "boolean" },
  "no-default-features": { type: "boolean" },
  package: { type: "string", multiple: true, short: "p" },
  workspace: { type: "boolean" },
  "manifest-path": { type: "string" },
  baseline: { type: "string" },
  "write-baseline": { type: "string" },
  timeout: { type: "string" },
  jobs: { type: "string" },
  "no-cache": { type: "boolean" },
  "cache-dir": { type: "string" },
  shard: { type: "string" },
  strict: { type: "boolean" },
  "no-infer": { type: "boolean" },
  fix: { type: "boolean" },
  vacuity: { type: "boolean" },
  unneeded: { type: "boolean" },
  watch: { type: "boolean" },
  stage: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

type Parsed = ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>;

const DUMP_FLAGS = ["stage", "function", "features", "all-features", "no-default-features", "package", "strict"];
const MAX_JOBS = 256;
const MAX_TIMEOUT_SECONDS = 86_400;

export function parseCommand(args: readonly string[]): Command {
  // Editors add flags of their own, such as `--clientProcessId`, which the protocol library reads.
  if (args[0] === "lsp" && !args.includes("--help") && !args.includes("-h")) return { kind: "lsp" };
  const { values, positionals } = parse(args);
  const [name, ...paths] = positionals;
  if (values.help || name === "help") return { kind: "help" };
  if (values.version) return { kind: "version" };
  const functions = values.function ?? [];
  switch (name) {
    // `cargo-portent` puts this word before its arguments.
    case "cargo":
    case "check":
      if (values.stage !== undefined) throw new InputError("`--stage` belongs to `portent dump`");
      return {
        kind: "check",
        paths: pathsOf(values, name === "cargo" && paths[0] === "check" ? paths.slice(1) : paths, name === "cargo"),
        format: oneOf("--format", values.format ?? "human", FORMATS),
        functions,
        shard: values.shard === undefined ? undefined : parseShard(values.shard),
        watch: values.watch ?? false,
        unneeded: values.unneeded ?? false,
        fix: values.fix ?? false,
        baseline: baselineOf(values),
        options: optionsOf(values, name === "cargo"),
      };
    case "dump": {
      const [path] = paths;
      const foreign = Object.keys(values).find((flag) => !DUMP_FLAGS.includes(flag));
      if (foreign !== undefined) throw new InputError(`\`--${foreign}\` belongs to \`portent check\``);
      if (path === undefined || paths.length > 1) throw new InputError("`portent dump` takes one path");
      if (values.stage === undefined) throw new InputError(`give \`--stage\`, one of: ${STAGES.join(", ")}`);
      return {
        kind: "dump",
        path,
        stage: oneOf("--stage", values.stage, STAGES),
        functions,
        options: optionsOf(values),
      };
    }
    case undefined:
      throw new InputError("give a command, such as `portent check`; `portent --help` lists them");
    default:
      throw new InputError(`there is no command \`${name}\`; to verify a path, run \`portent check ${name}\``);
  }
}

function parse(args: readonly string[]): Parsed {
  try {
    return parseArgs({ args: [...args], options: FLAGS, allowPositionals: true });
  } catch (error) {
    const [sentence] = (error instanceof Error ? error.message : String(error)).split(/\.\s/);
    throw new InputError(`${sentence ?? ""}; \`portent --help\` lists the options`);
  }
}

/** As with Cargo, the manifest is then the closest one at or above the current folder. */
function pathsOf(values: Parsed["values"], paths: readonly string[], isCargo: boolean): readonly string[] {
  const given = values["manifest-path"];
  if (given !== undefined || paths.length > 0) return [...(given === undefined ? [] : [given]), ...paths];
  if (!isCargo && !values.workspace && !values.package) return ["."];
  const manifest = findAbove(resolve(MANIFEST), MANIFEST, new Survey());
  if (manifest === undefined) throw new InputError(`there is no ${MANIFEST} in this folder or above it`);
  return [manifest];
}

function baselineOf(values: Parsed["values"]): CheckCommand["baseline"] {
  const { baseline: read, "write-baseline": written } = values;
  if (read !== undefined && written !== undefined)
    throw new InputError("give either `--baseline` or `--write-baseline`, and not both");
  if (written !== undefined && values.watch) throw new InputError("`--write-baseline` cannot go with `--watch`");
  const file = read ?? written;
  if (file === "") throw new InputError("a baseline is a file, such as portent.baseline");
  return file === undefined ? undefined : { file, write: written !== undefined };
}

function optionsOf(values: Parsed["values"], defaultMembers = false): Partial<Options> {
  if (values["no-cache"] && values["cache-dir"] !== undefined) {
    throw new InputError("`--no-cache` and `--cache-dir` contradict each other; give one of them");
  }
  const off = (["no-infer", "strict"] as const).find((flag) => values[flag]);
  if (values.fix && off)
    throw new InputError(`\`--fix\` writes what is inferred, and \`--${off}\` turns inference off`);
  if (values["cache-dir"] === "") throw new InputError("`--cache-dir` takes a folder");
  return {
    features: (values.features ?? []).flatMap((list) => list.split(/[\s,]+/)).filter((name) => name !== ""),
    cargo: {
      packages: values.package,
      workspace: values.workspace,
      allFeatures: values["all-features"],
      noDefaultFeatures: values["no-default-features"],
      defaultMembers,
    },
    cache: values["no-cache"] ? false : values["cache-dir"],
    strict: values.strict ?? false,
    infer: !values["no-infer"],
    vacuity: values.vacuity ?? false,
    ...(values.timeout === undefined ? {} : { timeoutSeconds: parseTimeout(values.timeout) }),
    ...(values.jobs === undefined ? {} : { jobs: parseJobs(values.jobs) }),
  };
}

function oneOf<T extends string>(flag: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw new InputError(`\`${flag}\` takes one of ${choices.join(", ")}, not \`${value}\``);
  return choice;
}

function parseTimeout(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new InputError(`\`--timeout\` takes seconds, above 0 and up to ${MAX_TIMEOUT_SECONDS}, not \`${text}\``);
}

function parseJobs(text: string): number {
  const jobs = Number(text);
  if (Number.isInteger(jobs) && jobs >= 1 && jobs <= MAX_JOBS) return jobs;
  throw new InputError(`\`--jobs\` takes a whole number from 1 to ${MAX_JOBS}, not \`${text}\``);
}

function parseShard(text: string): CheckCommand["shard"] {
  const match = /^(\d+)\/(\d+)$/.exec(text);
  const [index, count] = [Number(match?.[1]), Number(match?.[2])];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`\`--shard\` takes I/N with I from 1 to N, such as 2/4, not \`${text}\``);
}

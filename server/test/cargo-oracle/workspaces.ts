// Random Cargo workspaces: layouts, targets, features, profiles, configuration and build scripts. Some are invalid.
import { posix } from "node:path";
import { stringify } from "smol-toml";
import { nth } from "../../../shared/src/util";
import type { Random } from "../fuzz/scope";
import type { Texts } from "../support/scratch";

export interface Generated {
  readonly texts: Texts;
  /** The manifest that is asked for. */
  readonly manifest: string;
  readonly features: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
}

type Table = Record<string, unknown>;

interface Plan {
  readonly name: string;
  readonly folder: string;
}

const FOLDERS = ["a", "b", "crates/c", "crates/d-x", "crates/.e", "crates/old/f", "crates/g/h/i-x", "a/in", "../out"];
/** Each with a folder that it matches, as Cargo refuses a pattern that matches none. */
const PATTERNS = [
  ["crates/[b-d]*", "crates/c"],
  ["crates/[!go]*", "crates/.e"],
  ["crates/**/*-x", "crates/d-x"],
  ["crates/old/*", "crates/old/f"],
  ["crates/?e", "crates/.e"],
  ["?", "a"],
  ["**/i-?", "crates/g/h/i-x"],
] as const;
const EXCLUDED = ["b", "crates", "crates/old", "crates/old/", "./crates/c", "crates/*", "a/in", "crates/d"];
const PLATFORMS = [
  "cfg(unix)",
  "cfg(windows)",
  "cfg(fast)",
  "cfg(not(fast))",
  "cfg(debug_assertions)",
  'cfg(all(target_os = "linux", target_feature = "sse2"))',
  'cfg(any(panic = "abort", target_env = "msvc"))',
  "x86_64-unknown-linux-gnu",
  "wasm32-unknown-unknown",
];
const FLAGS = [
  ["--cfg", "fast"],
  ["--cfg=slow"],
  ["--cfg", 'mode="x"'],
  ["--cfg", 'feature="x"'],
  ["-C", "panic=abort"],
  ["-Cdebug-assertions=off"],
  ["--codegen", "debug_assertions"],
  ["-Copt-level=1"],
  ["-O"],
  ["-C", "target-feature=+avx2"],
  ["-Ctarget-cpu=x86-64-v2"],
];
const SCRIPTS = [
  'println!("cargo:rerun-if-changed={}", "build.rs");',
  'println!("cargo::rustc-cfg=has_x");',
  'if std::env::var("OUT_DIR").is_ok() { println!("cargo:rustc-cfg=feature=\\"y\\""); }',
  'for name in ["has_y", "test"] { println!("cargo:rustc-cfg={name}"); }',
  'let key = "rustc-"; println!("cargo:{key}cfg=has_z");',
  'use std::io::Write; std::io::stdout().write_all(b"cargo:rustc-cfg=feature=\\"x\\"\\n").unwrap();',
];

class Generator {
  private readonly texts: Record<string, string> = {};
  private readonly shared: Table = {};
  private readonly plans: readonly Plan[];

  constructor(private readonly random: Random) {
    const folders = [...(random.chance(0.5) ? ["."] : []), ...this.some(FOLDERS, 0.45)];
    this.plans = (folders.length > 0 ? folders : ["a"]).map((folder, index) => ({ name: `p-${index}`, folder }));
  }

  workspace(): Generated {
    const { random, plans } = this;
    const manifests = new Map(plans.map((plan, index) => [plan.folder, this.package(plan, plans.slice(index + 1))]));
    const inside = plans.map(({ folder }) => folder).filter((folder) => !folder.startsWith(".."));
    const patterns = this.some(PATTERNS, 0.5).flatMap(([pattern, folder]) => (inside.includes(folder) ? pattern : []));
    const workspace = {
      members: [...this.some(inside, 0.5), ...patterns],
      exclude: this.some(EXCLUDED, 0.12),
      ...this.maybe(0.6, { resolver: this.pick(["1", "2", "3"]) }),
      package: { edition: this.pick(["2018", "2021"]) },
      dependencies: this.shared,
    };
    manifests.set(".", { ...manifests.get("."), workspace, ...this.maybe(0.4, { profile: this.profile() }) });
    for (const [folder, toml] of manifests) this.write(folder, "Cargo.toml", stringify(toml));
    const start = random.chance(0.75) ? "." : this.pick(plans).folder;
    for (const folder of this.some([...new Set([".", "..", start])], 0.3)) {
      this.write(folder, this.pick([".cargo/config.toml", ".cargo/config"]), stringify(this.config(folder)));
    }
    if (random.chance(0.2)) this.write("..", "home/config.toml", stringify({ build: { rustflags: this.flags() } }));
    const variable = this.pick([
      "RUSTFLAGS",
      "CARGO_BUILD_RUSTFLAGS",
      "CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUSTFLAGS",
    ]);
    return {
      texts: this.texts,
      manifest: posix.join("ws", start, "Cargo.toml"),
      features: this.some(["x", "y"], 0.15),
      environment: random.chance(0.15) ? { [variable]: this.flags().join(" ") } : {},
    };
  }

  private pick<T>(items: readonly T[]): T {
    return nth(items, this.random.below(items.length));
  }

  private some<T>(items: readonly T[], chance: number): T[] {
    return items.filter(() => this.random.chance(chance));
  }

  private maybe(chance: number, table: Table): Table {
    return this.random.chance(chance) ? table : {};
  }

  private flag(key: string, chance: number): Table {
    return this.maybe(chance, { [key]: this.random.chance(0.4) });
  }

  private write(folder: string, file: string, text = ""): void {
    this.texts[posix.join("ws", folder, file)] = text;
  }

  private flags(): string[] {
    return this.some(FLAGS, 0.17).flat();
  }

  private profile(): Table {
    const settings = (): Table => ({ ...this.flag("debug-assertions", 0.6), ...this.maybe(0.3, { "opt-level": 1 }) });
    const specs = this.some(["*", ...this.plans.map(({ name }) => name)], 0.25);
    const dev = {
      ...settings(),
      ...this.maybe(0.3, { panic: "abort" }),
      ...this.maybe(0.3, { "build-override": settings() }),
      package: Object.fromEntries(specs.map((spec) => [spec, settings()])),
    };
    return { dev };
  }

  private config(folder: string): Table {
    const tables = this.some(PLATFORMS, 0.15).map((key) => [key, { rustflags: this.flags() }] as const);
    const links = { "x86_64-unknown-linux-gnu": { "p-1": { "rustc-cfg": ["given"] } } };
    const include = this.maybe(0.15, { include: ["more.toml"] });
    this.write(folder, ".cargo/more.toml", stringify({ build: { rustflags: this.flags() } }));
    return {
      ...include,
      build: { rustflags: this.flags(), ...this.maybe(0.2, { target: "x86_64-unknown-linux-gnu" }) },
      target: { ...this.maybe(0.3, links), ...Object.fromEntries(tables) },
      ...this.maybe(0.2, { profile: this.profile() }),
    };
  }

  /** It depends only on `later` packages, so there is no cycle. */
  private package({ name, folder }: Plan, later: readonly Plan[]): Table {
    const { random } = this;
    const mayInherit = !folder.startsWith("..") && random.chance(0.35);
    const edition = this.pick(["2015", "2018", "2021", "2024", ...(mayInherit ? [{ workspace: true }] : [])]);
    const toml: Table = {};
    const values: string[] = [];
    const features: Table = {};
    for (const other of this.some(later, 0.55)) {
      const key = random.chance(0.2) ? `as-${other.name}` : other.name;
      const optional = random.chance(0.4);
      const headings = [this.pick(["dependencies", "dependencies", "build-dependencies"])];
      headings.push(...this.some(["dependencies", "dev-dependencies", "build-dependencies"], 0.25));
      for (const heading of headings) {
        const within = random.chance(0.35) ? child(child(toml, "target"), this.pick(PLATFORMS)) : toml;
        child(within, heading)[key] = {
          ...this.source(folder, key, other, mayInherit && random.chance(0.4)),
          ...this.usage(),
          ...(optional && heading !== "dev-dependencies" && { optional }),
        };
      }
      const isNamed = optional && random.chance(0.5);
      if (isNamed) features[this.pick([key, `with-${key}`])] = [`dep:${key}`, ...this.some(["y"], 0.5)];
      values.push(`${key}/x`, ...(optional ? [`${key}?/y`, isNamed ? `dep:${key}` : key] : []));
    }
    features.default = this.some(["x", "z", ...values], 0.25);
    for (const [index, feature] of ["x", "y", "z"].entries()) {
      features[feature] = this.some([nth(["y", "z", "x"], index), ...values], 0.2);
    }
    const hasScript = random.chance(0.12);
    if (hasScript) this.write(folder, "build.rs", `fn main() { ${this.some(SCRIPTS, 0.35).join(" ")} }`);
    const about = {
      name,
      version: "0.1.0",
      ...this.maybe(0.85, { edition }),
      ...this.flag("autobins", 0.2),
      ...this.flag("autolib", 0.05),
      ...(hasScript && this.pick([{ links: name }, { links: name }, { build: false }])),
      ...(folder.startsWith("..") && this.maybe(0.3, { workspace: "../ws" })),
    };
    return { package: about, ...toml, features, ...this.targets(folder, values) };
  }

  private usage(): Table {
    return { features: this.some(["x", "y", "z"], 0.2), ...this.flag("default-features", 0.4) };
  }

  private source(folder: string, key: string, other: Plan, inherits: boolean): Table {
    const from = (home: string): Table => ({
      path: posix.relative(posix.join("/ws", home), posix.join("/ws", other.folder)),
      ...(key !== other.name && { package: other.name }),
    });
    if (!inherits) return from(folder);
    this.shared[key] ??= { ...from("."), ...this.usage() };
    return { workspace: true };
  }

  private targets(folder: string, values: readonly string[]): Table {
    const others = ["src/main.rs", "src/bin/one.rs", "src/bin/two/main.rs", "src/bin/.old.rs", "src/bin/x/y.rs"];
    const present = this.some(others, 0.2);
    for (const file of ["src/lib.rs", "other.rs", "tool.rs", "tests/t.rs", "examples/e.rs", ...present])
      this.write(folder, file);
    const required = (): Table => ({
      "required-features": this.some(["x", "z", ...values.filter((each) => each.endsWith("/x"))], 0.3),
    });
    const bin = [
      ...this.some([{ name: "tool", path: this.pick(["tool.rs", ...present]), ...required() }], 0.2),
      ...this.some([{ name: "one", ...required() }], present.includes("src/bin/one.rs") ? 0.5 : 0),
    ];
    const lib = {
      ...this.maybe(0.3, { path: "other.rs" }),
      ...this.maybe(0.3, { name: `lib_${folder.replace(/\W/g, "_")}` }),
      ...this.maybe(0.2, { edition: "2018" }),
      ...this.maybe(0.3, { "proc-macro": true }),
    };
    return { ...this.maybe(0.4, { lib }), ...(bin.length > 0 && { bin }) };
  }
}

function child(table: Table, key: string): Table {
  return (table[key] ??= {}) as Table;
}

export function generateWorkspace(random: Random): Generated {
  return new Generator(random).workspace();
}

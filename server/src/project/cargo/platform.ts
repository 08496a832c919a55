// What a build is for: its target, its flags and its profile, and the `cfg` that follows from them.
import { evaluate } from "../../names/attributes/cfg";
import {
  type Cfg,
  type CfgOption,
  type Doubt,
  isSameOption,
  PLATFORM,
  TRIPLE,
  VERIFIERS,
} from "../../names/attributes/cfg-options";
import { isGroup, isWord } from "../../syntax/tokens";
import { table, text, type TomlFiles } from "../toml";
import type { Config } from "./config";
import type { Package } from "./packages";
import { withFlags } from "./rustflags";
import { attempt } from "../../syntax/diagnostic";
import { tokensOf } from "./snippets";

export const PLATFORM_NAMES: readonly string[] = [...new Set(["windows", ...PLATFORM.map(({ name }) => name)])];

const HOST: Cfg = { set: [...PLATFORM, ...VERIFIERS], doubts: [] };

/** Whether the key of a `[target]` table applies. Nothing if that is not known. */
function applies(key: string, triples: readonly string[], cfg: Cfg): boolean | undefined {
  if (!key.startsWith("cfg(")) return triples.includes(key) && (triples.length === 1 || undefined);
  const value = attempt(() => {
    const [word, group] = tokensOf(key);
    return isWord(word, "cfg") && isGroup(group, "(") && evaluate(group.tokens, group.span, { features: [], cfg });
  });
  return typeof value === "boolean" ? value : undefined;
}

export class Platform {
  private readonly base: Cfg;
  private readonly flags: readonly string[];
  /** The flags of tables that may or may not apply. */
  private readonly possibleFlags: readonly string[];

  /** Without `triples` it is the host of a build for another target, which Cargo gives no flags. */
  constructor(
    private readonly config: Config,
    private readonly triples: readonly string[] = [],
  ) {
    const foreign = triples.find((triple) => triple !== TRIPLE);
    const doubts = PLATFORM_NAMES.map((name): Doubt => ({ kind: "name", name, why: `the build is for ${foreign}` }));
    this.base = foreign === undefined ? HOST : { set: VERIFIERS, doubts };
    // A table's condition sees the flags of the tables that applied without it, as Cargo looks twice.
    const first = this.flagsUnder(undefined);
    [this.flags, this.possibleFlags] = this.flagsUnder(withFlags(this.base, first[0]));
  }

  /** Whether a dependency that is for this triple or `cfg(..)` is built. Nothing if that is not known. */
  has(key: string): boolean | undefined {
    return applies(key, this.triples.length > 0 ? this.triples : [TRIPLE], this.cfg([]));
  }

  /** `profile` has the flags that Cargo itself gives. */
  cfg(profile: readonly string[]): Cfg {
    const certain = withFlags(this.base, [...profile, ...this.flags]);
    if (this.possibleFlags.length === 0) return certain;
    const possible = withFlags(this.base, [...profile, ...this.possibleFlags, ...this.flags]);
    const why = "it is not known which `rustflags` apply to the target";
    const isShared = (option: CfgOption): boolean =>
      [certain, possible].every(({ set }) => set.some((each) => isSameOption(each, option)));
    const disputed = [...certain.set, ...possible.set].filter((option) => !isShared(option));
    return {
      set: certain.set.filter(isShared),
      doubts: [
        ...certain.doubts,
        ...possible.doubts,
        ...disputed.map((option): Doubt => ({ kind: "option", option, why })),
      ],
    };
  }

  /** The options that the configuration gives in place of a package's build script, which then does not run. */
  override({ links }: Package): readonly string[] | undefined {
    const [triple = TRIPLE] = this.triples;
    if (links === undefined || !this.config.keys("target", triple).includes(links)) return undefined;
    return [this.config.find("target", triple, links, "rustc-cfg")?.value ?? []].flat().map(String);
  }

  /** Those that are certain, and those that are possible. Only the first source that has any flags counts. */
  private flagsUnder(cfg: Cfg | undefined): [readonly string[], readonly string[]] {
    const { config, triples } = this;
    const { CARGO_ENCODED_RUSTFLAGS: encoded, RUSTFLAGS: plain } = config.environment;
    if (triples.length === 0) return [[], []];
    if (encoded !== undefined) return [encoded.split("\x1f"), []];
    if (plain !== undefined) return [plain.split(" ").filter((flag) => flag !== ""), []];
    const conditions = cfg ? config.keys("target").filter((key) => key.startsWith("cfg(")) : [];
    const flagsIf = (verdict: boolean | undefined): readonly string[] =>
      [...triples, ...conditions]
        .filter((key) => applies(key, triples, cfg ?? this.base) === verdict)
        .flatMap((key) => config.words("target", key, "rustflags"));
    const [certain, possible, general] = [flagsIf(true), flagsIf(undefined), config.words("build", "rustflags")];
    if (certain.length > 0) return [certain, possible];
    return possible.length > 0 ? [[], [...general, ...possible]] : [general, []];
  }
}

/** The targets of `cargo build`. */
export function triplesOf(config: Config, files: TomlFiles, manifest: string): readonly string[] | undefined {
  const { value, file = manifest } = config.find("build", "target") ?? {};
  if (value === undefined) return undefined;
  const triples = [...new Set([value].flat().flatMap((each) => (each === "host-tuple" ? TRIPLE : (text(each) ?? []))))];
  const narrow = triples.find(
    (triple) =>
      !/^(\w+64\w*|s390x|sparcv9|bpfe[bl])-(?!.*(x32|ilp32)$)|^arm64e/.test(triple) || triple.startsWith("arm64_32"),
  );
  if (narrow !== undefined) {
    const message = `the build is for ${narrow}, but the proofs take \`usize\` to have 64 bits`;
    files.complain(file, narrow, message, "warning");
  }
  return triples.length > 0 ? triples : undefined;
}

export interface ProfileUse {
  readonly pack: Package;
  readonly isMember: boolean;
  readonly forHost: boolean;
}

/** The flags that the `dev` profile gives a package, as far as they bear on `cfg`. */
export function profileFlags(config: Config, profiles: unknown, { pack, isMember, forHost }: ProfileUse): string[] {
  const dev = table(table(profiles).dev);
  const setting = (...keys: string[]): unknown =>
    config.find("profile", "dev", ...keys)?.value ?? keys.reduce<unknown>((within, key) => table(within)[key], dev);
  const specs = [...Object.keys(table(dev.package)), ...config.keys("profile", "dev", "package")].filter((spec) => {
    const [name, version] = spec.split(/[@:]/);
    return name === pack.name && (version === undefined || `${pack.version ?? "0.0.0"}.`.startsWith(`${version}.`));
  });
  // A procedural macro that is asked for by itself gets no settings of the host but for `panic`.
  const isTool = forHost && !pack.isProcMacro;
  const overrides = [
    ...[...specs, ...(isMember ? [] : ["*"])].map((spec) => ["package", spec]),
    ...(isTool ? [["build-override"]] : []),
  ];
  const first = (key: string, places: readonly string[][]): unknown =>
    places.map((place) => setting(...place, key)).find((value) => value !== undefined);
  const asserts = first("debug-assertions", [...overrides, []]) !== false;
  const level = first("opt-level", isTool ? overrides : [...overrides, []]) ?? 0;
  const isOptimised = level !== 0 && level !== "0";
  return [
    ...(isOptimised ? ["-O"] : []),
    // Cargo leaves out what rustc would choose anyway, so that an `-O` among the user's flags can still change it.
    ...(asserts === isOptimised ? [`-Cdebug-assertions=${asserts}`] : []),
    ...(setting("panic") === "abort" && !forHost ? ["-Cpanic=abort"] : []),
  ];
}

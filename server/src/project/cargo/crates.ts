// A Cargo project as the crates that `cargo build --workspace` compiles. It runs neither Cargo nor any build script.
import { dirname } from "node:path";
import { lazy, memo } from "../../../../shared/src/util";
import { type Cfg, type Doubt, settled, TRIPLE } from "../../names/attributes/cfg-options";
import { LIBRARY_CRATES } from "../../names/crate-state";
import type { CrateSource, Dependency } from "../../names/source";
import { settingsFor } from "../settings";
import type { Reader } from "../survey";
import { type Notice, table, TomlFiles } from "../toml";
import { doubtsOfScripts } from "./build-script";
import { Config } from "./config";
import { Externals } from "./externals";
import { Features } from "./features";
import { crateName, type Package, Packages, type Requirement } from "./packages";
import { Platform, profileFlags, triplesOf } from "./platform";
import type { BuildTarget } from "./targets";
import { rootOf, unifiesAll } from "./workspaces";
import { type CargoChoice, selectPackages } from "./selection";

export interface CargoProject {
  /** The libraries and binaries to check. Their dependencies hang from them. */
  readonly members: readonly CrateSource[];
  readonly problems: readonly Notice[];
}

/** Portent has its own copy of Creusot's library, wherever the manifest gets it from. */
function isBundled(requirement: Requirement): boolean {
  return LIBRARY_CRATES.has(crateName(requirement.package ?? requirement.key));
}

function mayTurnOnScDrf({ requirements, features }: Package): boolean {
  const asked = [...requirements.flatMap((each) => each.features), ...[...features.values()].flat()];
  return asked.some((each) => each.endsWith("sc-drf")) || requirements.some(({ key }) => key === "portent-std");
}

/** The feature of `pack` that a name on the command line means, if any. */
function requested(pack: Package, feature: string): string | undefined {
  const has = (name: string): boolean =>
    pack.features.has(name) ||
    pack.requirements.some(({ key }) => [`${key}/`, `${key}?/`].some((start) => name.startsWith(start)));
  const own = feature.startsWith(`${pack.name}/`) ? [feature.slice(pack.name.length + 1)] : [];
  return [feature, ...own].find(has);
}

function absence(names: readonly string[]): string {
  const listed = names.slice(0, 3).map((name) => `\`${name}\``);
  const more = names.length > listed.length ? ` and ${names.length - listed.length} more` : "";
  return `the sources of ${listed.join(", ")}${more} are not on this machine, or not in Cargo.lock; \`cargo fetch\` brings them`;
}

class Crates {
  private readonly files: TomlFiles;
  private readonly root: string;
  private readonly config: Config;
  private readonly externals: Externals;
  private readonly isUnsure: (pack: Package) => boolean;
  private readonly target: Platform;
  private readonly host: Platform;
  /** Where it is not known whether a dependency is for the platform, features are resolved without it and with it. */
  private readonly certain: Features;
  private readonly possible: Features;
  /** Those of all builds together, by which Cargo decides what to lock. */
  private readonly unified: () => Features;
  private readonly libraries = new Map<string, CrateSource | undefined>();

  constructor(
    private readonly packages: Packages,
    manifest: string,
    private readonly selected: readonly Package[],
    features: readonly string[],
    choice: CargoChoice,
  ) {
    const files = (this.files = packages.files);
    this.root = rootOf(files, manifest);
    this.config = new Config(files, dirname(manifest));
    const members = lazy(() => new Packages(new TomlFiles(files.reader, "manifest")).membersOf(this.root));
    this.externals = new Externals(packages, this.config, this.root, () =>
      members().flatMap((each) => packages.at(each.manifest) ?? []),
    );
    const { panic = "unwind" } = table(table(files.read(this.root)?.profile).dev);
    if (panic !== "unwind" && panic !== "abort")
      files.complain(this.root, "panic", '`panic` must be "unwind" or "abort"');
    const triples = triplesOf(this.config, files, manifest);
    this.target = new Platform(this.config, triples ?? [TRIPLE]);
    this.host = triples ? new Platform(this.config) : this.target;
    // Under resolver 1, a feature of the package in whose folder Cargo runs goes to no other member.
    const current = unifiesAll(files, this.root) ? packages.at(manifest) : undefined;
    const isFor = (pack: Package, feature: string): boolean => !current?.features.has(feature) || pack === current;
    const wanted = (pack: Package): readonly string[] => [
      ...(choice.noDefaultFeatures && (current ?? pack) === pack ? [] : ["default"]),
      ...(choice.allFeatures ? pack.features.keys() : []),
      ...features.flatMap((each) => (isFor(pack, each) ? (requested(pack, each) ?? []) : [])),
    ];
    const resolved = (ifUnknown: boolean, unifies = unifiesAll(files, this.root)): Features =>
      new Features(
        {
          unifiesAll: unifies,
          selected,
          packageOf: (user, requirement) => this.packageOf(user, requirement),
          isForPlatform: (requirement, forHost) => this.isForPlatform(requirement, forHost) ?? ifUnknown,
        },
        wanted,
      );
    [this.certain, this.possible] = [resolved(false), resolved(true)];
    this.unified = lazy(() => resolved(true, true));
    this.isUnsure = this.externals.unsure();
    const missing = [...this.externals.missing.keys()].sort();
    if (missing.length > 0) files.complain(manifest, "dependencies", absence(missing), "warning");
  }

  members(): readonly CrateSource[] {
    return this.selected.flatMap((pack) => {
      const library = this.libraryOf(pack, pack.isProcMacro);
      const own = library ? [{ name: library.name, source: pack.isProcMacro ? undefined : library }] : [];
      const binaries = pack.binaries.filter(({ requiredFeatures }) =>
        requiredFeatures.every((each) => this.has(pack, each)),
      );
      return [...(library ? [library] : []), ...binaries.map((binary) => this.sourceOf(pack, false, binary, own))];
    });
  }

  private isForPlatform({ platform }: Requirement, forHost: boolean): boolean | undefined {
    return platform === undefined || (forHost ? this.host : this.target).has(platform);
  }

  private packageOf(user: Package, requirement: Requirement): Package | undefined {
    const { key, manifest } = requirement;
    if (isBundled(requirement)) return undefined;
    if (manifest === undefined || this.externals.isExternal(user)) return this.externals.find(user, requirement);
    if (!this.files.exists(manifest) && requirement.kind === "normal") {
      this.files.complain(user.manifest, key, `the dependency \`${key}\` has no manifest at ${manifest}`);
    }
    return this.packages.at(manifest);
  }

  /** Whether a required feature may be on. That of a dependency out of sight may. */
  private has(pack: Package, feature: string): boolean {
    const [key = "", inner] = feature.split("/");
    if (inner === undefined) return this.possible.unit(pack, false).features.has(key);
    // Here Cargo counts an optional dependency that a feature of any build so much as mentions.
    const { features } = this.unified().unit(pack, false);
    const implied = [...features].flatMap((each) => pack.features.get(each) ?? []);
    const isMentioned = implied.some((each) => each.replace(/^dep:|\??\/.*/, "") === key);
    const named = pack.requirements.filter((each) => each.key === key && (!each.optional || isMentioned));
    if (!named.some((each) => each.kind !== "dev" && this.isForPlatform(each, false) !== false)) return false;
    return named.some((each) => {
      const other = this.packageOf(pack, each);
      return !other || this.possible.known(other, other.isProcMacro || each.kind === "build")?.features.has(inner);
    });
  }

  /** Nothing while it is being made, which is how a cycle shows. */
  private libraryOf(pack: Package, forHost: boolean): CrateSource | undefined {
    const key = `${forHost} ${pack.manifest}`;
    return memo(this.libraries, key, () => {
      this.libraries.set(key, undefined);
      return pack.library && this.sourceOf(pack, forHost, pack.library, []);
    });
  }

  private dependencyOf(user: Package, forHost: boolean, requirement: Requirement): Dependency | undefined {
    const { key } = requirement;
    const pack = this.packageOf(user, requirement);
    if (pack && !pack.library) return undefined;
    const isRead = pack !== undefined && !pack.isProcMacro && !this.isUnsure(pack);
    const source = isRead ? this.libraryOf(pack, forHost) : undefined;
    if (isRead && !source)
      this.files.complain(user.manifest, key, `\`${user.name}\` depends on itself through \`${key}\``);
    const about = { source, ...(pack?.isProcMacro && { isProcMacro: true }) };
    if (requirement.package === undefined) return { name: crateName(pack?.library?.name ?? key), ...about };
    return { name: crateName(key), ...about, package: crateName(requirement.package) };
  }

  private dependenciesOf(pack: Package, forHost: boolean): readonly Dependency[] {
    const { optional } = this.possible.unit(pack, forHost);
    const isBuilt = (each: Requirement): boolean =>
      this.isForPlatform(each, forHost) !== false && (!each.optional || optional.has(each.key));
    const built = pack.requirements.filter((each) => each.kind === "normal" && (isBundled(each) || isBuilt(each)));
    const byName = new Map<string, Dependency>();
    for (const dependency of built.flatMap((each) => this.dependencyOf(pack, forHost, each) ?? [])) {
      const other = byName.get(dependency.name) ?? dependency;
      // Two tables, of which it is not known which applies, may give one name to different crates.
      byName.set(dependency.name, other.source === dependency.source ? other : { ...other, source: undefined });
    }
    const isPlainlyBuilt = (each: Requirement): boolean =>
      isBuilt(each) && !/^cfg\((any\()?(\s*(creusot|portent)\s*,?)+\)+$/.test(each.platform ?? "");
    return [...byName.values()].map((dependency) => {
      if (dependency.name !== "creusot_std") return dependency;
      const own = built.filter(({ key }) => crateName(key) === dependency.name);
      const isUnbuilt = !own.some(isPlainlyBuilt);
      const lacksScDrf = !this.packages.all.some(mayTurnOnScDrf);
      return {
        ...dependency,
        version: own[0]?.version,
        ...(isUnbuilt && { isUnbuilt }),
        ...(lacksScDrf && { lacksScDrf }),
      };
    });
  }

  private cfgOf(pack: Package, forHost: boolean, { root }: BuildTarget, more: readonly Doubt[]): Cfg {
    const { files } = this;
    const platform = forHost ? this.host : this.target;
    const isExternal = this.externals.isExternal(pack);
    const isMember = this.selected.includes(pack) || (!isExternal && rootOf(files, pack.manifest) === this.root);
    const given = platform.override(pack);
    const { set, doubts } = platform.cfg([
      ...profileFlags(this.config, files.read(this.root)?.profile, { pack, isMember, forHost }),
      ...(given ?? []).flatMap((option) => ["--cfg", option]),
      ...(pack.isProcMacro && root === pack.library?.root ? ["--cfg", "proc_macro"] : []),
    ]);
    const scripted = given ? [] : doubtsOfScripts(pack, files.reader);
    return settled(
      { set, doubts: [...doubts, ...scripted, ...more] },
      settingsFor(isExternal ? this.root : root, files.reader).cfg,
    );
  }

  private sourceOf(pack: Package, forHost: boolean, target: BuildTarget, more: readonly Dependency[]): CrateSource {
    const possible = [...this.possible.unit(pack, forHost).features].sort();
    const certain = this.certain.unit(pack, forHost).features;
    const why = "it is not known whether the dependency that asks for it is for this target";
    const doubts = possible.flatMap((value): Doubt[] =>
      certain.has(value) ? [] : [{ kind: "option", option: { name: "feature", value }, why }],
    );
    const cfg = lazy(() => this.cfgOf(pack, forHost, target, doubts));
    const isExternal = this.externals.isExternal(pack);
    // The build script of an external package is read only if its code is.
    if (!isExternal) cfg();
    return {
      name: crateName(target.name),
      edition: target.edition,
      root: target.root,
      features: possible.filter((feature) => certain.has(feature)),
      get cfg(): Cfg {
        return cfg();
      },
      ...(isExternal && { external: dirname(pack.manifest) }),
      dependencies: [...this.dependenciesOf(pack, forHost), ...more],
    };
  }
}

export function loadCargo(
  manifest: string,
  reader: Reader,
  features: readonly string[],
  choice: CargoChoice = {},
): CargoProject {
  const files = new TomlFiles(reader, "manifest");
  const packages = new Packages(files);
  if (!files.read(manifest) && files.notices.length === 0) files.complain(manifest, "", "cannot read this manifest");
  const selected = selectPackages(packages, manifest, choice);
  for (const feature of selected.length > 0 ? features : []) {
    if (selected.some((pack) => requested(pack, feature))) continue;
    files.complain(manifest, "[features]", `no package here has the feature \`${feature}\``);
  }
  return { members: new Crates(packages, manifest, selected, features, choice).members(), problems: files.notices };
}

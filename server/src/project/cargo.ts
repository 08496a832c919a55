// A Cargo project as crates: resolves features and path dependencies. It runs neither Cargo nor any build script.
import { memo } from "../../../shared/src/util";
import { LIBRARY_CRATES } from "../names/modules";
import type { CrateSource, Dependency } from "../names/source";
import { type BuildTarget, crateName, Manifests, type Package, type Problem } from "./cargo-manifest";
import type { Requirement } from "./cargo-manifest";
import type { Reader } from "./survey";

export interface CargoProject {
  /** The libraries and binaries to check. Their path dependencies hang from them. */
  readonly members: readonly CrateSource[];
  readonly problems: readonly Problem[];
}

/** Portent has its own copy of Creusot's library, wherever the manifest gets it from. */
function isBundled(requirement: Requirement): boolean {
  return LIBRARY_CRATES.has(crateName(requirement.package ?? requirement.key));
}

/** The features and dependencies that are on. As in Cargo, a package gets every feature that any user asks for. */
class Activation {
  private readonly features = new Map<Package, Set<string>>();
  private readonly requirements = new Set<Requirement>();
  /** Features of `dependency?/feature`, which wait for the dependency to be turned on. */
  private readonly weak = new Map<Requirement, string[]>();

  constructor(private readonly manifests: Manifests) {}

  featuresOf(pack: Package): ReadonlySet<string> {
    return this.features.get(pack) ?? new Set();
  }

  isOn(requirement: Requirement): boolean {
    return this.requirements.has(requirement);
  }

  target(requirement: Requirement): Package | undefined {
    const pack =
      requirement.manifest === undefined || isBundled(requirement)
        ? undefined
        : this.manifests.packageAt(requirement.manifest);
    return pack?.library && !pack.isProcMacro ? pack : undefined;
  }

  use(pack: Package, features: readonly string[]): void {
    if (!this.features.has(pack)) {
      this.features.set(pack, new Set());
      for (const requirement of pack.requirements) if (!requirement.optional) this.require(pack, requirement, []);
    }
    for (const feature of features) this.enable(pack, feature);
  }

  private require(pack: Package, requirement: Requirement, features: readonly string[]): void {
    const { key, manifest, defaultFeatures } = requirement;
    const isNew = !this.requirements.has(requirement);
    this.requirements.add(requirement);
    if (isNew && manifest !== undefined && !isBundled(requirement) && !this.manifests.exists(manifest)) {
      this.manifests.complain(pack.manifest, key, `the dependency \`${key}\` has no manifest at ${manifest}`);
    }
    const own = isNew
      ? [...requirement.features, ...(defaultFeatures ? ["default"] : []), ...(this.weak.get(requirement) ?? [])]
      : [];
    const target = this.target(requirement);
    if (target) this.use(target, [...own, ...features]);
  }

  private enable(pack: Package, feature: string): void {
    const [name = "", inner] = feature.replace(/^dep:/, "").split("/");
    const key = name.replace(/\?$/, "");
    const named = pack.requirements.filter((requirement) => requirement.key === key);
    const on = memo(this.features, pack, () => new Set<string>());
    const implied = pack.features.get(feature);
    if (implied) {
      if (on.has(feature)) return;
      on.add(feature);
      implied.forEach((each) => this.enable(pack, each));
      return;
    }
    for (const requirement of named) {
      if (key !== name && !this.isOn(requirement)) {
        memo(this.weak, requirement, () => []).push(inner ?? "");
        continue;
      }
      // An optional dependency is a feature too, unless some feature names it with `dep:`.
      const isHidden = [...pack.features.values()].some((list) => list.includes(`dep:${key}`));
      if (requirement.optional && !isHidden) on.add(key);
      this.require(pack, requirement, inner === undefined ? [] : [inner]);
    }
  }
}

/** The feature of `pack` that a name on the command line means, if any. */
function requested(pack: Package, feature: string): string | undefined {
  const own = feature.startsWith(`${pack.name}/`) ? feature.slice(pack.name.length + 1) : feature;
  const [key] = own.split("/");
  return pack.features.has(own) || pack.requirements.some((each) => each.key === key) ? own : undefined;
}

export function loadCargo(manifest: string, reader: Reader, features: readonly string[]): CargoProject {
  const manifests = new Manifests(reader);
  const packages = manifests.membersOf(manifest);
  const activation = new Activation(manifests);
  for (const pack of packages)
    activation.use(pack, ["default", ...features.flatMap((each) => requested(pack, each) ?? [])]);
  for (const feature of features) {
    if (packages.length === 0 || packages.some((pack) => requested(pack, feature))) continue;
    manifests.complain(manifest, "[features]", `no package here has the feature \`${feature}\``);
  }

  const libraries = new Map<Package, CrateSource | undefined>();
  const libraryOf = (pack: Package): CrateSource | undefined => {
    if (libraries.has(pack)) return libraries.get(pack);
    libraries.set(pack, undefined);
    libraries.set(pack, pack.library && sourceOf(pack, pack.library, []));
    return libraries.get(pack);
  };
  const dependencyOf = (pack: Package, requirement: Requirement): Dependency => {
    const target = activation.target(requirement);
    const source = target && libraryOf(target);
    if (target && !source)
      manifests.complain(
        pack.manifest,
        requirement.key,
        `\`${pack.name}\` depends on itself through \`${requirement.key}\``,
      );
    if (requirement.package === undefined) return { name: source?.name ?? crateName(requirement.key), source };
    return { name: crateName(requirement.key), source, package: crateName(requirement.package) };
  };
  const sourceOf = (pack: Package, target: BuildTarget, more: readonly Dependency[]): CrateSource => ({
    name: crateName(target.name),
    edition: pack.edition,
    root: target.root,
    features: [...activation.featuresOf(pack)].sort(),
    dependencies: [
      ...pack.requirements
        .filter((each) => activation.isOn(each) || isBundled(each))
        .map((each) => dependencyOf(pack, each)),
      ...more,
    ],
  });

  const members = packages.flatMap((pack) => {
    const library = libraryOf(pack);
    const own = library ? [{ name: library.name, source: pack.isProcMacro ? undefined : library }] : [];
    const binaries = pack.binaries.filter((each) =>
      each.requiredFeatures.every((feature) => activation.featuresOf(pack).has(feature)),
    );
    return [...(library ? [library] : []), ...binaries.map((binary) => sourceOf(pack, binary, own))];
  });
  return { members, problems: manifests.problems };
}

// Cargo's resolution of features: a package gets every feature that any of its users asks for.
import { memo } from "../../../../shared/src/util";
import type { Package, Requirement } from "./packages";

/** One build of a package. What build scripts and procedural macros use is built apart, for the host. */
export interface Unit {
  readonly pack: Package;
  readonly forHost: boolean;
  readonly features: Set<string>;
  /** The optional dependencies that are on, by key. */
  readonly optional: Set<string>;
  /** The features of `dependency?/feature`, which wait for the dependency to be turned on. */
  readonly waiting: Map<string, string[]>;
}

export interface Rules {
  /** Resolver 1, which has one set of features for each package. */
  readonly unifiesAll: boolean;
  /** The packages that were asked for. Only their dev-dependencies ever count. */
  readonly selected: readonly Package[];
  /** Nothing for one that is out of sight. */
  packageOf(user: Package, requirement: Requirement): Package | undefined;
  isForPlatform(requirement: Requirement, forHost: boolean): boolean;
}

export class Features {
  private readonly units = new Map<string, Unit>();

  /** `wanted` gives the features that a selected package is asked for. */
  constructor(
    private readonly rules: Rules,
    wanted: (pack: Package) => readonly string[],
  ) {
    for (const pack of rules.selected) {
      // A procedural macro is built for the host, and its package's binaries for the target.
      for (const forHost of new Set([pack.isProcMacro, false])) {
        const unit = this.unit(pack, forHost);
        for (const feature of wanted(pack)) this.enable(unit, feature);
      }
    }
  }

  /** Nothing if the package is not built. */
  known(pack: Package, host: boolean): Unit | undefined {
    return this.units.get(`${host && !this.rules.unifiesAll} ${pack.manifest}`);
  }

  /** The first call for a package turns on what it always needs. */
  unit(pack: Package, host: boolean): Unit {
    const forHost = host && !this.rules.unifiesAll;
    const known = this.known(pack, forHost);
    if (known) return known;
    const unit: Unit = { pack, forHost, features: new Set(), optional: new Set(), waiting: new Map() };
    this.units.set(`${forHost} ${pack.manifest}`, unit);
    for (const requirement of this.requirementsOf(unit)) {
      if (!requirement.optional) this.ask(unit, requirement, requirement.features);
    }
    return unit;
  }

  private requirementsOf({ pack, forHost }: Unit, key?: string): readonly Requirement[] {
    const { rules } = this;
    return pack.requirements.filter((each) => {
      if (key !== undefined && each.key !== key) return false;
      if (rules.unifiesAll) return each.kind !== "dev" || rules.selected.includes(pack);
      return each.kind !== "dev" && rules.isForPlatform(each, forHost || each.kind === "build");
    });
  }

  private ask(user: Unit, requirement: Requirement, features: readonly string[]): void {
    const pack = this.rules.packageOf(user.pack, requirement);
    if (!pack) return;
    const unit = this.unit(pack, user.forHost || requirement.kind === "build" || pack.isProcMacro);
    for (const feature of features) this.enable(unit, feature);
  }

  private enable(unit: Unit, feature: string): void {
    const [name = "", inner] = feature.split("/");
    if (inner !== undefined) this.enableWithin(unit, name.replace(/\?$/, ""), inner, name.endsWith("?"));
    else if (name.startsWith("dep:")) this.turnOn(unit, name.slice("dep:".length));
    else if (unit.pack.features.has(name) && !unit.features.has(name)) {
      unit.features.add(name);
      for (const implied of unit.pack.features.get(name) ?? []) this.enable(unit, implied);
    }
  }

  private turnOn(unit: Unit, key: string): void {
    if (unit.optional.has(key)) return;
    unit.optional.add(key);
    for (const requirement of this.requirementsOf(unit, key)) {
      this.ask(unit, requirement, [...requirement.features, ...(unit.waiting.get(key) ?? [])]);
    }
  }

  private enableWithin(unit: Unit, key: string, feature: string, isWeak: boolean): void {
    for (const requirement of this.requirementsOf(unit, key)) {
      if (requirement.optional && isWeak && !unit.optional.has(key)) {
        memo(unit.waiting, key, () => []).push(feature);
        continue;
      }
      if (requirement.optional && !isWeak) {
        this.turnOn(unit, key);
        this.enable(unit, key);
      }
      this.ask(unit, requirement, [feature]);
    }
  }
}

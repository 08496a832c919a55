// Which package a dependency without a `path` means: a patch, or the one that `Cargo.lock` names. It never guesses.
import { dirname, join, resolve } from "node:path";
import { lazy, memo } from "../../../../shared/src/util";
import { table, text, TomlFiles } from "../toml";
import type { Config } from "./config";
import { Lock, type Locked } from "./lock";
import { type Package, Packages, type Requirement } from "./packages";
import { addressOf, Stores } from "./stores";
import { satisfies } from "./versions";
import { MANIFEST } from "./workspaces";

interface Patch {
  /** The name of a registry, or an address. */
  readonly source: string;
  readonly name: string;
  /** Missing for a patch from git or from another registry, which the lock file resolves. */
  readonly manifest: string | undefined;
}

export class Externals {
  /** Their manifests are not the user's to mend, so what is wrong with them is not reported. */
  private readonly packages: Packages;
  private readonly stores: Stores;
  private readonly lock: () => Lock;
  private readonly entries = new Map<Package, Locked | undefined>();
  private readonly answers = new Map<Requirement, Package | undefined>();
  /** The dependencies that were asked for in vain, with their entries in the lock file. */
  readonly missing = new Map<string, Set<Locked | undefined>>();

  constructor(
    private readonly own: Packages,
    private readonly config: Config,
    private readonly root: string,
    private readonly members: () => readonly Package[],
  ) {
    this.packages = new Packages(new TomlFiles(own.files.reader, "manifest"));
    this.stores = new Stores(this.packages, config);
    this.lock = lazy(() => new Lock(own.files, join(dirname(root), "Cargo.lock")));
  }

  isExternal(pack: Package): boolean {
    return this.entries.has(pack);
  }

  /** For a requirement without a `path`, and for any of an external package. */
  find(user: Package, requirement: Requirement): Package | undefined {
    return memo(this.answers, requirement, () => {
      const name = requirement.package ?? requirement.key;
      const locked = this.locked(user, requirement, name);
      const pack = this.isOverridden(name) ? undefined : this.locate(user, requirement, name, locked);
      if (!pack) memo(this.missing, name, () => new Set()).add(locked);
      const member = pack && this.members().find(({ manifest }) => manifest === pack.manifest);
      if (pack && !member) this.entries.set(pack, locked);
      return member ?? pack;
    });
  }

  /** A package that is missing may ask for features of those below it, so it is not known how they are built. */
  unsure(): (pack: Package) => boolean {
    const lost = [...this.missing.values()].flatMap((entries) => [...entries]);
    const below = lost.length === 0 ? undefined : this.lock().below(lost.filter((each) => each !== undefined));
    return (pack) => {
      if (!below || !this.isExternal(pack)) return false;
      const entry = this.entries.get(pack);
      return lost.includes(undefined) || entry === undefined || below.has(entry);
    };
  }

  private locked(user: Package, { version, git, manifest }: Requirement, name: string): Locked | undefined {
    const lock = this.lock();
    const entry = this.entries.get(user) ?? lock.local(user.name, user.version);
    const fitting = (entry ? lock.dependenciesOf(entry) : []).filter(
      (each) => each.name === name && satisfies(each.version, version),
    );
    const isPatched = this.patches().some((patch) => patch.name === name);
    const found = fitting.filter(({ source = "" }) => {
      if (manifest !== undefined || (isPatched && fitting.length === 1)) return true;
      if (git === undefined) return /^(registry|sparse)\+/.test(source);
      // The manifest may have been changed since the lock file was written.
      const reference = decodeURIComponent(/\?([^#]*)/.exec(source)?.[1] ?? "");
      return addressOf(source) === addressOf(git.address) && reference === git.reference;
    });
    return found.length === 1 ? found[0] : undefined;
  }

  private locate(user: Package, requirement: Requirement, name: string, locked?: Locked): Package | undefined {
    const { version, git, manifest, registry = "crates-io" } = requirement;
    const fits = (pack: Package): boolean => satisfies(pack.version ?? "0.0.0", version);
    // A package from a registry was published with its paths taken out. A vendored one from git may keep them.
    const isPublished = /^(registry|sparse)\+/.test(this.entries.get(user)?.source ?? "");
    if (manifest !== undefined && !isPublished)
      return locked?.source ? this.stores.find(locked) : this.packages.at(manifest);
    const source = git ? addressOf(git.address) : registry;
    const patches = this.patches().filter((each) => each.name === name && each.source === source);
    const local = patches.flatMap((each) =>
      each.manifest === undefined ? [] : (this.packages.at(each.manifest) ?? []),
    );
    const [patch, rival] = local.filter(fits);
    if (rival) return undefined;
    // Cargo takes a patch that is new to it, whatever it had locked.
    if (patch && !(locked?.source && this.lock().knowsPatch(name, patch.version))) return patch;
    const isPending = patches.length > local.length && !git && !locked?.source?.startsWith("git+");
    if (isPending) return undefined;
    if (locked) return locked.isReplaced || !locked.source ? undefined : this.stores.find(locked);
    const vendored = git ? [] : this.stores.inFolder(registry, name).filter(fits);
    return vendored.length === 1 ? vendored[0] : undefined;
  }

  /** `paths` in Cargo's configuration replaces packages by their names, behind the back of the lock file. */
  private isOverridden(name: string): boolean {
    return this.overridden().has(name);
  }

  private readonly overridden = lazy((): ReadonlySet<string> => {
    const folders = this.config.paths("paths");
    return new Set(
      folders.flatMap((folder) => this.packages.membersOf(join(folder, MANIFEST)).map(({ name }) => name)),
    );
  });

  private readonly patches = lazy((): readonly Patch[] => {
    const { config, root } = this;
    const byKey = new Map<string, Patch>();
    const add = (written: string, key: string, about: unknown, folder: string | undefined): void => {
      const source = written.includes("://") ? addressOf(written) : written;
      const manifest = folder === undefined ? undefined : join(folder, MANIFEST);
      byKey.set(`${source} ${key}`, { source, name: text(table(about).package) ?? key, manifest });
    };
    for (const [source, list] of Object.entries(table(this.own.files.read(root)?.patch))) {
      for (const [key, about] of Object.entries(table(list))) {
        const path = text(table(about).path);
        add(source, key, about, path === undefined ? undefined : resolve(dirname(root), path));
      }
    }
    for (const source of config.keys("patch")) {
      for (const key of config.keys("patch", source))
        add(source, key, config.find("patch", source, key)?.value, config.path("patch", source, key, "path"));
    }
    return [...byKey.values()];
  });
}
